package dev.winnow.core.adjust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.Reference;
import dev.winnow.core.Samples;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.GivenWeights;
import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.pvalue.StepScores;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AdjustTest {
  private static final Adjust BH = Adjust.withDefaults();

  @Property(tries = 300, seed = "1")
  void stepwiseMethodsFollowTheirCriticalValues(@ForAll long seed) {
    Random random = new Random(seed);
    int m = 1 + random.nextInt(40);
    double[] p = Samples.pValues(random, m);
    double a = 0.01 + 0.3 * random.nextDouble();
    double lambda = 0.05 + 0.9 * random.nextDouble();
    double m0 = (1 + Arrays.stream(p).filter(x -> x > lambda).count()) / (1 - lambda);
    double harmonic = IntStream.rangeClosed(1, m).mapToDouble(k -> 1.0 / k).sum();
    Adjust adjust = BH.alpha(a);
    check(adjust, p, true, k -> a * k / m);
    check(adjust.method(AdjustMethod.BY), p, true, k -> a * k / m / harmonic);
    check(adjust.method(AdjustMethod.STOREY).lambda(lambda), p, true, k -> a * k / m0);
    check(adjust.method(AdjustMethod.HOCHBERG), p, true, k -> a / (m - k + 1));
    check(
        adjust.method(AdjustMethod.BR).lambda(lambda),
        p,
        true,
        k -> Math.min(lambda, (1 - lambda) * a * k / (m - k + 1)));
    check(adjust.method(AdjustMethod.HOLM), p, false, k -> a / (m - k + 1));
    check(adjust.method(AdjustMethod.GBS), p, false, k -> a * k / (m + 1 - k * (1 - a)));
    check(
        adjust.method(AdjustMethod.BL),
        p,
        false,
        k -> 1 - Math.pow(1 - Math.min(1, a * m / (m - k + 1)), 1.0 / (m - k + 1)));
  }

  private static void check(Adjust adjust, double[] p, boolean up, IntToDoubleFunction critical) {
    double[] sorted = Arrays.stream(p).sorted().toArray();
    int count = 0;
    for (int k = 1; k <= p.length; k++) {
      if (sorted[k - 1] <= critical.applyAsDouble(k)) count = k;
      else if (!up) break;
    }
    Adjustment result = adjust.run(p);
    assertThat(result.rejected()).isEqualTo(count);
    assertThat(result.threshold()).isEqualTo(count == 0 ? 0 : sorted[count - 1]);
  }

  @Property(tries = 500, seed = "2")
  void hommelAndWeightedHolmAreClosedTests(@ForAll long seed) {
    Random random = new Random(seed);
    int m = 1 + random.nextInt(9);
    double[] p = Samples.pValues(random, m);
    double[] w = random.doubles(m, 0.1, 5).toArray();
    double[] hommel = new double[m];
    double[] holm = new double[m];
    for (int subset = 1; subset < 1 << m; subset++) {
      int[] members = BitSet.valueOf(new long[] {subset}).stream().toArray();
      double[] sorted = Arrays.stream(members).mapToDouble(i -> p[i]).sorted().toArray();
      double simes =
          IntStream.range(0, sorted.length)
              .mapToDouble(k -> sorted[k] * sorted.length / (k + 1))
              .min()
              .orElseThrow();
      double total = Arrays.stream(members).mapToDouble(i -> w[i]).sum();
      double bonferroni =
          Arrays.stream(members).mapToDouble(i -> p[i] * total / w[i]).min().orElseThrow();
      for (int i : members) {
        hommel[i] = Math.max(hommel[i], simes);
        holm[i] = Math.max(holm[i], Math.min(1, bonferroni));
      }
    }
    Reference.assertClose(BH.method(AdjustMethod.HOMMEL).run(p).adjustedPValues(), hommel, 1e-12);
    Reference.assertClose(BH.method(AdjustMethod.HOLM).run(p, w).adjustedPValues(), holm, 1e-12);
  }

  @Test
  void weightsCountRelativeToTheirMean() {
    double[] p = {0.03, 0.02, 0.001, 0, Double.NaN};
    double[] w = {30, 10, 0, 0, Double.NaN};
    Adjustment bh = BH.run(p, w);
    Reference.assertClose(
        bh.adjustedPValues(), new double[] {0.02, 0.08 / 3, 1, 0, Double.NaN}, 1e-14);
    assertThat(bh.threshold()).isCloseTo(0.02, within(1e-15));
    Reference.assertClose(
        BH.method(AdjustMethod.BONFERRONI).run(p, w).adjustedPValues(),
        new double[] {0.04, 0.08, 1, 0, Double.NaN},
        1e-14);
    Reference.assertClose(
        BH.method(AdjustMethod.HOLM).run(p, w).adjustedPValues(),
        new double[] {0.04, 0.04, 1, 0, Double.NaN},
        1e-14);
  }

  @Property(tries = 300, seed = "3")
  void absentTestsCountAsOne(@ForAll long seed, @ForAll AdjustMethod method) {
    Random random = new Random(seed);
    double[] p = Samples.pValues(random, 1 + random.nextInt(50));
    double[] padded = Arrays.copyOf(p, p.length + random.nextInt(100));
    Arrays.fill(padded, p.length, padded.length, 1);
    Adjustment top = BH.method(method).totalTests(padded.length).run(p);
    Adjustment whole = BH.method(method).run(padded);
    assertThat(top.rejected())
        .isEqualTo(IntStream.range(0, p.length).filter(whole::isRejected).count());
    if (method != AdjustMethod.BR) {
      Reference.assertClose(
          top.adjustedPValues(), Arrays.copyOf(whole.adjustedPValues(), p.length), 1e-13);
    }
  }

  @Test
  void countsTestsIn64Bits() {
    double[] p = {1e-15, 1e-12};
    Reference.assertClose(
        BH.totalTests(5_000_000_000L).run(p).adjustedPValues(), new double[] {5e-6, 2.5e-3}, 1e-14);
    assertThat(StepScores.harmonic(10_001))
        .isCloseTo(StepScores.harmonic(10_000) + 1.0 / 10_001, within(4e-15));
  }

  /**
   * Far in the tail every method is homogeneous: 10^-1000 times p gives 10^-1000 times the result.
   */
  @Property(tries = 200, seed = "4")
  void tinyValuesKeepTheirSize(@ForAll long seed, @ForAll AdjustMethod method) {
    if (method == AdjustMethod.BR) return;
    double[] logs = new Random(seed).doubles(30, 100, 102).toArray();
    Adjust adjust = BH.method(method).pScale(PScale.NEGLOG10);
    double[] expected =
        Arrays.stream(adjust.run(logs).negLog10AdjustedPValues()).map(x -> x + 1000).toArray();
    Reference.assertClose(
        adjust.run(Arrays.stream(logs).map(x -> x + 1000).toArray()).negLog10AdjustedPValues(),
        expected,
        1e-13);
  }

  @Property(tries = 1000, seed = "5")
  void resultsDoNotDependOnWhereRunsAreCut(@ForAll long seed, @ForAll AdjustMethod method) {
    Random random = new Random(seed);
    double[] keys = PKey.of(Samples.pValues(random, 1 + random.nextInt(200)), PScale.P);
    boolean weighted =
        random.nextBoolean() && Set.of(AdjustMethod.BH, AdjustMethod.HOLM).contains(method);
    double[] weights = random.doubles(keys.length, 0.1, 3).toArray();
    AdjustProcedure procedure =
        new AdjustProcedure(
            new AdjustOptions()
                .with(
                    copy -> {
                      copy.method = method;
                      copy.alpha = 0.1;
                    }));
    SortedRun plain = SortedRun.sort(keys);
    SortedRun whole = weighted ? SortedRun.sort(GivenWeights.keys(keys, weights), weights) : plain;
    SortedRun[] runs = Samples.cut(whole, random);
    FamilyDecision expected =
        procedure.decide(Ranking.of(plain), weighted ? Ranking.of(whole) : null);
    FamilyDecision actual =
        procedure.decide(
            weighted ? Ranking.of(plain) : Ranking.of(runs), weighted ? Ranking.of(runs) : null);
    assertThat(actual.fit())
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(expected.fit());
    for (SortedRun run : runs) {
      assertThat(Arrays.stream(run.keys).map(actual.curve().apply(run)::at).toArray())
          .isEqualTo(Arrays.stream(run.keys).map(expected.curve().apply(whole)::at).toArray());
    }
  }

  @Property(tries = 6, seed = "6")
  void aLongArrayGivesWhatOneRunDoes(@ForAll Random random, @ForAll AdjustMethod method) {
    double[] p = Samples.pValues(random, 600_000);
    p[7] = Double.NaN;
    double[] keys = PKey.of(p, PScale.P);
    SortedRun whole = SortedRun.sort(keys);
    FamilyDecision expected =
        new AdjustProcedure(new AdjustOptions().with(copy -> copy.method = method))
            .decide(Ranking.of(whole), null);
    Curve curve = expected.curve().apply(whole);
    Adjustment actual = BH.method(method).run(p);
    assertThat(actual.rejected()).isEqualTo(expected.fit().rejected);
    if (method == AdjustMethod.BR) return;
    assertThat(actual.adjustedPValues())
        .isEqualTo(
            Arrays.stream(keys)
                .map(key -> Double.isNaN(key) ? key : PKey.toDouble(curve.at(key)))
                .toArray());
  }

  @Test
  void everyScaleGivesTheSameAnswer() {
    double[] z = {0.3, -4.2, 2.5, Double.NaN};
    double[] p = {0.7641771556220948, 2.669149803181269e-5, 0.01241933065155227, Double.NaN};
    double[] expected = BH.run(p).adjustedPValues();
    Map.of(
            PScale.Z,
            z,
            PScale.LN,
            Arrays.stream(p).map(Math::log).toArray(),
            PScale.LOG10,
            Arrays.stream(p).map(Math::log10).toArray(),
            PScale.NEGLOG10,
            Arrays.stream(p).map(x -> -Math.log10(x)).toArray())
        .forEach(
            (scale, values) ->
                Reference.assertClose(
                    BH.pScale(scale).run(values).adjustedPValues(), expected, 1e-12));
  }

  @Test
  void lambdaGcIsTheMedianChiSquareOverItsNullValue() {
    assertThat(BH.pScale(PScale.Z).run(new double[] {0.1, 1, -2, 3}).lambdaGc().orElseThrow())
        .isCloseTo(2.5 / 0.4549364231195724, within(1e-12));
    assertThat(BH.totalTests(100).run(new double[] {0.001, 0.002}).lambdaGc()).isEmpty();
  }

  @Test
  void refusesWhatItCannotAnswer() {
    double[] p = {0.5};
    assertThatThrownBy(() -> BH.run(new double[] {0.1, 7.31}))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("index 1", "7.31", "neglog10");
    assertThatThrownBy(() -> BH.run(new double[] {Double.NaN})).hasMessageContaining("no tests");
    assertThatThrownBy(() -> BH.alpha(5).run(p)).hasMessageContaining("--alpha is 5");
    assertThatThrownBy(() -> BH.lambda(0.5).run(p)).hasMessageContaining("no effect");
    assertThatThrownBy(() -> BH.totalTests(1).run(new double[2])).hasMessageContaining("2 tests");
    assertThatThrownBy(() -> BH.run(p, new double[] {-1}))
        .hasMessageContaining("weight at index 0");
    assertThatThrownBy(() -> BH.run(p, new double[] {0})).hasMessageContaining("Every weight is 0");
    assertThatThrownBy(() -> BH.method(AdjustMethod.BY).run(p, p))
        .hasMessageContaining("takes no weights");
    assertThatThrownBy(() -> BH.method(AdjustMethod.BR).run(p).adjustedPValues())
        .isInstanceOf(IllegalStateException.class);
  }
}
