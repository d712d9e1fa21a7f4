package dev.winnow.spark.internal.discrete;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.hypotheses.TestsSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code discrete}. */
@Command(
    name = "discrete",
    description = "Runs exact tests on counts, and a procedure that uses their discreteness.")
public final class DiscreteSpec extends TestsSpec {
  @Option(
      names = "--test",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: what the other options imply.")
  public @Nullable DiscreteTest test;

  @Option(
      names = "--counts",
      paramLabel = "COL",
      split = ",",
      description =
          "A,B,C,D for fisher; X,Y for fisher-vs-rest and binomial; X for poisson, or with"
              + " --trials.")
  public List<String> counts = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "COL",
      description = "For binomial: the column of trials, or one number for all rows.")
  public @Nullable String trials;

  @Option(
      names = "--probability",
      paramLabel = "X",
      description = "For binomial: the chance of success under the null. Default: 0.5.")
  public @Nullable Double probability;

  @Option(
      names = "--expected",
      paramLabel = "COL",
      description = "For poisson: the expected counts.")
  public @Nullable String expected;

  @Option(
      names = "--support-column",
      paramLabel = "COL",
      description = "For custom: the p-values that each test can give, as in 0.02;0.3;1.")
  public @Nullable String supportColumn;

  @Option(
      names = "--alternative",
      paramLabel = "SIDE",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public Alternative alternative = Alternative.TWO_SIDED;

  @Option(names = "--mid-p", description = "Uses mid-p values, with their true null distributions.")
  public boolean midP;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public DiscreteMethod method = DiscreteProcedure.DEFAULT_METHOD;

  @Option(
      names = "--lambda",
      paramLabel = "X",
      description = "The cut of hbr (default: the level) or plugin-hsu (default 0.5).")
  public @Nullable Double lambda;

  @Option(names = "--critical-values", description = "Also writes the table critical_values.")
  public boolean criticalValues;

  @Option(
      names = "--by",
      paramLabel = "COL",
      split = ",",
      description = "Makes each group of rows a family of its own.")
  public List<String> by = new ArrayList<>();

  @Option(
      names = "--log-output",
      description = "Also writes neg_log10_p_value, which keeps its size in any format.")
  public boolean logOutput;

  DiscreteProcedure procedure() {
    return procedure(criticalValues);
  }

  DiscreteProcedure procedure(boolean withCriticalValues) {
    return new DiscreteProcedure(method, alpha, midP, lambda, withCriticalValues);
  }

  @Override
  public void check() {
    procedure();
    if (probability != null) Checks.fraction("--probability", probability);
  }

  /** Settles the test, and checks that the options fit it. */
  DiscreteTest settleTest(Table table) {
    Columns columns = table.columns();
    boolean alleles =
        counts.isEmpty()
            && supportColumn == null
            && (test == null || test == DiscreteTest.BINOMIAL)
            && columns.find("refCount") >= 0
            && columns.find("altCount") >= 0;
    if (alleles) counts = List.of("refCount", "altCount");
    DiscreteTest settled =
        test != null
            ? test
            : supportColumn != null
                ? DiscreteTest.CUSTOM
                : expected != null
                    ? DiscreteTest.POISSON
                    : alleles || trials != null || probability != null
                        ? DiscreteTest.BINOMIAL
                        : counts.size() == 4 ? DiscreteTest.FISHER : null;
    if (settled == null) {
      throw new InvalidInputException(
          "Say which test to run on which columns: --test fisher --counts A,B,C,D, or --test"
              + " binomial or fisher-vs-rest with --counts X,Y. The columns are: "
              + columns.list(columns.matching(c -> true))
              + ".");
    }
    String usage =
        "--test "
            + settled
            + " takes "
            + switch (settled) {
              case FISHER -> "--counts A,B,C,D";
              case FISHER_VS_REST -> "--counts X,Y";
              case BINOMIAL ->
                  "--counts X,Y (successes, failures) or --counts X --trials N, and perhaps"
                      + " --probability";
              case POISSON -> "--counts X --expected COL";
              case CUSTOM -> "--p-column P --support-column S";
            };
    Checks.require(
        counts.size()
                == switch (settled) {
                  case FISHER -> 4;
                  case FISHER_VS_REST -> 2;
                  case BINOMIAL -> trials == null ? 2 : 1;
                  case POISSON -> 1;
                  case CUSTOM -> 0;
                }
            && (expected != null) == (settled == DiscreteTest.POISSON)
            && (supportColumn != null) == (settled == DiscreteTest.CUSTOM)
            && (settled == DiscreteTest.BINOMIAL || (trials == null && probability == null))
            && (settled == DiscreteTest.CUSTOM
                ? alternative == Alternative.TWO_SIDED
                : pColumn == null && pScale == null),
        usage + ". Give those, and no option of another test.");
    if (settled == DiscreteTest.BINOMIAL && probability == null)
      probability = ExactTest.DEFAULT_PROBABILITY;
    test = settled;
    return settled;
  }

  @Override
  public Outcome run(Table table) {
    return new DiscreteRun(this, table).run();
  }
}
