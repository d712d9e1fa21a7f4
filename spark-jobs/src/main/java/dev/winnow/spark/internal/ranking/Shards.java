package dev.winnow.spark.internal.ranking;

import dev.winnow.core.internal.Ranking;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.Pull;
import dev.winnow.spark.io.internal.Block;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Every family's keys, sorted across the executors, and the way from there back to the rows.
 *
 * <p>Only keys are shuffled, as primitive slices. Rows stay where they are and in their order.
 */
public final class Shards {
  /** A block's keys that belong to one shard, or their values, in the order of their rows. */
  private static final class Slice implements Serializable {
    private static final long serialVersionUID = 1;
    final long block;
    final int shard;
    final Keys data;

    Slice(long block, int shard, Keys data) {
      this.block = block;
      this.shard = shard;
      this.data = data;
    }
  }

  /** Sends a block's id to the partition that holds the block. */
  private static final class ToBlock extends Partitioner {
    private static final long serialVersionUID = 1;
    private final int partitions;

    ToBlock(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object id) {
      return (int) ((Long) id >>> 32);
    }
  }

  private final Engine engine;
  private final JavaRDD<Block<Keys>> blocks;
  private final long[] sizes;
  private final Broadcast<ShardPlan> plan;
  private final JavaRDD<Slice> slices;
  private final JavaRDD<Shard> sorted;

  private Shards(Engine engine, JavaRDD<Block<Keys>> blocks, long[] sizes) {
    this.engine = engine;
    this.blocks = blocks;
    this.sizes = sizes;
    ShardPlan local =
        new ShardPlan(
            blocks,
            sizes,
            engine.taskSize("shardSize", Arrays.stream(sizes).sum(), 250_000, 2_000_000));
    Broadcast<ShardPlan> shared = engine.share(local);
    plan = shared;
    slices =
        blocks
            .flatMapToPair(block -> slice(block, shared.value()))
            .partitionBy(new HashPartitioner(local.shards()))
            .values();
    // On disk: they are read a few times from end to end, and memory is better spent on the blocks.
    JavaRDD<Shard> unplaced =
        engine.keep(
            slices.mapPartitionsWithIndex(
                (shard, received) -> {
                  List<Keys> parts = new ArrayList<>();
                  received.forEachRemaining(slice -> parts.add(slice.data));
                  return List.of(Shard.sort(shared.value(), shard, parts)).iterator();
                },
                true),
            Arrays.stream(sizes).sum() > 20_000_000
                ? StorageLevel.DISK_ONLY()
                : StorageLevel.MEMORY_AND_DISK());
    List<Integer> counts = unplaced.map(Shard::size).collect();
    long[] offsets = new long[counts.size()];
    for (int s = 1; s < offsets.length; s++) {
      if (local.firstFamily[s] == local.firstFamily[s - 1])
        offsets[s] = offsets[s - 1] + counts.get(s - 1);
    }
    sorted =
        unplaced.mapPartitionsWithIndex(
            (shard, one) -> List.of(one.next().after(offsets[shard])).iterator(), true);
  }

  /**
   * Sorts the keys, given how many each family has. The same sizes always give the same division of
   * families among shards.
   */
  public static Shards sort(Engine engine, JavaRDD<Block<Keys>> blocks, long[] sizes) {
    return engine.step("Sorting", () -> new Shards(engine, blocks, sizes));
  }

  private static Iterator<Tuple2<Integer, Slice>> slice(Block<Keys> block, ShardPlan plan) {
    Keys data = block.data;
    int[] route = plan.route(data);
    int[] next = new int[plan.shards()];
    for (int shard : route) {
      if (shard >= 0) next[shard]++;
    }
    Keys[] parts = new Keys[next.length];
    List<Tuple2<Integer, Slice>> slices = new ArrayList<>();
    for (int shard = 0; shard < next.length; shard++) {
      int size = next[shard];
      if (size == 0) continue;
      boolean packed = plan.endFamily[shard] - plan.firstFamily[shard] > 1;
      parts[shard] =
          new Keys(
              new double[size],
              new double[data.tags.length == 0 ? 0 : size],
              new int[packed ? size : 0]);
      slices.add(new Tuple2<>(shard, new Slice(block.id(), shard, parts[shard])));
      next[shard] = 0;
    }
    for (int row = 0; row < route.length; row++) {
      if (route[row] < 0) continue;
      Keys part = parts[route[row]];
      int at = next[route[row]]++;
      part.keys[at] = data.keys[row];
      if (part.tags.length > 0) part.tags[at] = data.tags[row];
      if (part.families.length > 0) part.families[at] = data.families[row];
    }
    return slices.iterator();
  }

  /** One shard in each partition, in the order of families and then of keys. */
  public JavaRDD<Shard> sorted() {
    return sorted;
  }

  /** The families that span several shards. */
  public int[] dividedFamilies() {
    return IntStream.range(0, sizes.length).filter(plan.value()::isDivided).toArray();
  }

  /** One family as {@code core} sees it. Each kernel is a Spark job on that family's shards. */
  public Ranking ranking(int family) {
    int first = plan.value().firstShard[family];
    int[] shards = IntStream.range(first, first + plan.value().shardsOf(family)).toArray();
    return new Ranking() {
      @Override
      public long size() {
        return sizes[family];
      }

      @Override
      public <R> List<R> map(Kernel<R> kernel) {
        return apply(sorted, shards, family, kernel);
      }
    };
  }

  private static <R> List<R> apply(
      JavaRDD<Shard> sorted, int[] shards, int family, Ranking.Kernel<R> kernel) {
    return Arrays.stream(
            sorted
                .map(shard -> kernel.apply(shard.run(family - shard.firstFamily)))
                .collectPartitions(shards))
        .map(one -> one.get(0))
        .toList();
  }

  /**
   * Each row's value under its shard's curves, which should be cached; NaN for a row without a
   * test.
   */
  public JavaRDD<Block<double[]>> lookUp(JavaRDD<ShardCurves> curves) {
    long knots = curves.map(ShardCurves::knots).fold(0L, Long::sum);
    return knots <= engine.tuning("broadcastKnots", 6_000_000)
        ? byBroadcast(curves)
        : byJoin(curves);
  }

  private JavaRDD<Block<double[]>> byBroadcast(JavaRDD<ShardCurves> curves) {
    Broadcast<ShardCurves[]> all = engine.share(curves.collect().toArray(new ShardCurves[0]));
    Broadcast<ShardPlan> shared = plan;
    return blocks.map(
        block -> {
          Keys data = block.data;
          ShardCurves[] byShard = all.value();
          int[] route = shared.value().route(data);
          double[] values = new double[route.length];
          for (int row = 0; row < values.length; row++)
            values[row] =
                route[row] < 0
                    ? Double.NaN
                    : byShard[route[row]].at(data.family(row), data.keys[row]);
          return block.with(values);
        });
  }

  /** Each shard answers the slices that it was sent, and the answers go back to their blocks. */
  private JavaRDD<Block<double[]>> byJoin(JavaRDD<ShardCurves> curves) {
    JavaRDD<Slice> answers =
        slices
            .zipPartitions(
                curves,
                (received, one) -> {
                  ShardCurves own = one.next();
                  return Pull.iterator(
                      () -> received.hasNext() ? answer(received.next(), own) : null);
                })
            .mapToPair(slice -> new Tuple2<>(slice.block, slice))
            .repartitionAndSortWithinPartitions(new ToBlock(blocks.getNumPartitions()))
            .values();
    Broadcast<ShardPlan> shared = plan;
    return blocks.zipPartitions(
        answers,
        (own, returned) ->
            Pull.iterator(
                () -> own.hasNext() ? assemble(own.next(), returned, shared.value()) : null));
  }

  private static Slice answer(Slice slice, ShardCurves curves) {
    double[] values = new double[slice.data.keys.length];
    Arrays.setAll(values, i -> curves.at(slice.data.family(i), slice.data.keys[i]));
    // The keys' hash comes back too, to show that the block is still the one that asked.
    return new Slice(
        slice.block,
        slice.shard,
        new Keys(values, new double[0], new int[] {Arrays.hashCode(slice.data.keys)}));
  }

  private static Block<double[]> assemble(
      Block<Keys> block, Iterator<Slice> returned, ShardPlan plan) {
    int[] route = plan.route(block.data);
    int[] hashes = new int[plan.shards()];
    Arrays.fill(hashes, 1);
    BitSet asked = new BitSet();
    for (int row = 0; row < route.length; row++) {
      if (route[row] < 0) continue;
      asked.set(route[row]);
      hashes[route[row]] = 31 * hashes[route[row]] + Double.hashCode(block.data.keys[row]);
    }
    double[][] byShard = new double[hashes.length][];
    for (int left = asked.cardinality(); left > 0; left--) {
      Slice slice = returned.hasNext() ? returned.next() : null;
      if (slice == null
          || slice.block != block.id()
          || slice.data.families[0] != hashes[slice.shard]) throw Block.changed();
      byShard[slice.shard] = slice.data.keys;
    }
    int[] next = new int[hashes.length];
    double[] values = new double[route.length];
    for (int row = 0; row < values.length; row++)
      values[row] = route[row] < 0 ? Double.NaN : byShard[route[row]][next[route[row]]++];
    return block.with(values);
  }
}
