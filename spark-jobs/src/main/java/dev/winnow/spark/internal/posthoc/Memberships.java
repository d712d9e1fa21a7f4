package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.HomeCounts;
import dev.winnow.core.internal.posthoc.PlacedTests.MemberVisitor;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.PerFamily;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** Which tests belong to which of many selections, and the bounds that follow. */
final class Memberships {
  /** Lists the memberships of one block. */
  @FunctionalInterface
  interface Lister<B> extends Serializable {
    void list(B block, MemberVisitor visitor);
  }

  private Memberships() {}

  /**
   * Counts each selection's tests by home, on the executors, and reduces the counts there. A
   * selection without tests is absent.
   */
  static <B, R> Map<Integer, R> reduce(
      JavaRDD<RowBlock<B>> blocks,
      Lister<B> lister,
      int selections,
      Kernel<HomeCounts, R> reducer) {
    int tasks = Math.max(1, Math.min(selections, blocks.getNumPartitions()));
    Map<Integer, R> results = new HashMap<>();
    Shuffles.deliver(
            blocks.mapPartitionsToPair(partition -> count(partition, lister, tasks)), tasks)
        .mapPartitions(
            parts -> {
              Map<Integer, HomeCounts> counts = new HashMap<>();
              parts.forEachRemaining(
                  part -> {
                    for (int i = 0; i < part.length; i += 2)
                      counts
                          .computeIfAbsent((int) (part[i] >> 32), s -> new HomeCounts())
                          .add((int) part[i] - 1, part[i + 1]);
                  });
              return counts.entrySet().stream()
                  .map(entry -> new Tuple2<>(entry.getKey(), reducer.apply(entry.getValue())))
                  .iterator();
            })
        .collect()
        .forEach(result -> results.put(result._1(), result._2()));
    return results;
  }

  /** For each task, pairs of a selection with a home, and their count. */
  private static <B> Iterator<Tuple2<Integer, long[]>> count(
      Iterator<RowBlock<B>> blocks, Lister<B> lister, int tasks) {
    Long2LongOpenHashMap counts = new Long2LongOpenHashMap();
    blocks.forEachRemaining(
        block ->
            lister.list(
                block.data,
                (selection, key, home) -> counts.addTo(((long) selection << 32) + home + 1, 1)));
    Map<Integer, LongArrayList> shares = new TreeMap<>();
    counts
        .long2LongEntrySet()
        .fastForEach(
            entry -> {
              LongArrayList share =
                  shares.computeIfAbsent(
                      (int) (entry.getLongKey() >> 32) % tasks, task -> new LongArrayList());
              share.add(entry.getLongKey());
              share.add(entry.getLongValue());
            });
    return shares.entrySet().stream()
        .map(share -> new Tuple2<>(share.getKey(), share.getValue().toLongArray()))
        .iterator();
  }

  /** What each selection's p-values show, sorted as families of their own. */
  static <B> long[] minTrue(
      Engine engine,
      JavaRDD<RowBlock<B>> blocks,
      Lister<B> lister,
      int selections,
      Broadcast<Calibration> calibration) {
    long[] real = new long[selections];
    if (!calibration.value().usesKeys()) return real;
    double cutoff = calibration.value().cutoff();
    Lister<B> useful =
        (block, visitor) ->
            lister.list(
                block,
                (selection, key, home) -> {
                  if (key <= cutoff) visitor.visit(selection, key, -1);
                });
    long[] sizes = new long[selections];
    reduce(blocks, useful, selections, HomeCounts::total)
        .forEach((selection, size) -> sizes[selection] = size);
    if (Arrays.stream(sizes).sum() == 0) return real;
    SortedShards shards =
        SortedShards.sort(
            engine,
            blocks.map(
                block -> {
                  IntArrayList families = new IntArrayList();
                  DoubleArrayList keys = new DoubleArrayList();
                  useful.list(
                      block.data,
                      (selection, key, home) -> {
                        families.add(selection);
                        keys.add(key);
                      });
                  return block.with(new KeyColumns(families.toIntArray(), keys.toDoubleArray()));
                }),
            sizes);
    PerFamily<Long> shown =
        shards.perFamily(family -> calibration.value().minTrueByKeys(shards.ranking(family)));
    shards
        .sorted()
        .map(
            shard ->
                new Tuple2<>(
                    shard.firstFamily,
                    shard.runs().stream()
                        .mapToLong(
                            own ->
                                shown.get(
                                    own.family(),
                                    () -> calibration.value().minTrueByKeys(Ranking.of(own.run()))))
                        .toArray()))
        .collect()
        .forEach(part -> System.arraycopy(part._2(), 0, real, part._1(), part._2().length));
    return real;
  }

  /** The bound of each selection. */
  static <B> List<SelectionBound> bounds(
      Engine engine,
      JavaRDD<RowBlock<B>> blocks,
      Lister<B> lister,
      int selections,
      Broadcast<Calibration> calibration) {
    Map<Integer, Tuple2<Long, Long>> sizesAndBounds =
        reduce(
            blocks,
            lister,
            selections,
            counts -> new Tuple2<>(counts.total(), calibration.value().maxFalseByRegions(counts)));
    long[] real = minTrue(engine, blocks, lister, selections, calibration);
    return IntStream.range(0, selections)
        .mapToObj(
            s -> {
              Tuple2<Long, Long> counted = sizesAndBounds.getOrDefault(s, new Tuple2<>(0L, 0L));
              return Calibration.combine(counted._1(), real[s], counted._2());
            })
        .toList();
  }
}
