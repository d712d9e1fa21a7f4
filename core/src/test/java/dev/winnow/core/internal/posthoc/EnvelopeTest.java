package dev.winnow.core.internal.posthoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.DividedTests;
import dev.winnow.core.internal.bounds.DividedTests.Bundle;
import dev.winnow.core.internal.bounds.Envelope;
import dev.winnow.core.internal.bounds.Forest;
import dev.winnow.core.internal.bounds.ForestDivision;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EnvelopeTest {
  /** Rounded p-values give ties at the cuts, and a capacity of 60 gives a top above the bundles. */
  @ParameterizedTest
  @EnumSource(value = PosthocBound.class, mode = EnumSource.Mode.EXCLUDE, names = "FISHER")
  void theTailHasTheBoundsOfTheWholeEnvelope(PosthocBound bound) {
    Random random = new Random(1);
    double[] p =
        IntStream.range(0, 1000)
            .mapToDouble(
                i ->
                    i < 200
                        ? 1e-4 * random.nextDouble() * (1 + i % 50)
                        : (1 + random.nextInt(300)) / 300.0)
            .toArray();
    int[] whole =
        Posthoc.withDefaults()
            .bound(bound)
            .regions(Regions.leaves(20, RegionFamily.TREE))
            .calibrate(p)
            .envelope();

    PosthocOptions options = new PosthocOptions().with(copy -> copy.bound = bound);
    Leaves leaves = new Leaves(p.length, 20, RegionFamily.TREE);
    PlacedTests placed = PlacedTests.of(0, p, row -> options.usesRegions() ? leaves.home(row) : -1);
    long[] own = new long[leaves.tree.size()];
    IntStream.range(0, p.length).forEach(row -> own[leaves.home(row)]++);
    Forest forest =
        options.usesRegions()
            ? Forest.of(leaves.tree.parents, own)
            : Forest.of(new int[0], new long[0]);
    ForestDivision division = new ForestDivision(forest, 60);
    int[] bundleOf = division.bundlesOf(placed);
    List<Bundle> bundles =
        IntStream.range(0, division.bundles.length)
            .mapToObj(
                b ->
                    new Bundle(
                        division.bundles[b],
                        SortedRun.sort(
                            IntStream.range(0, p.length)
                                .mapToDouble(row -> bundleOf[row] == b ? p[row] : Double.NaN)
                                .toArray(),
                            division.tagsInBundles(placed))))
            .toList();
    DividedTests sorted =
        new DividedTests(
            division,
            Ranking.of(SortedRun.sort(p, division.tagsInTop(placed))),
            Partitioned.of(bundles));
    Calibration calibration = new PosthocProcedure(options).calibrate(sorted.all(), forest, sorted);

    Envelope envelope = Envelope.of(Partitioned.of(List.of(placed)), sorted, () -> calibration, 30);
    assertThat(envelope.sizes).hasSizeBetween(100, 500).endsWith(p.length).doesNotHaveDuplicates();
    for (int point = 0; point < envelope.sizes.length; point++)
      assertThat(envelope.bounds[point]).isEqualTo(whole[(int) envelope.sizes[point] - 1]);
  }
}
