package dev.winnow.core.permute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.Alternative;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PermuteTest {
  private static final double[] GROUPS = {0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0};

  /** Features with a common factor and ties, of which a third have signal. */
  private static double[][] samples(Random random, double[] design, int features) {
    return Arrays.stream(design)
        .mapToObj(
            value -> {
              double factor = random.nextGaussian();
              return IntStream.range(0, features)
                  .mapToDouble(
                      f ->
                          Math.rint(
                                  8
                                      * (factor
                                          + random.nextGaussian()
                                          + (f % 3 == 0 ? 7 * value : 0)))
                              / 8)
                  .toArray();
            })
        .toArray(double[][]::new);
  }

  /** The rule as it is written, on a whole matrix of p-values. */
  private static double lambda(
      double[] p, double[][] nulls, BoundTemplate template, int size, int rank) {
    int m = p.length;
    DoubleBinaryOperator score =
        (k, value) ->
            template == BoundTemplate.LINEAR
                ? value * (m / k)
                : RegularizedBeta.value(value, k, m + 1 - k);
    double lambda = 0;
    for (int step = 0; step <= 10; step++) {
      double known = lambda;
      int[] left =
          IntStream.range(0, m).filter(i -> score.applyAsDouble(1, p[i]) >= known).toArray();
      if (left.length == 0) break;
      lambda =
          Stream.of(nulls)
              .map(
                  own ->
                      Arrays.stream(left).mapToDouble(i -> own[i]).sorted().limit(size).toArray())
              .mapToDouble(
                  own ->
                      IntStream.range(0, own.length)
                          .mapToDouble(k -> score.applyAsDouble(k + 1, own[k]))
                          .min()
                          .orElseThrow())
              .sorted()
              .toArray()[rank - 1];
    }
    return lambda;
  }

  private static double[] maxT(double[] scores, double[][] nulls) {
    Integer[] order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -scores[i]))
            .toArray(Integer[]::new);
    double[] adjusted = new double[scores.length];
    double most = 0;
    for (int j = 0; j < order.length; j++) {
      double own = scores[order[j]];
      List<Integer> weaker = List.of(order).subList(j, order.length);
      most =
          Math.max(
              most,
              (1.0
                      + Stream.of(nulls)
                          .filter(
                              row ->
                                  weaker.stream()
                                      .anyMatch(i -> row[i] >= own - 1e-10 * Math.abs(own)))
                          .count())
                  / (nulls.length + 1));
      adjusted[order[j]] = most;
    }
    return adjusted;
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"WELCH", "STUDENT", "WILCOXON", "PEARSON"})
  void theShortCutsGiveWhatEveryPValueGives(PermuteStatistic statistic) {
    Random random = new Random(1);
    double[][] samples = samples(random, GROUPS, 90);
    double[][] designs =
        Stream.generate(
                () -> {
                  List<Double> values = new ArrayList<>(Arrays.stream(GROUPS).boxed().toList());
                  Collections.shuffle(values, random);
                  return values.stream().mapToDouble(value -> value).toArray();
                })
            .limit(39)
            .toArray(double[][]::new);
    for (Alternative alternative : Alternative.values()) {
      Permute permute =
          Permute.withDefaults()
              .statistic(statistic)
              .alternative(alternative)
              .designs(designs)
              .alpha(0.1);
      List<PermutedTests> shuffled =
          Stream.of(designs).map(design -> permute.run(samples, design)).toList();
      double[][] nulls = shuffled.stream().map(PermutedTests::pValues).toArray(double[][]::new);
      for (BoundTemplate template : BoundTemplate.values()) {
        for (int size : new int[] {1, 12, 90}) {
          PermutedTests found = permute.template(template).kMax(size).run(samples, GROUPS);
          assertThat(found.lambda() / lambda(found.pValues(), nulls, template, size, 4))
              .isCloseTo(1, within(1e-12));
        }
      }
      // Only Welch's p-values are not in the order of the scores.
      Function<PermutedTests, double[]> scores =
          own ->
              statistic != PermuteStatistic.WELCH
                  ? Arrays.stream(own.pValues()).map(p -> -p).toArray()
                  : Arrays.stream(own.statistics())
                      .map(
                          t ->
                              alternative == Alternative.TWO_SIDED
                                  ? Math.abs(t)
                                  : alternative == Alternative.LESS ? -t : t)
                      .toArray();
      PermutedTests found = permute.run(samples, GROUPS);
      assertThat(found.adjustedPValues())
          .isEqualTo(
              maxT(scores.apply(found), shuffled.stream().map(scores).toArray(double[][]::new)));
    }
  }

  /** Conservative nulls put λ beyond the p-values that are kept at first. */
  @ParameterizedTest
  @CsvSource({"LINEAR, 5, 0", "BETA, 5, 0", "LINEAR, 2, 0.3", "BETA, 300, 0"})
  void nullColumnsFollowTheDefinition(BoundTemplate template, int size, double floor) {
    Random random = new Random(size);
    double[] p = random.doubles(300).map(u -> Math.pow(u, u < 0.5 ? 9 : 1)).toArray();
    double[][] nulls =
        Stream.generate(
                () ->
                    random
                        .doubles(300)
                        .map(u -> Math.ceil(5000 * (floor + (1 - floor) * u)) / 5000)
                        .toArray())
            .limit(59)
            .toArray(double[][]::new);
    PermutedTests found = Permute.withDefaults().template(template).kMax(size).runOnNulls(p, nulls);
    assertThat(found.lambda() / lambda(p, nulls, template, size, 3)).isCloseTo(1, within(1e-12));
    assertThat(found.adjustedPValues())
        .isEqualTo(
            maxT(
                Arrays.stream(p).map(value -> -value).toArray(),
                Stream.of(nulls)
                    .map(row -> Arrays.stream(row).map(value -> -value).toArray())
                    .toArray(double[][]::new)));
  }

  @Test
  void strataKeepABatchFromPassingForSignal() {
    Random random = new Random(1);
    int[] batches = IntStream.range(0, 40).map(s -> s / 20).toArray();
    double[] design =
        IntStream.range(0, 40).mapToDouble(s -> (s % 20 < 3) == (s < 20) ? 1 : 0).toArray();
    double[][] samples = samples(random, Arrays.stream(batches).asDoubleStream().toArray(), 60);
    assertThat(Permute.withDefaults().run(samples, design).all().minTrue()).isGreaterThan(10);
    assertThat(Permute.withDefaults().strata(batches).run(samples, design).all().minTrue())
        .isZero();
    double[] pairs = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    assertThat(
            Permute.withDefaults()
                .strata(1, 1, 2, 2, 3, 3, 4, 4, 5, 5)
                .run(samples(random, pairs, 5), pairs)
                .permutations())
        .isEqualTo(31);
    assertThat(
            Permute.withDefaults().runOneSample(samples(random, new double[6], 5)).permutations())
        .isEqualTo(63);
  }

  @Test
  void takesConstantSeparatedHugeAndShiftedFeatures() {
    double[][] plain = samples(new Random(1), GROUPS, 1);
    double[][] samples =
        IntStream.range(0, GROUPS.length)
            .mapToObj(
                s ->
                    new double[] {
                      plain[s][0], 1e200 * plain[s][0], 1e9 + plain[s][0], 7, 0.1 + 0.6 * GROUPS[s]
                    })
            .toArray(double[][]::new);
    PermutedTests found = Permute.withDefaults().run(samples, GROUPS);
    double t = found.statistics()[0];
    assertThat(Arrays.copyOf(found.statistics(), 3))
        .containsExactly(new double[] {t, t, t}, within(1e-12));
    assertThat(found.pValues()[3]).isNaN();
    assertThat(found.statistics()[4]).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(found.adjustedPValues()[4]).isEqualTo(1.0 / 330);
    assertThat(found.all().size()).isEqualTo(4);
    assertThat(found.warnings()).singleElement().asString().contains("constant");
  }

  @Test
  void aLambdaBelowTheRangeOfADoubleStillBounds() {
    double[] weak = IntStream.range(0, 500).mapToDouble(i -> 1e-8).toArray();
    double[][] nulls = Stream.generate(() -> weak).limit(19).toArray(double[][]::new);
    Permute beta = Permute.withDefaults().template(BoundTemplate.BETA);
    assertThat(beta.runOnNulls(weak, nulls).all().minTrue()).isZero();
    assertThat(
            beta.runOnNulls(Arrays.stream(weak).map(p -> 0.999 * p).toArray(), nulls)
                .all()
                .minTrue())
        .isEqualTo(401);
  }

  @Test
  void theCheckFailsWhereUnequalSpreadsDoHarm() {
    Random random = new Random(1);
    BiFunction<Integer, Double, Boolean> doubted =
        (second, spread) ->
            Permute.withDefaults()
                .permutations(19)
                .run(
                    IntStream.range(0, 40)
                        .mapToObj(
                            s ->
                                DoubleStream.generate(
                                        () -> random.nextGaussian() * (s < second ? spread : 1))
                                    .limit(200)
                                    .toArray())
                        .toArray(double[][]::new),
                    IntStream.range(0, 40).mapToDouble(s -> s < second ? 1 : 0).toArray())
                .guaranteeInDoubt();
    assertThat(
            List.of(
                doubted.apply(8, 1.0),
                doubted.apply(8, 2.0),
                doubted.apply(20, 2.0),
                doubted.apply(8, 0.6)))
        .containsExactly(false, true, true, false);
  }

  @Test
  void refusesWhatCannotBeShuffled() {
    double[][] samples = samples(new Random(1), GROUPS, 4);
    assertThatThrownBy(() -> Permute.withDefaults().permutations(18).run(samples, GROUPS))
        .hasMessageContainingAll("at least 19 shuffles", "permutations()");
    assertThatThrownBy(
            () -> Permute.withDefaults().run(Arrays.copyOf(samples, 5), Arrays.copyOf(GROUPS, 5)))
        .hasMessageContaining("more samples");
    assertThatThrownBy(() -> Permute.withDefaults().run(samples, new double[11]))
        .hasMessageContaining("only one group");
    assertThatThrownBy(
            () -> Permute.withDefaults().designs(new double[20][11]).run(samples, GROUPS))
        .hasMessageContaining("number 1 is not one of the design");
    samples[3][2] = Double.NaN;
    assertThatThrownBy(() -> Permute.withDefaults().run(samples, GROUPS))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("index 3");
  }
}
