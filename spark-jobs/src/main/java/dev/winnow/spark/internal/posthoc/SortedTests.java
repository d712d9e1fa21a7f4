package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.posthoc.DividedTests;
import dev.winnow.core.internal.posthoc.DividedTests.Bundle;
import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.ForestDivision;
import dev.winnow.core.internal.posthoc.PlacedTests;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Sorts a family's tests on the executors, as {@link DividedTests} describes. */
final class SortedTests {
  private SortedTests() {}

  static DividedTests of(
      Engine engine, JavaRDD<RowBlock<PlacedTests>> placed, long tests, Forest forest) {
    long capacity = SortedShards.capacity(engine, tests);
    Broadcast<ForestDivision> division = engine.share(new ForestDivision(forest, capacity));
    Ranking all =
        SortedShards.sort(
                engine,
                placed.map(
                    block ->
                        block.with(
                            KeyColumns.tagged(
                                new int[0],
                                block.data.keys(),
                                division.value().tagsInTop(block.data)))),
                new long[] {tests})
            .ranking();
    long[] sizes = Stream.of(division.value().bundles).mapToLong(bundle -> bundle.tests).toArray();
    if (sizes.length == 0)
      return new DividedTests(division.value(), all, Partitioned.of(List.of()));
    JavaRDD<Bundle> bundles =
        SortedShards.sort(
                engine,
                placed.map(block -> block.with(inBundles(block.data, division.value()))),
                sizes,
                capacity)
            .sorted()
            .flatMap(shard -> shard.runs().iterator())
            .map(own -> new Bundle(division.value().bundles[own.family()], own.run()));
    return new DividedTests(division.value(), all, engine.parts(bundles));
  }

  private static KeyColumns inBundles(PlacedTests tests, ForestDivision division) {
    int[] bundles = division.bundlesOf(tests);
    double[] keys =
        IntStream.range(0, bundles.length)
            .mapToDouble(row -> bundles[row] < 0 ? Double.NaN : tests.keys()[row])
            .toArray();
    return new KeyColumns(bundles, keys, division.tagsInBundles(tests));
  }
}
