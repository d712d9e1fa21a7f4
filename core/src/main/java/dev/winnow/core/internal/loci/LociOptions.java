package dev.winnow.core.internal.loci;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.StudyOptions;
import org.jspecify.annotations.Nullable;

/** The options of {@code loci}. */
public final class LociOptions extends StudyOptions<LociOptions> {
  @Option(
      label = "N",
      help =
          "A lead takes the candidates that are less than so many bases away. Default: {default}.")
  public long distance = 500_000;

  @Option(
      label = "P",
      help =
          "The candidates have p-values up to this, such as 5e-8. Default: the FDR over loci at"
              + " --alpha.")
  public @Nullable Double threshold;

  @Option(help = "With --threshold: a locus goes on until a gap above --distance, as in GWASLab.")
  public boolean chain;

  @Option(label = "FILE", help = "A BED file, whose feature nearest to each lead is named.")
  public @Nullable String annotate;

  @Option(label = "COL", help = "Each test's chromosome. Default: detected.")
  public @Nullable String chromosomeColumn;

  @Option(label = "COL", help = "Each test's position, from 1. Default: detected.")
  public @Nullable String positionColumn;

  @Option(label = "N", help = "The input is the smallest p-values of N variants.")
  public @Nullable Long totalTests;

  @Override
  public long statedTests() {
    return totalTests == null ? summedTotals : totalTests;
  }

  @Override
  public String remedyForTopHits() {
    return family == TraitFamily.TRAIT
        ? "Give each trait's number of variants with --total-tests-column."
        : "Pass --total-tests with the number of variants in the whole study.";
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.atLeast("--distance", distance, 1);
    Checks.require(
        threshold == null || (threshold > 0 && threshold < 1),
        "--threshold is %s. Give a p-value from 1e-308 to below 1, such as 5e-8.",
        threshold);
    Checks.require(
        !chain || threshold != null,
        "--chain has no error rate of its own. Give --threshold too, such as 5e-8.");
    if (totalTests != null) Checks.atLeast("--total-tests", totalTests, 1);
    Checks.require(
        totalTests == null || family != TraitFamily.TRAIT,
        "--total-tests does not give each trait's total. Give those with --total-tests-column.");
    Checks.require(
        totalTestsColumn == null || family == TraitFamily.TRAIT,
        "--total-tests-column gives each trait's total, with --family trait. For one family, give"
            + " --total-tests.");
  }
}
