package dev.winnow.spark.internal.weighted;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.weighted.Bins;
import dev.winnow.core.internal.weighted.WeightedProcedure;
import dev.winnow.core.weighted.Pi0;
import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.internal.hypotheses.TestsSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code weighted}. */
@Command(
    name = "weighted",
    description = "Controls the false discovery rate with weights learnt from a covariate.")
public final class WeightedSpec extends TestsSpec {
  @Option(
      names = "--group-column",
      paramLabel = "COL",
      description = "Labels whose groups are weighted.")
  public @Nullable String groupColumn;

  @Option(
      names = "--covariate",
      paramLabel = "COL",
      description = "A number whose quantile bins are weighted.")
  public @Nullable String covariate;

  @Option(
      names = "--bins",
      paramLabel = "N",
      description = "The bins of the covariate. Default: one for every 1,500 tests, from 2 to 40.")
  public @Nullable Integer bins;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public WeightedMethod method = WeightedProcedure.DEFAULT_METHOD;

  @Option(
      names = "--pi0",
      paramLabel = "NAME",
      description =
          "The groups' shares of nulls: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public Pi0 pi0 = Pi0.STOREY;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "For cross: the number of folds. Default: ${DEFAULT-VALUE}.")
  public int folds = WeightedProcedure.DEFAULT_FOLDS;

  @Option(
      names = "--fold-by",
      paramLabel = "COL",
      description = "For cross: tests with one value, such as a chromosome, share a fold.")
  public @Nullable String foldBy;

  @Option(
      names = "--beta",
      paramLabel = "LEVEL",
      description = "For saddow: the level of the pre-test. Default: ${DEFAULT-VALUE}.")
  public double beta = WeightedProcedure.DEFAULT_BETA;

  @Option(
      names = "--replicates",
      paramLabel = "N",
      description = "For saddow: the pre-test's null replicates. Default: ${DEFAULT-VALUE}.")
  public int replicates = WeightedProcedure.DEFAULT_REPLICATES;

  WeightedProcedure procedure() {
    return new WeightedProcedure(method, pi0, alpha, folds, beta, replicates, seed);
  }

  @Override
  public void check() {

    Checks.require(
        (groupColumn == null) != (covariate == null),
        "Say what to weight by, in one way: --group-column COL for labels, or --covariate COL for a"
            + " number.");
    procedure().checkUse(foldBy != null, bins != null, covariate != null);
    if (bins != null) Bins.check(bins);
  }

  @Override
  public Outcome run(Table table) {
    return new WeightedRun(this, table).run();
  }
}
