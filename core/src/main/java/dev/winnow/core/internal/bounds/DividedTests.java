package dev.winnow.core.internal.bounds;

import dev.winnow.core.internal.bounds.ForestDivision.Subforest;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.List;

/**
 * A family's tests, sorted in two ways: all together, which serves the regions too large for a
 * task, and within each bundle of smaller regions.
 *
 * @param all every key, tagged with its home in the division's top, where there is one. Regions
 *     that overlap are not divided, and the tag is the home itself.
 */
public record DividedTests(ForestDivision division, Ranking all, Partitioned<Bundle> bundles)
    implements RegionTests {
  /** A bundle's regions, and its keys tagged with their homes there. */
  public record Bundle(Subforest regions, SortedRun run) {}

  @Override
  public double[] least(RegionScore score) {
    double[] least = new double[division.size()];
    if (division.top.regions.length > 0)
      copy(division.top.forest.least(all, score), division.top, least);
    List<double[]> parts =
        bundles.map(bundle -> bundle.regions.forest.least(Ranking.of(bundle.run), score));
    for (int b = 0; b < parts.size(); b++) copy(parts.get(b), division.bundles[b], least);
    return least;
  }

  private static void copy(double[] values, Subforest part, double[] whole) {
    for (int r = 0; r < values.length; r++) whole[part.regions[r]] = values[r];
  }
}
