package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Regrouping;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.SortedIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongToIntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/** Regroups items, each of one node, into ranges of consecutive nodes of about equal load. */
public final class NodeRanges<U> implements Regrouping<long[], long[], U> {
  /** Gives the node of a packed item. */
  @FunctionalInterface
  public interface NodeOf extends LongToIntFunction, Serializable {}

  /** Makes a part of all the items of the nodes from {@code first} up to {@code end}. */
  @FunctionalInterface
  public interface RangeMaker<U> extends Serializable {
    U make(int first, int end, long[] items);
  }

  /** The first node of each range, and then the number of nodes. */
  private final int[] bounds;

  private final NodeOf nodeOf;
  private final RangeMaker<U> maker;

  private NodeRanges(int[] bounds, NodeOf nodeOf, RangeMaker<U> maker) {
    this.bounds = bounds;
    this.nodeOf = nodeOf;
    this.maker = maker;
  }

  /** Counts each node's items. {@code capacity} says how many of a total one range should hold. */
  public static <U> NodeRanges<U> of(
      Partitioned<long[]> items,
      int nodes,
      NodeOf nodeOf,
      LongUnaryOperator capacity,
      RangeMaker<U> maker) {
    long[] loads =
        items.fold(
            (before, block) -> {
              long[] own = before == null ? new long[nodes] : before;
              for (long item : block) own[nodeOf.applyAsInt(item)]++;
              return own;
            },
            Vectors::add);
    long room = capacity.applyAsLong(Arrays.stream(loads).sum());
    IntArrayList bounds = IntArrayList.of(0);
    long load = 0;
    for (int node = 0; node < nodes; load += loads[node++]) {
      if (load < room) continue;
      bounds.add(node);
      load = 0;
    }
    bounds.add(nodes);
    return new NodeRanges<>(bounds.toIntArray(), nodeOf, maker);
  }

  @Override
  public int targets() {
    return bounds.length - 1;
  }

  @Override
  public Iterator<long[]> send(long[] items, int from, int to) {
    List<LongArrayList> shares = Stream.generate(LongArrayList::new).limit(targets()).toList();
    int range = 0;
    for (long item : items) {
      int node = nodeOf.applyAsInt(item);
      if (node < bounds[range] || node >= bounds[range + 1]) range = rangeOf(node);
      shares.get(range).add(item);
    }
    return shares.subList(from, to).stream()
        .filter(share -> !share.isEmpty())
        .map(LongArrayList::toLongArray)
        .iterator();
  }

  private int rangeOf(int node) {
    return SortedIndex.first(bounds.length, r -> bounds[r] > node) - 1;
  }

  @Override
  public int targetOf(long[] share) {
    return rangeOf(nodeOf.applyAsInt(share[0]));
  }

  @Override
  public U receive(int range, Iterator<long[]> shares) {
    List<long[]> all = new ArrayList<>();
    shares.forEachRemaining(all::add);
    long[] items = all.stream().flatMapToLong(Arrays::stream).toArray();
    return maker.make(bounds[range], bounds[range + 1], items);
  }
}
