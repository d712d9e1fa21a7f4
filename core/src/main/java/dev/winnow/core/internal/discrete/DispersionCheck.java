package dev.winnow.core.internal.discrete;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.assumptions.NullSpread;
import dev.winnow.core.internal.assumptions.PValueBins;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks that counts vary no more than their tests' null distributions allow.
 *
 * <p>Each test is spread evenly from its p-value down to the next point of its support, which makes
 * a true null exactly uniform. Variation between tests widens a count's law in proportion to its
 * size, so the tests are kept in strata by that, and a {@link NullSpread} is fitted.
 */
public final class DispersionCheck implements Serializable {
  private static final int STRATA = 24;

  /** Shares of a test are whole numbers of these parts, so that sums are exact in any order. */
  private static final double PARTS = 1 << 20;

  /** A test that cannot reach this p-value says little, and is hardly ever rejected. */
  private static final double REACH = 0.01;

  /** Signal of at least so many standard errors is told from dispersion. */
  private static final double WEAKEST_SIGNAL = 2;

  private static final double SIGNIFICANT = 1.9;
  private static final double TOLERATED_FACTOR = 1.3;
  private static final int LEAST_TESTS = 50;

  private final long[][] parts = new long[STRATA][PValueBins.COUNT];

  public DispersionCheck add(Catalog catalog, ExactTest exact) {
    // Of a one-sided test only the tested half counts, since the other may hold any effect.
    double sides =
        exact.alternative() == Alternative.TWO_SIDED || exact.test() == DiscreteTest.CUSTOM ? 1 : 2;
    for (int margin = 0; margin < catalog.size(); margin++) {
      if (catalog.least[margin] > REACH) continue;
      long[] stratum =
          parts[
              Math.max(
                  0, Math.min(STRATA - 1, Math.getExponent(catalog.sensitivity(margin, exact))))];
      for (int cell = catalog.firstCell[margin]; cell < catalog.firstCell[margin + 1]; cell++)
        spread(
            stratum,
            sides * PKey.toDouble(catalog.keyBelow(cell)),
            sides * PKey.toDouble(catalog.key(cell, false)),
            catalog.counts[cell]);
    }
    return this;
  }

  private static void spread(long[] stratum, double from, double to, long tests) {
    for (int bin = 0; bin < stratum.length && PValueBins.edge(bin) > from; bin++) {
      double overlap =
          Math.min(to, PValueBins.edge(bin)) - Math.max(from, PValueBins.edge(bin + 1));
      if (overlap >= 0)
        stratum[bin] += tests * Math.round(PARTS * (to > from ? overlap / (to - from) : 1));
    }
  }

  public DispersionCheck merge(DispersionCheck other) {
    for (int s = 0; s < STRATA; s++) Vectors.add(parts[s], other.parts[s]);
    return this;
  }

  /** {@code threshold} is about the largest p-value that the run rejects. */
  void run(DiscreteOptions options, double threshold, Remarks remarks) {
    int[] filled =
        IntStream.range(0, STRATA).filter(s -> Arrays.stream(parts[s]).sum() > 0).toArray();
    double[][] counts =
        Arrays.stream(filled)
            .mapToObj(s -> Arrays.stream(parts[s]).mapToDouble(part -> part / PARTS).toArray())
            .toArray(double[][]::new);
    if (Stream.of(counts).mapToDouble(Vectors::sum).sum() < LEAST_TESTS) {
      remarks.skip(
          Assumption.DISPERSION, "Too few tests have counts large enough to show dispersion.");
      return;
    }
    NullSpread spread =
        NullSpread.fit(
            counts,
            Arrays.stream(filled).mapToDouble(s -> Math.pow(2, s)).toArray(),
            WEAKEST_SIGNAL);
    String figure =
        Wording.format(
            "With clear signals set aside, the counts vary %.2f times as much as the test assumes",
            spread.variance());
    double factor = spread.errorFactor(threshold);
    if (spread.significance() > SIGNIFICANT && factor > TOLERATED_FACTOR) {
      String detail =
          "The counts are overdispersed. %s, so a true null is rejected about %s times as often as"
              + " it should be. Many weak signals would look the same. %s";
      remarks.fail(
          Assumption.DISPERSION,
          Wording.format(detail, figure, Wording.brief(factor), remedy(options)),
          spread.evidence("Dispersion"));
    } else {
      remarks.pass(Assumption.DISPERSION, figure + ", which is harmless or within chance.");
    }
  }

  private static String remedy(DiscreteOptions options) {
    String elsewhere =
        "Test with a model of the variation between replicates, and give its p-values to adjust.";
    if (options.test != DiscreteTest.BINOMIAL)
      return "Winnow has no wider null for this test. " + elsewhere;
    if (options.dispersion == null || !options.dispersion.estimated())
      return "Pass --dispersion estimate, for a beta-binomial null.";
    return "No one beta-binomial null fits these counts. " + elsewhere;
  }
}
