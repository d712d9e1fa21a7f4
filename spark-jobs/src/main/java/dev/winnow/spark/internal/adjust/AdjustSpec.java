package dev.winnow.spark.internal.adjust;

import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.hypotheses.TestsSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code adjust}. */
@Command(name = "adjust", description = "Adjusts p-values for multiple testing, exactly.")
public final class AdjustSpec extends TestsSpec {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public AdjustMethod method = AdjustProcedure.DEFAULT_METHOD;

  @Option(
      names = "--by",
      paramLabel = "COL",
      split = ",",
      description = "Makes each group of rows a family of its own.")
  public List<String> by = new ArrayList<>();

  @Option(
      names = "--total-tests",
      paramLabel = "N",
      description = "The input is the smallest p-values of N tests.")
  public @Nullable Long totalTests;

  @Option(
      names = "--weight-column",
      paramLabel = "COL",
      description = "Weights chosen in advance, for bh, holm and bonferroni.")
  public @Nullable String weightColumn;

  @Option(
      names = "--lambda",
      paramLabel = "X",
      description =
          "The cut of storey (default 0.5), br (default: the level) or qvalue (default: smoothed).")
  public @Nullable Double lambda;

  @Option(
      names = "--log-output",
      description = "Also writes neg_log10_p_adjusted, as input on a log scale does.")
  public boolean logOutput;

  AdjustProcedure procedure() {
    return new AdjustProcedure(method, alpha, lambda, totalTests, weightColumn != null);
  }

  @Override
  public void check() {
    Checks.require(
        procedure().hasAdjustedValues() || !logOutput,
        "The method br has no adjusted p-values. Leave out --log-output.");
    Checks.require(
        totalTests == null || by.isEmpty(),
        "--total-tests cannot be combined with --by, since it does not give each group's total. Run"
            + " once for each group, with --where.");
  }

  @Override
  public Outcome run(Table table) {
    return new AdjustRun(this, table).run();
  }
}
