package dev.winnow.core.internal.permute;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.permute.BoundTemplate;
import dev.winnow.core.permute.PermuteStatistic;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of {@code permute}. */
@Option.Without({"genomicControl", "columnPrefix"})
public final class PermuteOptions extends SelectionOptions<PermuteOptions> {
  public static final int MOST_PERMUTATIONS = 100_000;
  private static final int MOST_THRESHOLDS = 1_000_000;

  @Option(label = "COL", help = "Each sample's group or number, in the input or in --design-file.")
  public @Nullable String designColumn;

  @Option(label = "FILE", help = "A sample sheet, with a row for each sample.")
  public @Nullable String designFile;

  @Option(help = "The rows are the features, and the columns are the samples.")
  public boolean transpose;

  @Option(
      label = "COL",
      help = "The columns that are no data. The first names the rows. Default: detected.")
  public List<String> nameColumns = List.of();

  @Option(label = "COL", help = "Shuffles only among samples with the same label in this column.")
  public @Nullable String strata;

  @Option(label = "NAME", help = "{choices}. Default: welch for two groups, and otherwise pearson.")
  public @Nullable PermuteStatistic statistic;

  @Option(label = "SIDE", help = "{choices}. Default: {default}.")
  public Alternative alternative = Alternative.TWO_SIDED;

  @Option(
      alias = "replicates",
      label = "N",
      help = "The number of shuffles. Default: 1000, or all if there are no more.")
  public @Nullable Integer permutations;

  @Option(
      label = "FILE",
      help = "The shuffles themselves: a header of samples, and then one design a row.")
  public @Nullable String permutationFile;

  @Option(
      label = "GLOB",
      help =
          "The input is a table of tests, and each matching column has their p-values after one"
              + " shuffle.")
  public @Nullable String nullColumns;

  @Option(label = "NAME", help = "The shape of the thresholds: {choices}. Default: {default}.")
  public BoundTemplate template = BoundTemplate.LINEAR;

  @Option(
      label = "K",
      help =
          "The number of thresholds. Default: for linear all, or 1000 above 100,000 features; for"
              + " beta 100.")
  public @Nullable Integer kMax;

  @Option(help = "Calibrates once, and does not step down.")
  public boolean singleStep;

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        permutations == null || (permutations >= 1 && permutations <= MOST_PERMUTATIONS),
        "--permutations is %s. Give a whole number from 1 to %s.",
        permutations,
        MOST_PERMUTATIONS);
    Checks.require(
        kMax == null || (kMax >= 1 && kMax <= MOST_THRESHOLDS),
        "--k-max is %s. Give a whole number from 1 to %s.",
        kMax,
        MOST_THRESHOLDS);
    Checks.require(
        permutations == null || permutationFile == null,
        "--permutations and --permutation-file both give the shuffles. Give one of them.");
    if (permutations != null)
      Shuffling.requireEnough(permutations, alpha, "Give more with --permutations");
    if (nullColumns != null) {
      Checks.require(
          Stream.of(designColumn, designFile, strata, statistic, permutations, permutationFile)
                  .allMatch(Objects::isNull)
              && !transpose
              && nameColumns.isEmpty()
              && alternative == Alternative.TWO_SIDED,
          "With --null-columns the tests and the shuffles have been made. Leave out the options of"
              + " the design, the statistic and the shuffles.");
      return;
    }
    Checks.require(
        pColumn == null && pScale == null && where == null,
        "--p-column, --p-scale and --where are for a table of tests. Give --null-columns too, or"
            + " leave them out.");
    Checks.require(
        statistic != PermuteStatistic.ONE_SAMPLE || strata == null,
        "--strata has no effect on one sample, whose signs are flipped. Leave it out.");
    Checks.require(
        !transpose || designFile != null || statistic == PermuteStatistic.ONE_SAMPLE,
        "With --transpose the design comes from a sample sheet. Give it with --design-file.");
  }
}
