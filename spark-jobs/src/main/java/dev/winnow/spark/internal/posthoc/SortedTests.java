package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.posthoc.Forest;
import dev.winnow.core.internal.posthoc.ForestDivision;
import dev.winnow.core.internal.posthoc.ForestDivision.Subforest;
import dev.winnow.core.internal.posthoc.PosthocProcedure;
import dev.winnow.core.internal.posthoc.RegionScore;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * The tests sorted on the executors in two ways: all together, which serves the regions too large
 * for a task, and within each bundle of smaller regions.
 */
final class SortedTests implements PosthocProcedure.RegionTests {
  /** Work on one bundle, whose keys are tagged with their homes there. */
  @FunctionalInterface
  interface BundleKernel<R> extends Serializable {
    R apply(Subforest bundle, SortedRun run);
  }

  /** All keys; where the division has a top, tagged with their homes in it. */
  final Ranking all;

  final ForestDivision division;
  private final int regions;
  private final Broadcast<ForestDivision> shared;
  private final @Nullable SortedShards bundles;

  SortedTests(Engine engine, JavaRDD<RowBlock<double[][]>> placed, long tests, Forest forest) {
    long capacity = SortedShards.capacity(engine, tests);
    regions = forest.size();
    division = new ForestDivision(forest, capacity);
    Broadcast<ForestDivision> parts = engine.share(division);
    shared = parts;
    all =
        SortedShards.sort(
                engine,
                placed.map(block -> block.with(inTop(block.data, parts.value()))),
                new long[] {tests})
            .ranking();
    long[] sizes = Arrays.stream(division.bundles).mapToLong(bundle -> bundle.tests).toArray();
    bundles =
        sizes.length == 0
            ? null
            : SortedShards.sort(
                engine,
                placed.map(block -> block.with(inBundles(block.data, parts.value()))),
                sizes,
                capacity);
  }

  private static KeyColumns inTop(double[][] placed, ForestDivision division) {
    if (division.top.regions.length == 0) return new KeyColumns(new int[0], placed[0]);
    double[] tags = new double[placed[0].length];
    for (int row = 0; row < tags.length; row++)
      tags[row] = division.homeInTop((int) placed[1][row]);
    return new KeyColumns(new int[0], placed[0], tags);
  }

  private static KeyColumns inBundles(double[][] placed, ForestDivision division) {
    double[] keys = placed[0].clone();
    double[] tags = new double[keys.length];
    int[] bundles = new int[keys.length];
    for (int row = 0; row < tags.length; row++) {
      bundles[row] = division.bundle((int) placed[1][row]);
      if (bundles[row] < 0) keys[row] = Double.NaN;
      else tags[row] = division.homeInBundle((int) placed[1][row]);
    }
    return new KeyColumns(bundles, keys, tags);
  }

  /** The kernel's result for each bundle, in order. */
  <R> List<R> mapBundles(BundleKernel<R> kernel) {
    if (bundles == null) return List.of();
    Broadcast<ForestDivision> parts = shared;
    return bundles
        .sorted()
        .flatMap(
            shard ->
                IntStream.range(0, shard.families())
                    .mapToObj(
                        f ->
                            kernel.apply(
                                parts.value().bundles[shard.firstFamily + f],
                                shard.run(shard.firstFamily + f)))
                    .iterator())
        .collect();
  }

  @Override
  public double[] least(RegionScore score) {
    double[] least = new double[regions];
    if (division.top.regions.length > 0)
      copy(division.top.forest.least(all, score), division.top, least);
    List<double[]> parts = mapBundles((bundle, run) -> bundle.forest.least(Ranking.of(run), score));
    for (int b = 0; b < parts.size(); b++) copy(parts.get(b), division.bundles[b], least);
    return least;
  }

  private static void copy(double[] values, Subforest part, double[] whole) {
    for (int r = 0; r < values.length; r++) whole[part.regions[r]] = values[r];
  }
}
