package dev.winnow.core.internal.assumptions;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Divides each family's χ² statistics by its inflation, and keeps what was known of the p-values
 * before. Devlin and Roeder (1999), Biometrics 55, 997–1004.
 *
 * @param lambdas each family's genomic-control λ before the correction; NaN where it is unknown
 * @param divisors at least 1
 */
public record GenomicControl(double[] lambdas, double[] divisors, PValueSurvey before) {
  /** The median of fewer tests is off by over a tenth. */
  private static final int FEW_TESTS = 500;

  /** {@code wanted} is the value of the option, and {@code sizes} has the tests of each family. */
  public static GenomicControl of(
      NumberOrEstimate wanted,
      double[] lambdas,
      long[] sizes,
      PValueSurvey before,
      Remarks remarks) {
    double[] divisors = new double[lambdas.length];
    Arrays.setAll(divisors, f -> wanted.estimated() ? lambdas[f] : wanted.stated());
    long unknown =
        IntStream.range(0, sizes.length)
            .filter(f -> sizes[f] > 0 && Double.isNaN(divisors[f]))
            .count();
    Checks.require(
        Arrays.stream(divisors).anyMatch(divisor -> !Double.isNaN(divisor)),
        "--genomic-control auto needs the median of all p-values, and the input seems to hold only"
            + " the smallest. Give every test, or give lambda as a number.");
    if (unknown > 0)
      remarks.warn(
          "Groups whose lambda is unknown, and which are not corrected: "
              + Wording.count(unknown)
              + ".");
    long small = Arrays.stream(sizes).filter(size -> size > 0 && size < FEW_TESTS).count();
    if (wanted.estimated() && small > 0)
      remarks.warn(
          Wording.format(
              "Families of under %s tests: %,d. Their lambda is mostly chance, and correcting by it"
                  + " can cost real findings. Give --genomic-control a number.",
              FEW_TESTS, small));
    return new GenomicControl(
        lambdas,
        Arrays.stream(divisors).map(divisor -> divisor > 1 ? divisor : 1).toArray(),
        before);
  }

  /** The λ of a family, of whose tests the options may say that only the best are given. */
  public static double lambda(Ranking family, PValueOptions<?> options) {
    return FamilyStats.of(family, Math.max(family.size(), options.statedTests()), options.alpha)
        .lambdaGc();
  }

  /** The corrected keys of some rows. {@code families} is empty if all are one. */
  public static double[] correct(double[] keys, int[] families, double[] divisors) {
    double[] corrected = keys.clone();
    for (int row = 0; row < keys.length; row++) {
      if (Double.isNaN(keys[row]) || keys[row] == PKey.ZERO) continue;
      double divisor = divisors[families.length == 0 ? 0 : families[row]];
      if (divisor > 1)
        corrected[row] = PKey.of(Math.sqrt(PKey.chiSquare(keys[row]) / divisor), PScale.Z);
    }
    return corrected;
  }

  /** What was done, as a sentence. */
  public String describe() {
    DoubleSummaryStatistics range = Arrays.stream(divisors).summaryStatistics();
    if (range.getMax() == 1)
      return "Genomic control leaves the p-values as they are, since its lambda is not above 1.";
    String least = range.getMin() == range.getMax() ? "" : Wording.rounded(range.getMin()) + " to ";
    return "Genomic control divides the test statistics by "
        + least
        + Wording.rounded(range.getMax())
        + ".";
  }
}
