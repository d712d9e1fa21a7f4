package dev.winnow.core.internal.discrete;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.assumptions.NullSpread;
import dev.winnow.core.internal.assumptions.PValueBins;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /**
   * The strata of the tests taken as two-sided, and then as one-sided. A custom test may be either,
   * and is in both.
   */
  private final long[][][] parts = new long[2][STRATA][PValueBins.COUNT];

  /** The same for each family, where they are few. */
  private final Map<Integer, DispersionCheck> byFamily = new TreeMap<>();

  /** Adds some tests of one family among so many. */
  public void add(Catalog catalog, ExactTest exact, int family, int families) {
    if (families == 1 || families > PValueChecks.MAX_FAMILIES) {
      add(catalog, exact);
      return;
    }
    DispersionCheck own = new DispersionCheck().add(catalog, exact);
    merge(own);
    byFamily.computeIfAbsent(family, unseen -> new DispersionCheck()).merge(own);
  }

  public DispersionCheck add(Catalog catalog, ExactTest exact) {
    boolean twoSided = exact.alternative() == Alternative.TWO_SIDED;
    if (twoSided || exact.test() == DiscreteTest.CUSTOM) add(catalog, exact, parts[0], 1);
    // Of a one-sided test only the tested half counts, since the other may hold any effect.
    if (!twoSided || exact.test() == DiscreteTest.CUSTOM) add(catalog, exact, parts[1], 2);
    return this;
  }

  private static void add(Catalog catalog, ExactTest exact, long[][] strata, double factor) {
    for (int margin = 0; margin < catalog.size(); margin++) {
      if (catalog.least[margin] > REACH) continue;
      long[] stratum =
          strata[
              Math.max(
                  0, Math.min(STRATA - 1, Math.getExponent(catalog.sensitivity(margin, exact))))];
      for (int cell = catalog.firstCell[margin]; cell < catalog.firstCell[margin + 1]; cell++)
        spread(
            stratum,
            factor * PKey.toDouble(catalog.keyBelow(cell)),
            factor * PKey.toDouble(catalog.key(cell, false)),
            catalog.counts[cell]);
    }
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
    for (int side = 0; side < parts.length; side++) {
      for (int s = 0; s < STRATA; s++) Vectors.add(parts[side][s], other.parts[side][s]);
    }
    other.byFamily.forEach(
        (family, own) ->
            byFamily.computeIfAbsent(family, unseen -> new DispersionCheck()).merge(own));
    return this;
  }

  /**
   * Checks all tests together, and then the family that looks worst.
   *
   * @param threshold about the largest p-value that the run rejects
   * @param label the name of a family
   */
  void run(DiscreteOptions options, double threshold, IntFunction<String> label, Remarks remarks) {
    NullSpread all = fit();
    if (all == null) {
      remarks.skip(
          Assumption.DISPERSION, "Too few tests have counts large enough to show dispersion.");
      return;
    }
    if (fails(all, SIGNIFICANT, threshold)) {
      fail(all, "", threshold, remedy(options), remarks);
      return;
    }
    remarks.pass(Assumption.DISPERSION, figure(all) + ", which is harmless or within chance.");
    if (byFamily.size() < 2) return;
    Map.Entry<Integer, DispersionCheck> worst =
        Collections.min(
            byFamily.entrySet(), Comparator.comparingDouble(own -> own.getValue().tilt()));
    NullSpread own = worst.getValue().fit();
    if (own != null && fails(own, Normal.upperQuantile(0.005 / byFamily.size()), threshold)) {
      String alone = "Run such a group alone, with --where and --dispersion estimate.";
      fail(
          own,
          " in the group " + label.apply(worst.getKey()),
          threshold,
          options.test == DiscreteTest.BINOMIAL ? alone : remedy(options),
          remarks);
    }
  }

  private static boolean fails(NullSpread spread, double significant, double threshold) {
    return spread.significance() > significant && spread.errorFactor(threshold) > TOLERATED_FACTOR;
  }

  private static void fail(
      NullSpread spread, String where, double threshold, String remedy, Remarks remarks) {
    String detail =
        "The counts are overdispersed%s. %s, so a true null is rejected about %s times as often as"
            + " it should be. Many weak signals would look the same. %s";
    String factor = Wording.brief(spread.errorFactor(threshold));
    remarks.fail(
        Assumption.DISPERSION,
        Wording.format(detail, where, figure(spread), factor, remedy),
        spread.evidence("Dispersion"));
  }

  private static String figure(NullSpread spread) {
    return Wording.format(
        "With clear signals set aside, the counts vary %.2f times as much as the test assumes",
        spread.variance());
  }

  /** A quick measure that is the more negative, the more surely the tests are overdispersed. */
  private double tilt() {
    long[] all =
        Stream.of(parts).flatMap(Stream::of).reduce(new long[PValueBins.COUNT], Vectors::add);
    return PValueBins.tilt(all, 0.05);
  }

  /** The more significant of the two views of the tests; null if the tests are too few. */
  private @Nullable NullSpread fit() {
    return Stream.of(parts)
        .flatMap(strata -> fit(strata).stream())
        .max(Comparator.comparingDouble(NullSpread::significance))
        .orElse(null);
  }

  /** Empty if the tests are too few. */
  private static Optional<NullSpread> fit(long[][] strata) {
    int[] filled =
        IntStream.range(0, STRATA).filter(s -> Arrays.stream(strata[s]).sum() > 0).toArray();
    double[][] counts =
        Arrays.stream(filled)
            .mapToObj(s -> Arrays.stream(strata[s]).mapToDouble(part -> part / PARTS).toArray())
            .toArray(double[][]::new);
    if (Stream.of(counts).mapToDouble(Vectors::sum).sum() < LEAST_TESTS) return Optional.empty();
    return Optional.of(
        NullSpread.fit(
            counts,
            Arrays.stream(filled).mapToDouble(s -> Math.pow(2, s)).toArray(),
            WEAKEST_SIGNAL));
  }

  private static String remedy(DiscreteOptions options) {
    String elsewhere =
        "test with a model of the variation between replicates, and give its p-values to adjust.";
    if (options.test != DiscreteTest.BINOMIAL)
      return "Winnow has no wider null here, so " + elsewhere;
    String bias =
        "If the nulls' share of successes is another, as under reference bias, give it as"
            + " --probability.";
    if (options.dispersion == null || !options.dispersion.estimated())
      return "Pass --dispersion estimate, for a beta-binomial null. " + bias;
    return "No beta-binomial null with this mean fits the counts. "
        + bias
        + " Otherwise "
        + elsewhere;
  }
}
