package dev.winnow.spark.internal.consensus;

import dev.winnow.core.internal.consensus.EdgeChoice;
import dev.winnow.core.internal.consensus.Neighbours;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.spark.internal.engine.Engine;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** The observed pairs, counted on the executors in ranges of nodes. */
final class SparkObservations implements Observations {
  final JavaRDD<PairCounts> parts;
  private final Engine engine;
  private final int nodes;
  private final long driverEdges;
  private final Partitioned<PairCounts> counts;

  /** Takes blocks of packed observations. */
  SparkObservations(Engine engine, JavaRDD<long[]> observed, int nodes) {
    this.engine = engine;
    this.nodes = nodes;
    driverEdges = engine.tuning("driverEdges", 1_000_000);
    int[] bounds = ranges(observed, PairCounts::low);
    parts =
        engine.keep(
            exchange(observed, PairCounts::low, bounds)
                .mapPartitionsWithIndex(
                    (r, one) ->
                        List.of(new PairCounts(bounds[r], bounds[r + 1], one.next())).iterator(),
                    true));
    long pairs =
        engine.step(
            "Counting the pairs", () -> parts.map(part -> (long) part.size()).fold(0L, Long::sum));
    counts = pairs <= driverEdges ? Partitioned.of(parts.collect()) : Engine.parts(parts);
  }

  @FunctionalInterface
  private interface NodeOf extends LongToIntFunction, Serializable {}

  /** The first node of each range of about a task's worth of items, and the number of nodes. */
  private int[] ranges(JavaRDD<long[]> items, NodeOf nodeOf) {
    int count = nodes;
    long[] loads =
        items
            .mapPartitions(
                blocks -> {
                  long[] own = new long[count];
                  blocks.forEachRemaining(
                      block -> {
                        for (long item : block) own[nodeOf.applyAsInt(item)]++;
                      });
                  return List.of(own).iterator();
                })
            .treeReduce((a, b) -> IntStream.range(0, count).mapToLong(i -> a[i] + b[i]).toArray());
    long capacity = engine.taskSize("shardSize", Arrays.stream(loads).sum(), 250_000, 5_000_000);
    IntArrayList bounds = IntArrayList.of(0);
    long load = 0;
    for (int node = 0; node < count; load += loads[node++]) {
      if (load < capacity) continue;
      bounds.add(node);
      load = 0;
    }
    bounds.add(count);
    return bounds.toIntArray();
  }

  /** All items of each range, in one array and a partition of their own. */
  private static JavaRDD<long[]> exchange(JavaRDD<long[]> items, NodeOf nodeOf, int[] bounds) {
    return items
        .flatMapToPair(
            block -> {
              List<LongArrayList> shares =
                  Stream.generate(LongArrayList::new).limit(bounds.length - 1L).toList();
              int range = 0;
              for (long item : block) {
                int node = nodeOf.applyAsInt(item);
                if (node < bounds[range] || node >= bounds[range + 1])
                  range = SortedIndex.first(bounds.length, r -> bounds[r] > node) - 1;
                shares.get(range).add(item);
              }
              return IntStream.range(0, shares.size())
                  .filter(r -> !shares.get(r).isEmpty())
                  .mapToObj(r -> new Tuple2<>(r, shares.get(r).toLongArray()))
                  .iterator();
            })
        .partitionBy(new HashPartitioner(bounds.length - 1))
        .values()
        .glom()
        .map(shares -> shares.stream().flatMapToLong(Arrays::stream).toArray());
  }

  @Override
  public Partitioned<PairCounts> counts() {
    return counts;
  }

  @Override
  public <R> R withGraph(EdgeChoice choice, Function<Partitioned<Neighbours>, R> work) {
    if (choice.expectedEdges() <= driverEdges)
      return work.apply(Observations.gather(counts, choice, nodes));
    return engine.briefly(
        () -> {
          JavaRDD<long[]> arcs = engine.keep(parts.map(choice::arcs));
          int[] bounds = ranges(arcs, Neighbours::source);
          return work.apply(
              Engine.parts(
                  engine.keep(
                      exchange(arcs, Neighbours::source, bounds)
                          .mapPartitionsWithIndex(
                              (r, one) ->
                                  List.of(new Neighbours(bounds[r], bounds[r + 1], one.next()))
                                      .iterator(),
                              true))));
        });
  }
}
