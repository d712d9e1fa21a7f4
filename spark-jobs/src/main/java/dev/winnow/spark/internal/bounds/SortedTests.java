package dev.winnow.spark.internal.bounds;

import dev.winnow.core.internal.bounds.DividedTests;
import dev.winnow.core.internal.bounds.DividedTests.Bundle;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.ForestDivision;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.RegionSet;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;

/** Sorts a family's tests on the executors, as {@link DividedTests} describes. */
public final class SortedTests {
  private SortedTests() {}

  /** {@code regions} are those that are to be calibrated. */
  public static DividedTests of(
      HypothesisTable table, JavaRDD<RowBlock<PlacedTests>> blocks, RegionSet regions) {
    Engine engine = table.engine;
    long tests = table.counts.tested();
    long capacity = SortedShards.capacity(engine, tests);
    boolean nested = regions instanceof Forest;
    Forest forest = nested ? (Forest) regions : Forest.none();
    Broadcast<ForestDivision> division = engine.share(new ForestDivision(forest, capacity));
    JavaRDD<RowBlock<KeyColumns>> top =
        blocks.map(
            block ->
                block.with(
                    nested
                        ? inTop(block.data, division.value())
                        : new KeyColumns(
                            new int[0], block.data.keys(), block.data.tags(home -> home))));
    Ranking all = SortedShards.sort(engine, top, new long[] {tests}).ranking();
    long[] sizes = Stream.of(division.value().bundles).mapToLong(bundle -> bundle.tests).toArray();
    if (sizes.length == 0)
      return new DividedTests(division.value(), all, Partitioned.of(List.of()));
    JavaRDD<RowBlock<KeyColumns>> bundled =
        blocks.map(block -> block.with(inBundles(block.data, division.value())));
    JavaRDD<Bundle> bundles =
        SortedShards.sort(engine, bundled, sizes, capacity)
            .sorted()
            .flatMap(shard -> shard.runs().iterator())
            .map(own -> new Bundle(division.value().bundles[own.family()], own.run()));
    return new DividedTests(division.value(), all, engine.parts(bundles));
  }

  private static KeyColumns inTop(PlacedTests tests, ForestDivision division) {
    return KeyColumns.tagged(new int[0], tests.keys(), division.tagsInTop(tests));
  }

  private static KeyColumns inBundles(PlacedTests tests, ForestDivision division) {
    int[] bundles = division.bundlesOf(tests);
    double[] keys = new double[bundles.length];
    Arrays.setAll(keys, row -> bundles[row] < 0 ? Double.NaN : tests.keys()[row]);
    return new KeyColumns(bundles, keys, division.tagsInBundles(tests));
  }
}
