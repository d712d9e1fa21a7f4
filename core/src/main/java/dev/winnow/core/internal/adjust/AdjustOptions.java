package dev.winnow.core.internal.adjust;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.StudyOptions;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of {@code adjust}. */
public final class AdjustOptions extends StudyOptions<AdjustOptions> {
  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public AdjustMethod method = AdjustMethod.BH;

  @Option(label = "COL", help = "Makes each group of rows a family of its own.")
  public List<String> by = List.of();

  @Option(label = "N", help = "The input is the smallest p-values of N tests.")
  public @Nullable Long totalTests;

  @Option(label = "COL", help = "Weights chosen in advance, for bh, holm and bonferroni.")
  public @Nullable String weightColumn;

  @Option(
      label = "X",
      help =
          "The cut of storey (default 0.5), br (default: the level) or qvalue (default: smoothed).")
  public @Nullable Double lambda;

  @Option(help = "Also writes neg_log10_p_adjusted, as input on a log scale does.")
  public boolean logOutput;

  public boolean hasAdjustedValues() {
    return method != AdjustMethod.BR;
  }

  /** Whether adjusted p-values give the decisions at any level, and not only at that of the run. */
  public boolean adjustsForAnyLevel() {
    return method != AdjustMethod.BKY && !onlyRejected;
  }

  @Override
  public long statedTests() {
    return totalTests == null ? summedTotals : totalTests;
  }

  @Override
  public String remedyForTopHits() {
    return !hasFamilies()
        ? "Pass --total-tests with the number of tests in the whole study."
        : "Give each group's number of tests with --total-tests-column, or run each with --where"
            + " and --total-tests.";
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    if (lambda != null) Checks.fraction("--lambda", lambda);
    Checks.require(
        lambda == null
            || Set.of(AdjustMethod.STOREY, AdjustMethod.QVALUE, AdjustMethod.BR).contains(method),
        "--lambda has no effect on %s. Leave it out, or choose --method storey, qvalue or br.",
        method);
    if (totalTests != null) Checks.atLeast("--total-tests", totalTests, 1);
    Checks.require(
        weightColumn == null
            || Set.of(AdjustMethod.BH, AdjustMethod.HOLM, AdjustMethod.BONFERRONI).contains(method),
        "The method " + method + " takes no weights. Choose --method bh, holm or bonferroni.");
    Checks.require(
        weightColumn == null || (totalTests == null && totalTestsColumn == null),
        "Weights cannot be combined with --total-tests, since the weights of the absent tests are"
            + " unknown. Give every test, or leave the weights out.");
    Checks.require(
        hasAdjustedValues() || !logOutput,
        "The method br has no adjusted p-values. Leave out --log-output.");
    Checks.require(
        totalTests == null || !hasFamilies(),
        "--total-tests cannot be combined with --by or --family trait, since it does not give each"
            + " group's total. Give those with --total-tests-column.");
    Checks.require(
        totalTestsColumn == null || hasFamilies(),
        "--total-tests-column gives the total of each group of --by or --family trait. For one"
            + " family, give --total-tests.");
  }

  private boolean hasFamilies() {
    return !by.isEmpty() || family == TraitFamily.TRAIT;
  }

  @Override
  protected void fillDefaults() {
    if (lambda == null && method == AdjustMethod.STOREY) lambda = NullShare.STOREY_LAMBDA;
    if (lambda == null && method == AdjustMethod.BR) lambda = alpha;
  }
}
