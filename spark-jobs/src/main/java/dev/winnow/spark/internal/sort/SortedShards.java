package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.FamilyRun;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Jobs;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.engine.SparkPartitioned;
import dev.winnow.spark.internal.sort.Exchange.ShardMessage;
import dev.winnow.spark.internal.sort.PerFamily.DividedFamily;
import dev.winnow.spark.internal.table.RowBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** Every family's keys, sorted across the executors, and the way from there back to the rows. */
public final class SortedShards {
  /**
   * Beyond this many keys, shards wait on disk: they are read a few times from end to end, and
   * memory is better spent on the blocks.
   */
  private static final long IN_MEMORY = 20_000_000;

  /**
   * Up to so many keys, each task on one machine picks its own from all blocks, with no shuffle.
   */
  private static final long MOST_PICKED = 32_000_000;

  private static final int SAMPLE_STEP = 2048;

  private final Engine engine;
  private final long[] sizes;
  private final Broadcast<KeyRanges> ranges;
  private final Exchange exchange;
  private final JavaRDD<Shard> sorted;
  private @Nullable Broadcast<Curve> only;

  private SortedShards(
      Engine engine,
      Exchange exchange,
      long[] sizes,
      Broadcast<KeyRanges> ranges,
      JavaRDD<Shard> sorted) {
    this.engine = engine;
    this.exchange = exchange;
    this.sizes = sizes;
    this.ranges = ranges;
    this.sorted = sorted;
  }

  private static SortedShards exchangeAndSort(
      Engine engine,
      JavaRDD<RowBlock<KeyColumns>> blocks,
      long[] sizes,
      long capacity,
      double[] sample) {
    Broadcast<KeyRanges> ranges = engine.share(KeyRanges.of(blocks, sizes, capacity, sample));
    Exchange exchange = new Exchange(blocks, ranges);
    long total = Arrays.stream(sizes).sum();
    int shards = ranges.value().shards();
    boolean picks =
        mayPick(engine, blocks, total) && shards <= 4 * engine.context().defaultParallelism();
    JavaRDD<KeyColumns> parts =
        picks
            ? engine
                .tasks(shards)
                .cartesian(blocks.coalesce(1))
                .map(pair -> ranges.value().pick(pair._2().data, pair._1()))
            : exchange.messages().map(message -> message.data);
    JavaRDD<Shard> unplaced =
        Shuffles.onePerPartition(
            parts,
            (shard, received) -> {
              List<KeyColumns> own = new ArrayList<>();
              received.forEachRemaining(own::add);
              return Shard.sort(ranges.value().layout, shard, own);
            });
    engine.keep(
        unplaced,
        picks || isSmall(total) ? StorageLevel.MEMORY_AND_DISK() : StorageLevel.DISK_ONLY());
    ShardLayout layout = ranges.value().layout;
    // Whole families need no offsets, and are sorted when they are first used.
    if (layout.dividedFamilies().length == 0)
      return new SortedShards(engine, exchange, sizes, ranges, unplaced);
    List<Integer> counts = Jobs.collect(unplaced.map(Shard::size));
    long[] offsets = new long[counts.size()];
    for (int s = 1; s < offsets.length; s++) {
      if (layout.firstFamily(s) == layout.firstFamily(s - 1))
        offsets[s] = offsets[s - 1] + counts.get(s - 1);
    }
    JavaRDD<Shard> sorted =
        Shuffles.onePerPartition(unplaced, (shard, one) -> one.next().after(offsets[shard]));
    return new SortedShards(engine, exchange, sizes, ranges, sorted);
  }

  /** Each task passes over all blocks, so those must be few, and fit in memory. */
  private static boolean mayPick(Engine engine, JavaRDD<?> blocks, long total) {
    return total
            <= engine.tuning("pickedKeys", Math.min(MOST_PICKED, engine.localMemory() / 100 + 1))
        && blocks.getNumPartitions() <= 16 * engine.context().defaultParallelism();
  }

  /**
   * Sorts the keys, given how many each family has. The same sizes and partitions give the same
   * layout.
   */
  public static SortedShards sort(
      Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, long[] sizes) {
    return sort(engine, blocks, sizes, new double[0]);
  }

  /** The same with each block's {@link #sample}, which may spare a pass over the blocks. */
  public static SortedShards sort(
      Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, long[] sizes, double[] sample) {
    long total = Arrays.stream(sizes).sum();
    // One share for each core, since each costs a pass.
    long capacity =
        mayPick(engine, blocks, total)
            ? engine.taskSize("shardSize", 2 * total, 250_000, MOST_PICKED / 4)
            : capacity(engine, total);
    return engine.step("Sorting", () -> exchangeAndSort(engine, blocks, sizes, capacity, sample));
  }

  /** Sorts the keys, and divides no family of up to {@code capacity} of them. */
  public static SortedShards sort(
      Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, long[] sizes, long capacity) {
    return engine.step(
        "Sorting", () -> exchangeAndSort(engine, blocks, sizes, capacity, new double[0]));
  }

  /** About one in {@link #SAMPLE_STEP} of a block's keys, each as likely as the next. */
  public static double[] sample(double[] keys) {
    // Seeded by the block, so that blocks shorter than a step have their share too.
    SplittableRandom random = new SplittableRandom(Arrays.hashCode(Arrays.copyOf(keys, 16)));
    return IntStream.iterate(0, start -> start < keys.length, start -> start + SAMPLE_STEP)
        .map(start -> start + random.nextInt(SAMPLE_STEP))
        .filter(row -> row < keys.length)
        .mapToDouble(row -> keys[row])
        .toArray();
  }

  /** How many keys one task sorts, out of {@code total}. */
  public static long capacity(Engine engine, long total) {
    return engine.taskSize(
        "shardSize", total, 250_000, Math.min(4_000_000, 1_000_000 + total / 400));
  }

  /** One shard in each partition, in the order of families and then of keys. */
  public JavaRDD<Shard> sorted() {
    return sorted;
  }

  /** Every family's runs, as {@code core} sees them. */
  public Partitioned<List<FamilyRun>> runs() {
    SparkPartitioned<List<FamilyRun>> parts = engine.parts(sorted.map(Shard::runs));
    return isSmall(Arrays.stream(sizes).sum()) ? parts.mergingLastOnDriver() : parts;
  }

  /** Whether another number for each of so many keys is cheap to cache. */
  public static boolean isSmall(long keys) {
    return keys <= IN_MEMORY;
  }

  /** The keys as {@code core} sees them, where all are one family. Each pass is a Spark job. */
  public Ranking ranking() {
    return Ranking.of(sizes[0], engine.parts(sorted.map(shard -> shard.run(0))));
  }

  public Ranking ranking(DividedFamily family) {
    int number = family.number();
    return Ranking.of(sizes[number], family.in(sorted).view(shard -> shard.run(number)));
  }

  /** Works out a result for each divided family. */
  public <V> PerFamily<V> perFamily(Function<DividedFamily, V> work) {
    return PerFamily.of(engine, ranges.value().layout, work);
  }

  /** Works out something small from one family's keys. */
  @FunctionalInterface
  public interface OfFamily<V> extends Serializable {
    V apply(int family, Ranking keys);
  }

  /** What a function makes of each family, in order. */
  public <V> List<V> eachFamily(OfFamily<V> function) {
    PerFamily<V> divided = perFamily(family -> function.apply(family.number(), ranking(family)));
    return Jobs.collect(
        sorted.flatMap(
            shard ->
                shard.runs().stream()
                    .filter(own -> own.run().index == 0)
                    .map(
                        own ->
                            divided.get(
                                own.family(),
                                () -> function.apply(own.family(), Ranking.of(own.run()))))
                    .iterator()));
  }

  /** Each row's value on its curve; NaN for a row without a test. Cache the curves first. */
  public JavaRDD<RowBlock<double[]>> lookUp(JavaRDD<ShardCurves> curves) {
    long most =
        engine.tuning(
            "broadcastKnots",
            Math.max(6_000_000, Math.min(40_000_000, engine.localMemory() / 200)));
    if (Arrays.stream(sizes).sum() > most && Shuffles.count(curves, ShardCurves::knots) > most)
      return byJoin(curves);
    List<ShardCurves> collected = Jobs.collect(curves);
    Optional<Curve> joined = sizes.length == 1 ? ShardCurves.joined(collected) : Optional.empty();
    if (joined.isPresent()) {
      Broadcast<Curve> curve = engine.share(joined.get());
      only = curve;
      return exchange.blocks.map(block -> block.with(curve.value().atAll(block.data.keys())));
    }
    Broadcast<ShardCurves[]> all = engine.share(collected.toArray(new ShardCurves[0]));
    return exchange.answerInPlace((shard, data) -> all.value()[shard].at(data));
  }

  /** The curve of the last {@link #lookUp}, if one served all keys. */
  public @Nullable Broadcast<Curve> onlyCurve() {
    return only;
  }

  private JavaRDD<RowBlock<double[]>> byJoin(JavaRDD<ShardCurves> curves) {
    return exchange.giveBack(exchange.messages().zipPartitions(curves, SortedShards::replies));
  }

  private static Iterator<ShardMessage> replies(
      Iterator<ShardMessage> messages, Iterator<ShardCurves> one) {
    ShardCurves curves = one.next();
    return Pull.map(messages, message -> message.reply(curves.at(message.data)));
  }
}
