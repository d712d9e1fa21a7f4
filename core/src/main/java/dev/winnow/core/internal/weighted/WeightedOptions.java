package dev.winnow.core.internal.weighted;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.weighted.Pi0;
import dev.winnow.core.weighted.WeightedMethod;
import org.jspecify.annotations.Nullable;

/** The options of {@code weighted}. */
public final class WeightedOptions extends PValueOptions<WeightedOptions> {
  static final int MAX_GROUPS = 100_000;

  /** The value of {@code --fold-by} that draws each row's fold by its place in the input. */
  public static final String BY_ROW = "none";

  @Option(label = "COL", help = "Labels whose groups are weighted.")
  public @Nullable String groupColumn;

  @Option(label = "COL", help = "A number whose quantile bins are weighted.")
  public @Nullable String covariate;

  @Option(
      label = "N",
      help = "The bins of the covariate. Default: one for every 1,500 tests, from 2 to 40.")
  public @Nullable Integer bins;

  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public WeightedMethod method = WeightedMethod.CROSS;

  @Option(label = "NAME", help = "The groups' shares of nulls: {choices}. Default: {default}.")
  public Pi0 pi0 = Pi0.STOREY;

  @Option(label = "N", help = "For cross: the number of folds. Default: {default}.")
  public int folds = 5;

  @Option(
      label = "COL",
      help =
          "For cross: tests with one value share a fold; none draws a fold for each row. Default:"
              + " the chromosome, else the id, else the row's values.")
  public @Nullable String foldBy;

  @Option(label = "LEVEL", help = "For saddow: the level of the pre-test. Default: {default}.")
  public double beta = 0.01;

  @Option(label = "N", help = "For saddow: the pre-test's null replicates. Default: {default}.")
  public int replicates = 999;

  public boolean hasFolds() {
    return method == WeightedMethod.CROSS;
  }

  @Override
  protected void check(Objections objections) {
    Checks.require(
        (groupColumn == null) != (covariate == null),
        "Say what to weight by, in one way: --group-column COL for labels, or --covariate COL for a"
            + " number.");
    super.check(objections);
    Checks.fraction("--beta", beta);
    Checks.require(
        folds >= 2 && folds <= 100, "--folds is " + folds + ". Give a whole number from 2 to 100.");
    Checks.require(
        replicates + 1.0 >= 1 / beta,
        "--replicates is %s, too few to show a p-value of %s. Give at least 1 / --beta.",
        replicates,
        Wording.plain(beta));
    Checks.require(
        hasFolds() || foldBy == null,
        "--fold-by has no effect on " + method + ". Leave it out, or choose --method cross.");
    Checks.require(covariate != null || bins == null, "--bins is for --covariate. Leave it out.");
    Checks.require(
        bins == null || (bins >= 1 && bins < MAX_GROUPS),
        "--bins is " + bins + ". Give a whole number from 1 to 99,999.");
  }

  /** A copy with the number of bins for so many tests that have a covariate. */
  public WeightedOptions forCovariates(long tests) {
    if (bins != null) return this;
    return with(copy -> copy.bins = (int) Math.max(2, Math.min(40, tests / 1500)));
  }
}
