package dev.winnow.core.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.discrete.DiscreteDecisions.TableSource;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.RestTotals;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.PKey;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Exact tests on counts, with a procedure that uses their discreteness.
 *
 * <pre>{@code
 * DiscreteDecisions result = Discrete.withDefaults().fisher(a, b, c, d);
 * }</pre>
 *
 * <p>BH compares the k-th smallest of m p-values with the largest t for which m·t ≤ αk. A discrete
 * procedure puts the null distributions F<sub>i</sub>(t) ≤ t of the p-values in the place of t, so
 * that a test which cannot reach t costs nothing. {@link DiscreteMethod} names the procedures.
 *
 * <p>Each array has one entry for each test. P-values agree with R's {@code fisher.test}, {@code
 * binom.test} and {@code poisson.test}: a two-sided one sums the outcomes that are no likelier than
 * the observed, within a relative 1e-7. Unlike in R, a table without observations is missing, and
 * does not count as a test. Support points that agree to 1e-11 are one point.
 *
 * <p>Time is O(S log S) for up to some millions of support points S over the distinct margins.
 * Beyond that, supports are built again for each two million points, and the Spark job is the
 * faster. Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Discrete {
  private final DiscreteOptions options;

  private Discrete(DiscreteOptions options) {
    this.options = options;
  }

  /** Two-sided tests and AHSU at level 0.05. */
  public static Discrete withDefaults() {
    return new Discrete(new DiscreteOptions());
  }

  /** The procedure; AHSU by default. */
  public Discrete method(DiscreteMethod value) {
    return with(copy -> copy.method = requireNonNull(value));
  }

  /** The side of the tests; both by default. Custom p-values have their own. */
  public Discrete alternative(Alternative value) {
    return with(copy -> copy.alternative = requireNonNull(value));
  }

  /**
   * For the binomial test: a beta-binomial null, whose trials have this correlation ρ; none by
   * default.
   */
  public Discrete dispersion(double rho) {
    return with(copy -> copy.dispersion = NumberOrEstimate.of(rho));
  }

  /** A beta-binomial null whose ρ is estimated from all tests, with clear signals set aside. */
  public Discrete estimateDispersion() {
    return with(copy -> copy.dispersion = NumberOrEstimate.ESTIMATE);
  }

  /** The error level; 0.05 by default. */
  public Discrete alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Discrete strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Discrete accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The seed of {@code RANDOMIZED_BH}; 1 by default. */
  public Discrete seed(long value) {
    return with(copy -> copy.seed = value);
  }

  /** The λ of {@code HBR} (default α) or of the estimate in {@code PLUGIN_HSU} (default 0.5). */
  public Discrete lambda(double value) {
    return with(copy -> copy.lambda = value);
  }

  /** Whether to use mid-p values, with their true null distributions; no by default. */
  public Discrete midP(boolean value) {
    return with(copy -> copy.midP = value);
  }

  /** Whether to work out every critical value; no by default. */
  public Discrete criticalValues(boolean value) {
    return with(copy -> copy.criticalValues = value);
  }

  /** Fisher's exact test of the tables with rows (a, b) and (c, d). */
  public DiscreteDecisions fisher(int[] a, int[] b, int[] c, int[] d) {
    requireCounts(a, b, c, d);
    return run(
        DiscreteTest.FISHER, a.length, (i, table) -> table.setFisher(a[i], b[i], c[i], d[i]));
  }

  /** Fisher's exact test of x1 successes in n1 trials against x2 in n2. */
  public DiscreteDecisions fisherOfTotals(int[] x1, int[] n1, int[] x2, int[] n2) {
    requireCounts(x1, n1, x2, n2);
    return run(
        DiscreteTest.FISHER,
        x1.length,
        (i, table) -> table.setFisherOfTotals(x1[i], n1[i], x2[i], n2[i]));
  }

  /** Fisher's exact test of each row (x, y) against the column totals less that row. */
  public DiscreteDecisions fisherVsRest(int[] x, int[] y) {
    requireCounts(x, y);
    TableSource rows = (i, table) -> table.setBinomial(x[i], (double) x[i] + y[i]);
    RestTotals totals = new RestTotals(1);
    CountTable row = new CountTable();
    for (int i = 0; i < x.length; i++) {
      rows.get(i, row);
      totals.add(row, 0);
    }
    return run(
        DiscreteTest.FISHER_VS_REST,
        x.length,
        (i, table) -> {
          rows.get(i, table);
          totals.complete(table, 0);
        });
  }

  /** The binomial test of a probability of success. */
  public DiscreteDecisions binomial(int[] successes, int[] trials, double probability) {
    requireCounts(successes, trials);
    return with(copy -> copy.probability = probability)
        .run(
            DiscreteTest.BINOMIAL,
            trials.length,
            (i, table) -> table.setBinomial(successes[i], trials[i]));
  }

  /** The Poisson test of counts against their expectations. */
  public DiscreteDecisions poisson(int[] counts, double[] expected) {
    requireCounts(counts);
    Checks.sameLength("expected counts", expected.length, counts.length);
    return run(
        DiscreteTest.POISSON,
        counts.length,
        (i, table) -> table.setPoisson(counts[i], expected[i]));
  }

  /**
   * P-values from any discrete test, each with the values that it can take under the null. One that
   * is off its support moves to the nearest point; see {@link DiscreteDecisions#moved}. NaN is
   * missing.
   */
  public DiscreteDecisions custom(double[] pValues, double[][] supports) {
    Checks.sameLength("supports", supports.length, pValues.length);
    double[] keys = PKey.of(pValues, PScale.P);
    List<double[]> distinct = new ArrayList<>();
    Map<DoubleArrayList, Integer> numbers = new HashMap<>();
    BitSet moved = new BitSet();
    return run(
        DiscreteTest.CUSTOM,
        distinct::get,
        moved,
        keys.length,
        (i, table) -> {
          table.clear();
          if (Double.isNaN(keys[i])) return;
          int number =
              numbers.computeIfAbsent(
                  DoubleArrayList.wrap(supports[i]),
                  points -> {
                    distinct.add(ExactTest.support(points.elements()));
                    return distinct.size() - 1;
                  });
          moved.set(i, table.setCustom(pValues[i], distinct.get(number), number));
        });
  }

  private static void requireCounts(int[]... columns) {
    for (int[] column : columns) {
      Checks.sameLength("counts in another array", column.length, columns[0].length);
      for (int i = 0; i < column.length; i++) {
        if (column[i] < 0)
          throw new InvalidInputException(
              "A count at index " + i + " is " + column[i] + ". " + CountTable.COUNT_REMEDY);
      }
    }
  }

  private DiscreteDecisions run(DiscreteTest test, int size, TableSource tables) {
    return run(test, ExactTest.Supports.NONE, new BitSet(), size, tables);
  }

  private DiscreteDecisions run(
      DiscreteTest test, ExactTest.Supports supports, BitSet moved, int size, TableSource tables) {
    return OptionNames.inJava(
        Discrete.class,
        () -> {
          DiscreteOptions settled = options.with(copy -> copy.test = test);
          settled.checkOnArrays();
          return new DiscreteDecisions(settled, supports, size, tables, moved);
        });
  }

  private Discrete with(Consumer<DiscreteOptions> change) {
    return new Discrete(options.with(change));
  }
}
