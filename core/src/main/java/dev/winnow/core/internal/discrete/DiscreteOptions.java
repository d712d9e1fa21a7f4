package dev.winnow.core.internal.discrete;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.HypothesisOptions;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of {@code discrete}. */
public final class DiscreteOptions extends HypothesisOptions<DiscreteOptions> {
  @Option(label = "NAME", help = "{choices}. Default: what the other options imply.")
  public @Nullable DiscreteTest test;

  @Option(
      label = "COL",
      help =
          "A,B,C,D for fisher; X,Y for fisher-vs-rest and binomial; X for poisson, or with"
              + " --trials.")
  public List<String> counts = List.of();

  @Option(
      label = "COL",
      help =
          "For binomial: the column of trials, or one number for all rows. For fisher: two, as"
              + " N1,N2.")
  public @Nullable String trials;

  @Option(label = "X", help = "For binomial: the chance of success under the null. Default: 0.5.")
  public @Nullable Double probability;

  @Option(
      label = "estimate|RHO",
      help =
          "For binomial: a beta-binomial null, whose trials have this correlation. Default: none.")
  public @Nullable NumberOrEstimate dispersion;

  @Option(label = "COL", help = "For poisson: the expected counts.")
  public @Nullable String expected;

  @Option(
      label = "COL",
      help = "For custom: the p-values that each test can give, as in 0.02;0.3;1.")
  public @Nullable String supportColumn;

  @Option(label = "SIDE", help = "{choices}. Default: {default}.")
  public Alternative alternative = Alternative.TWO_SIDED;

  @Option(help = "Uses mid-p values, with their true null distributions.")
  public boolean midP;

  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public DiscreteMethod method = DiscreteMethod.AHSU;

  @Option(label = "X", help = "The cut of hbr (default: the level) or plugin-hsu (default 0.5).")
  public @Nullable Double lambda;

  @Option(help = "Also writes the table critical_values.")
  public boolean criticalValues;

  @Option(label = "COL", help = "Makes each group of rows a family of its own.")
  public List<String> by = List.of();

  @Option(help = "Also writes neg_log10_p_value, which keeps its size in any format.")
  public boolean logOutput;

  /** Whether adjusted p-values give the decisions at any level, and not only at that of the run. */
  public boolean adjustsForAnyLevel() {
    return method != DiscreteMethod.HBR;
  }

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        !midP || method != DiscreteMethod.RANDOMIZED_BH,
        "--mid-p cannot be combined with randomized-bh, which draws the share that mid-p fixes at a"
            + " half. Choose one.");
    Checks.require(
        !criticalValues || method != DiscreteMethod.DBL,
        "The critical values of dbl depend on the order of the observed p-values. Leave out"
            + " --critical-values; p_adjusted gives its decisions.");
    Checks.require(
        lambda == null || method == DiscreteMethod.HBR || method == DiscreteMethod.PLUGIN_HSU,
        "--lambda has no effect on %s. Leave it out, or choose --method hbr or plugin-hsu.",
        method);
    if (lambda != null) Checks.fraction("--lambda", lambda);
    if (probability != null) Checks.fraction("--probability", probability);
    Checks.require(
        dispersion == null
            || dispersion.estimated()
            || (dispersion.stated() >= 0 && dispersion.stated() <= DispersionEstimate.GREATEST),
        "--dispersion is %s. Give estimate, or a correlation from 0 to %s.",
        dispersion,
        DispersionEstimate.GREATEST);
    Checks.require(
        dispersion == null || test == null || test == DiscreteTest.BINOMIAL,
        "--dispersion is for --test binomial, and %s has no wider null. Leave it out.",
        test);
  }

  @Override
  protected void fillDefaults() {
    if (lambda == null && method == DiscreteMethod.HBR) lambda = alpha;
    if (lambda == null && method == DiscreteMethod.PLUGIN_HSU) lambda = 0.5;
    if (probability == null && test == DiscreteTest.BINOMIAL) probability = 0.5;
  }

  /** The test that was named, or else the one that the other options imply; null if none does. */
  public @Nullable DiscreteTest impliedTest() {
    if (test != null) return test;
    if (supportColumn != null) return DiscreteTest.CUSTOM;
    if (expected != null) return DiscreteTest.POISSON;
    if (trials != null && counts.size() == 2 && trials.contains(",")) return DiscreteTest.FISHER;
    if (trials != null || probability != null) return DiscreteTest.BINOMIAL;
    if (counts.size() == 4) return DiscreteTest.FISHER;
    return dispersion != null ? DiscreteTest.BINOMIAL : null;
  }

  /**
   * Each column or number of trials. Only Fisher's test has two, so another's column may have a
   * comma in its name.
   */
  public List<String> eachTrials() {
    if (trials == null) return List.of();
    return test == DiscreteTest.FISHER ? List.of(trials.split(",", -1)) : List.of(trials);
  }

  /** A resolved copy for a test on a table, whose columns must be named as that test needs. */
  public DiscreteOptions forTest(DiscreteTest settled) {
    int wanted =
        switch (settled) {
          case FISHER -> trials == null ? 4 : 2;
          case FISHER_VS_REST -> 2;
          case BINOMIAL -> trials == null ? 2 : 1;
          case POISSON -> 1;
          case CUSTOM -> 0;
        };
    String usage =
        switch (settled) {
          case FISHER ->
              "--counts A,B,C,D, or --counts X1,X2 --trials N1,N2 (successes, and totals)";
          case FISHER_VS_REST -> "--counts X,Y";
          case BINOMIAL ->
              "--counts X,Y (successes, failures) or --counts X --trials N, and perhaps"
                  + " --probability";
          case POISSON -> "--counts X --expected COL";
          case CUSTOM -> "--p-column P --support-column S";
        };
    Checks.require(
        counts.size() == wanted
            && (expected != null) == (settled == DiscreteTest.POISSON)
            && (supportColumn != null) == (settled == DiscreteTest.CUSTOM)
            && (settled == DiscreteTest.BINOMIAL || probability == null)
            && (settled == DiscreteTest.BINOMIAL
                || trials == null
                || (settled == DiscreteTest.FISHER && trials.split(",", -1).length == 2))
            && (settled == DiscreteTest.CUSTOM
                ? alternative == Alternative.TWO_SIDED
                : pColumn == null && pScale == null),
        "--test " + settled + " takes " + usage + ". Give those, and no option of another test.");
    DiscreteOptions resolved = with(copy -> copy.test = settled).resolved();
    resolved.checkOnTable();
    return resolved;
  }
}
