package dev.winnow.core.discrete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.Catalog.CatalogBuilder;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.StepScores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;

/** Every procedure against a literal reading of its definition, on small families. */
class DefinitionsTest {
  /** A family of custom tests, some with equal supports, and its null distribution functions. */
  private static final class Case {
    final int m;
    final boolean mid;
    final double alpha;
    final double[][] supports;
    final double[] ordinary;
    final double[] p;
    final double[] points;

    Case(Random random) {
      m = 1 + random.nextInt(25);
      mid = random.nextInt(3) == 0;
      alpha = 0.02 + 0.3 * random.nextDouble();
      supports = new double[m][];
      ordinary = new double[m];
      p = new double[m];
      double signal = random.nextDouble();
      for (int i = 0; i < m; i++) {
        supports[i] =
            i > 0 && random.nextInt(3) == 0
                ? supports[i - 1]
                : ExactTest.support(
                    random
                        .doubles(1 + random.nextInt(6))
                        .map(u -> u < 0.03 ? 0 : u * u * u)
                        .toArray());
        int place = random.nextDouble() < signal ? 0 : random.nextInt(supports[i].length);
        ordinary[i] = supports[i][place];
        p[i] = point(i, place);
      }
      points =
          IntStream.range(0, m)
              .boxed()
              .flatMapToDouble(
                  i -> IntStream.range(0, supports[i].length).mapToDouble(j -> point(i, j)))
              .sorted()
              .toArray();
    }

    double point(int i, int j) {
      return mid ? (supports[i][j] + (j == 0 ? 0 : supports[i][j - 1])) / 2 : supports[i][j];
    }

    double cdf(int i, double t) {
      return IntStream.range(0, supports[i].length)
          .filter(j -> point(i, j) <= t)
          .mapToDouble(j -> supports[i][j])
          .max()
          .orElse(0);
    }

    /** The sum of the n largest F(t) / (1 − F(cut)). */
    double top(int n, double t, double cut) {
      return IntStream.range(0, m)
          .mapToDouble(i -> cdf(i, t) / (1 - cdf(i, cut)))
          .sorted()
          .skip(m - n)
          .sum();
    }

    double last(DoublePredicate holds) {
      return Arrays.stream(points).filter(holds).max().orElse(0);
    }

    double[] critical(IntToDoubleFunction value) {
      return IntStream.rangeClosed(1, m).mapToDouble(value).toArray();
    }

    Discrete discrete(DiscreteMethod method) {
      return Discrete.withDefaults().method(method).alpha(alpha).midP(mid);
    }

    double[] check(DiscreteMethod method, boolean up, double[] expected) {
      DiscreteDecisions result = discrete(method).criticalValues(true).custom(ordinary, supports);
      assertThat(result.criticalValues()).as(method.toString()).isEqualTo(expected);
      assertRejects(result, p, rejectedUpTo(p, expected, up));
      return expected;
    }
  }

  private static double rejectedUpTo(double[] p, double[] critical, boolean up) {
    double[] sorted = Arrays.stream(p).sorted().toArray();
    double threshold = -1;
    for (int k = 0; k < sorted.length; k++) {
      if (sorted[k] <= critical[k]) threshold = sorted[k];
      else if (!up) break;
    }
    return threshold;
  }

  private static void assertRejects(DiscreteDecisions result, double[] p, double threshold) {
    for (int i = 0; i < p.length; i++)
      assertThat(result.isRejected(i)).isEqualTo(p[i] <= threshold);
    assertThat(result.rejected()).isEqualTo(Arrays.stream(p).filter(x -> x <= threshold).count());
  }

  /** The right-hand side of (3.4.1) or (3.4.2). */
  private static void assertBounded(Case c, double[] tau, boolean up) {
    double first =
        IntStream.range(0, c.m)
            .mapToDouble(
                i ->
                    IntStream.range(0, c.m)
                        .mapToDouble(k -> c.cdf(i, tau[k]) / (k + 1))
                        .max()
                        .orElseThrow())
            .sum();
    double second =
        IntStream.range(0, c.m)
            .mapToDouble(k -> c.top(c.m - k, tau[k], up ? tau[c.m - 1] : tau[k]) / (k + 1))
            .max()
            .orElseThrow();
    assertThat(Math.min(first, second)).isLessThanOrEqualTo(c.alpha * (1 + 1e-14));
  }

  @Tag("slow")
  @Property(tries = 80, seed = "1")
  void heterogeneousProceduresMeetTheirDefinitionsAndTheorem341(@ForAll Random random) {
    Case c = new Case(random);
    int m = c.m;
    double a = c.alpha;
    double last = c.last(t -> c.top(m, t, t) <= a * m);
    double harmonic = StepScores.harmonic(m);
    assertBounded(
        c,
        c.check(
            DiscreteMethod.HSU,
            true,
            c.critical(k -> c.last(t -> t <= last && c.top(m, t, last) <= a * k))),
        true);
    assertBounded(
        c,
        c.check(
            DiscreteMethod.AHSU,
            true,
            c.critical(k -> c.last(t -> t <= last && c.top(m - k + 1, t, last) <= a * k))),
        true);
    assertBounded(
        c,
        c.check(DiscreteMethod.HSD, false, c.critical(k -> c.last(t -> c.top(m, t, t) <= a * k))),
        false);
    assertBounded(
        c,
        c.check(
            DiscreteMethod.AHSD,
            false,
            c.critical(k -> c.last(t -> c.top(m - k + 1, t, t) <= a * k))),
        false);
    assertBounded(
        c,
        c.check(
            DiscreteMethod.HBR,
            true,
            c.critical(
                k ->
                    c.last(t -> c.top(1, t, 0) <= a && c.top(m - k + 1, t, 0) <= a * k * (1 - a)))),
        true);
    c.check(DiscreteMethod.HEYSE, true, c.critical(k -> c.last(t -> c.top(m, t, 0) <= a * k)));
    c.check(
        DiscreteMethod.DBY, true, c.critical(k -> c.last(t -> c.top(m, t, 0) <= a * k / harmonic)));
    int nulls = (int) Math.min(m, 2 * (1 + Arrays.stream(c.p).filter(p -> p > 0.5).count()));
    double plugInLast = c.last(t -> c.top(nulls, t, t) <= a * m);
    c.check(
        DiscreteMethod.PLUGIN_HSU,
        true,
        c.critical(k -> c.last(t -> t <= plugInLast && c.top(nulls, t, plugInLast) <= a * k)));
  }

  @Property(tries = 300, seed = "2")
  void rescaledBhTakesTheHighestLevel(@ForAll Random random) {
    Case c = new Case(random);
    DoubleUnaryOperator psi =
        level ->
            Math.min(
                c.mid ? 9 : level,
                IntStream.rangeClosed(1, c.m)
                    .mapToDouble(k -> c.top(c.m, level * k / c.m, level) / k)
                    .max()
                    .orElseThrow());
    DiscreteDecisions result =
        c.discrete(DiscreteMethod.RBH).criticalValues(true).custom(c.ordinary, c.supports);
    double[] tau = result.criticalValues();
    assertThat(psi.applyAsDouble(tau[c.m - 1])).isLessThanOrEqualTo(c.alpha * (1 + 1e-14));
    assertThat(psi.applyAsDouble(tau[c.m - 1] * (1 + 1e-9))).isGreaterThan(c.alpha);
    assertBounded(c, tau, true);
    assertRejects(result, c.p, rejectedUpTo(c.p, tau, true));
  }

  @Property(tries = 300, seed = "3")
  void taroneGilbertAndBenjaminiLiuMeetTheirDefinitions(@ForAll Random random) {
    Case c = new Case(random);
    IntFunction<int[]> reachable =
        k -> IntStream.range(0, c.m).filter(i -> c.supports[i][0] <= c.alpha / k).toArray();
    int least =
        IntStream.rangeClosed(1, c.m)
            .filter(k -> reachable.apply(k).length <= k)
            .findFirst()
            .orElseThrow();
    assertRejects(
        c.discrete(DiscreteMethod.TARONE).custom(c.ordinary, c.supports),
        c.ordinary,
        c.alpha / least);

    int[] kept = reachable.apply(least);
    double threshold =
        rejectedUpTo(
            KeySort.gather(c.ordinary, kept), c.critical(k -> c.alpha * k / kept.length), true);
    double[] eligible =
        IntStream.range(0, c.m)
            .mapToDouble(i -> Arrays.binarySearch(kept, i) >= 0 ? c.ordinary[i] : 2)
            .toArray();
    assertRejects(
        c.discrete(DiscreteMethod.GILBERT).custom(c.ordinary, c.supports), eligible, threshold);

    int[] order = KeySort.order(c.p);
    double[] adjusted = new double[c.m];
    double greatest = 0;
    for (int k = 0; k < c.m; k++) {
      double t = c.p[order[k]];
      double none = Arrays.stream(order, k, c.m).mapToDouble(i -> Math.log1p(-c.cdf(i, t))).sum();
      greatest = Math.max(greatest, -Math.expm1(none) * (c.m - k) / c.m);
      adjusted[order[k]] = greatest;
    }
    Reference.assertClose(
        c.discrete(DiscreteMethod.DBL).custom(c.ordinary, c.supports).adjustedPValues(),
        adjusted,
        1e-12);
  }

  @Property(tries = 250, seed = "4")
  void verdictsDoNotDependOnTheWindows(
      @ForAll Random random, @ForAll DiscreteMethod method, @ForAll Alternative alternative) {
    ExactTest model =
        new ExactTest(DiscreteTest.FISHER, alternative, 0.5, 0, ExactTest.Supports.NONE);
    CatalogBuilder builder = new CatalogBuilder();

    List<CountTable> tables = new ArrayList<>();
    for (int i = random.nextInt(60); i >= 0; i--) {
      CountTable table = new CountTable();
      table.setFisher(
          random.nextInt(12), 1 + random.nextInt(12), random.nextInt(12), random.nextInt(12));
      builder.add(table);
      tables.add(table);
    }
    Catalog catalog = builder.build(model);
    List<Integer> cells = tables.stream().map(t -> catalog.cell(catalog.margin(t), t)).toList();
    Partitioned<Catalog> nulls = Partitioned.of(List.of(catalog));
    DiscreteProcedure procedure =
        new DiscreteProcedure(
            new DiscreteOptions()
                .with(
                    copy -> {
                      copy.method = method;
                      copy.alpha = 0.13;
                      copy.midP = method != DiscreteMethod.RANDOMIZED_BH && random.nextBoolean();
                      copy.criticalValues = method != DiscreteMethod.DBL;
                    }));
    Verdict whole = procedure.decide(nulls, model, 1_000_000);
    Verdict cut = procedure.decide(nulls, model, 1 + random.nextInt(20));
    assertThat(List.of(cut.rejected, cut.threshold, cut.rejectedByBh))
        .isEqualTo(List.of(whole.rejected, whole.threshold, whole.rejectedByBh));
    for (int cell = 0; whole.adjusted != null && cell < cells.size(); cell++) {
      double key = catalog.key(cells.get(cell), procedure.mid);
      assertThat(cut.adjusted.at(key)).isEqualTo(whole.adjusted.at(key));
    }
    for (long k = 1; whole.criticalValues != null && k <= whole.criticalValues.size; k++)
      assertThat(cut.criticalValues.at(k)).isEqualTo(whole.criticalValues.at(k));
  }

  @Test
  void gilbertRejectsWhatTaroneDoesOnTheBoundary() {
    // The first table has p = 1/220, which is 0.05/11.
    IntFunction<int[]> column =
        first -> IntStream.range(0, 11).map(i -> i == 0 ? first : 3 - first).toArray();
    int[] d = IntStream.range(0, 11).map(i -> i == 0 ? 9 : 6).toArray();
    for (DiscreteMethod method : List.of(DiscreteMethod.TARONE, DiscreteMethod.GILBERT)) {
      assertThat(
              Discrete.withDefaults()
                  .method(method)
                  .alternative(Alternative.GREATER)
                  .fisher(column.apply(3), column.apply(0), column.apply(0), d)
                  .rejected())
          .isEqualTo(1);
    }
  }

  @Test
  void randomizedPValuesAreUniformAndSeeded() {
    Random random = new Random(5);
    int[] trials = random.ints(20_000, 1, 4).toArray();
    int[] successes =
        Arrays.stream(trials).map(n -> Integer.bitCount(random.nextInt(1 << n))).toArray();
    Discrete randomized = Discrete.withDefaults().method(DiscreteMethod.RANDOMIZED_BH);
    DiscreteDecisions result = randomized.binomial(successes, trials, 0.5);
    double[] sorted = KeySort.sorted(result.pValues());
    // The 99.9% point of Kolmogorov's distance.
    for (int i = 0; i < sorted.length; i++)
      assertThat(sorted[i])
          .isCloseTo((i + 0.5) / sorted.length, within(1.95 / Math.sqrt(sorted.length)));
    assertThat(result.adjustedPValues())
        .isEqualTo(Adjust.withDefaults().run(result.pValues()).adjustedPValues());
    assertThat(randomized.binomial(successes, trials, 0.5).pValues()).isEqualTo(result.pValues());
    assertThat(randomized.seed(2).binomial(successes, trials, 0.5).pValues())
        .isNotEqualTo(result.pValues());
  }
}
