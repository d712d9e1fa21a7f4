package dev.winnow.core.internal.ggm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Doubts;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmFit;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.blockmodel.ScoreScale;
import dev.winnow.core.internal.blockmodel.TwoSidedP;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.Distortion;
import dev.winnow.core.internal.simulate.GgmSimulation;
import dev.winnow.core.internal.simulate.GgmSimulation.Graph;
import dev.winnow.core.network.NetworkFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The transforms of {@code ggm}, and its checks of the samples. */
class SamplesTest {
  private static final double NORMAL = Double.POSITIVE_INFINITY;
  private static final int VARIABLES = 40;
  private static final Ggm BH = Ggm.withDefaults().test(GgmTest.BH);

  private static GgmSimulation simulation(
      Graph graph, int samples, Distortion distortion, long seed) {
    return new GgmSimulation(VARIABLES, samples, graph, distortion, seed);
  }

  private static double[][] rows(GgmSimulation simulation, long seed) {
    List<double[]> rows = new ArrayList<>();
    simulation.chunk(
        seed,
        0,
        (cells, truth) ->
            rows.add(
                Stream.of(cells)
                    .limit(VARIABLES)
                    .mapToDouble(cell -> ((Number) cell).doubleValue())
                    .toArray()));
    return rows.toArray(double[][]::new);
  }

  private static double[][] rows(Distortion distortion) {
    return rows(simulation(Graph.HUB, 200, distortion, 1), 1);
  }

  private static double[][] changed(double[][] rows, DoubleUnaryOperator change) {
    return Stream.of(rows)
        .map(row -> Arrays.stream(row).map(change).toArray())
        .toArray(double[][]::new);
  }

  private static String failure(GgmFit fit, String assumption) {
    assertThat(Doubts.verdict(fit, assumption)).isEqualTo(CheckVerdict.FAILED);
    return Doubts.check(fit, assumption).detail();
  }

  @Test
  void normalScoresAreBlomsAndShareTies() {
    // R: qnorm((1:5 - 3/8) / 5.25) is -1.1797611, -0.4972006, 0, 0.4972006, 1.1797611.
    assertThat(new NormalScores(5).of(new double[] {9, 0, 3, 0, 4}))
        .containsExactly(
            new double[] {1.1797611, -0.8384808, 0, -0.8384808, 0.4972006}, within(1e-6));
  }

  @Test
  void gaussianDataAreLeftAloneAndPass() {
    int doubts = 0;
    for (int seed = 1; seed <= 40; seed++) {
      double[][] rows =
          rows(
              simulation(
                  List.of(Graph.values()).get(seed % 5), 20 + 5 * seed, Distortion.NONE, seed),
              seed);
      GgmFit fit = BH.fit(rows);
      assertThat(fit.transform()).isEqualTo(GgmTransform.NONE);
      assertThat(fit.score(0, 1)).isEqualTo(BH.transform(GgmTransform.NONE).scores(rows)[0][1]);
      doubts += fit.guaranteeInDoubt() ? 1 : 0;
    }
    assertThat(doubts).isLessThanOrEqualTo(2);
  }

  @Test
  void anyRisingFunctionOfTheVariablesGivesTheSameScores() {
    double[][] rows = rows(Distortion.NONE);
    double[][] expected = BH.transform(GgmTransform.NORMAL_SCORES).scores(rows);
    assertThat(BH.scores(changed(rows, Math::exp)))
        .matches(scores -> Arrays.deepEquals(scores, expected));
    assertThat(BH.scores(changed(rows, x -> x * x * x)))
        .matches(scores -> Arrays.deepEquals(scores, expected));
    GgmFit raw =
        Ggm.withDefaults()
            .transform(GgmTransform.NONE)
            .blocks(1)
            .fit(changed(rows, x -> Math.exp(2 * x)));
    assertThat(failure(raw, "normality")).contains("--transform auto");
    assertThat(raw.warnings()).noneMatch(warning -> warning.contains("--null-sd"));
  }

  @ParameterizedTest
  @CsvSource({"HUB,REN", "BAND,REN", "MODULES,CORRELATION"})
  void countsOfVaryingDepthHoldTheLevel(Graph graph, GgmStatistic statistic) {
    double wrong = 0;
    double power = 0;
    for (int seed = 1; seed <= 10; seed++) {
      GgmSimulation simulation =
          new GgmSimulation(
              VARIABLES + (graph == Graph.MODULES ? 40 : 0), 250, graph, Distortion.NONE, seed);
      Distortion counts = new Distortion(0, NORMAL, 1, 0, 0.5, 300, 0.6);
      UniformRandomProvider random = RandomStreams.of(seed, 0);
      long fixed = seed;
      double[][] rows =
          Stream.generate(() -> counts.observe(simulation.sample(random), 0, fixed, random))
              .limit(250)
              .toArray(double[][]::new);
      GgmFit fit = BH.statistic(statistic).fit(rows);
      assertThat(fit.transform()).isEqualTo(GgmTransform.COUNTS);
      double found =
          (double) Stream.of(simulation.edges).filter(edge -> fit.isEdge(edge[0], edge[1])).count();
      wrong += (1 - found / fit.discoveries()) / 10;
      power += found / simulation.edges.length / 10;
    }
    assertThat(wrong).isLessThan(0.06);
    assertThat(power).isGreaterThan(0.7);
  }

  @Test
  void batchesAreSeenAndTheirShiftsChangeNothing() {
    int[] batches = IntStream.range(0, 200).map(s -> s % 2).toArray();
    double[][] shifted = rows(new Distortion(0, NORMAL, 2, 2, 0, 0, 0));
    assertThat(failure(BH.fit(shifted), "confounding")).contains("--batch-column");
    GgmFit fit = BH.fit(shifted, batches);
    assertThat(fit.guaranteeInDoubt()).isFalse();
    assertThat(fit.score(0, 7))
        .isCloseTo(BH.fit(rows(Distortion.NONE), batches).score(0, 7), within(1e-4));
    assertThatThrownBy(() -> BH.fit(shifted, IntStream.range(0, 200).toArray()))
        .hasMessageContaining("200 batches");
  }

  @Test
  void eachBatchCostsOneSample() {
    Random random = new Random(1);
    double[][] noise =
        Stream.generate(() -> Doubts.linked(random, 100, 1, 0)).limit(60).toArray(double[][]::new);
    GgmFit fit =
        BH.statistic(GgmStatistic.CORRELATION)
            .fit(noise, IntStream.range(0, 60).map(s -> s / 2).toArray());
    double squares =
        IntStream.range(0, 100 * 100)
            .filter(k -> k / 100 < k % 100)
            .mapToDouble(k -> Math.pow(fit.score(k / 100, k % 100), 2))
            .average()
            .orElseThrow();
    assertThat(squares).isCloseTo(1, within(0.06));
  }

  @Test
  void eachFaultOfTheSamplesIsNamed() {
    double[][] outlying = rows(Distortion.NONE);
    outlying[17] = Vectors.add(new double[VARIABLES], 8, outlying[17]);
    assertThat(failure(BH.fit(outlying), "outliers"))
        .startsWith("The sample at index 17 is extreme");
    assertThat(failure(BH.fit(rows(new Distortion(0, 5, 1, 0, 0, 0, 0))), "outliers"))
        .contains("divide each sample");
    assertThat(failure(BH.fit(changed(rows(Distortion.NONE), x -> Math.max(0, x))), "zeros"))
        .contains("50%");
    assertThat(failure(BH.fit(rows(new Distortion(0, NORMAL, 1, 0, 0.3, 20, 0.3))), "zeros"))
        .contains("counting");
    double[][] counts = rows(new Distortion(0, NORMAL, 1, 0, 0.5, 300, 0.6));
    assertThat(failure(BH.fit(changed(counts, x -> x / 7)), "confounding"))
        .contains("--transform counts");
    double[][] inSequence = rows(new Distortion(0.5, NORMAL, 1, 0, 0, 0, 0));
    assertThat(failure(Ggm.withDefaults().blocks(1).fit(inSequence), "independence"))
        .contains("--null-sd estimate");
    assertThat(
            Doubts.verdict(
                Ggm.withDefaults().blocks(1).estimateNullSd().fit(inSequence), "independence"))
        .isEqualTo(CheckVerdict.PASSED);
  }

  @Test
  void aTransformRefusesNothingNewAndHidesNoTotal() {
    double[][] rows = changed(rows(Distortion.NONE), Math::exp);
    for (double[] row : rows) row[1] = Math.sqrt(row[0]);
    assertThat(BH.fit(rows).warnings()).anyMatch(warning -> warning.contains("same order"));
    for (double[] row : rows) row[1] = row[2] + row[3];
    assertThatThrownBy(() -> BH.fit(rows)).hasMessageContaining("linear combination");
    assertThatThrownBy(() -> BH.transform(GgmTransform.COUNTS).fit(rows(Distortion.NONE)))
        .hasMessageContaining("negative");
  }

  @Test
  void correlationsGoToBhAndKeepTheirBlocks() {
    double[][] rows = rows(simulation(Graph.MODULES, 60, Distortion.NONE, 1), 1);
    Ggm correlations = Ggm.withDefaults().statistic(GgmStatistic.CORRELATION);
    GgmFit fit = correlations.fit(rows);
    GgmFit named = correlations.test(GgmTest.BH).fit(rows);
    NetworkFit blocks = fit.blockModel().orElseThrow();
    assertThat(named.blockModel()).isEmpty();
    assertThat(fit.guaranteeInDoubt()).isFalse();
    assertThat(IntStream.range(1, VARIABLES))
        .allMatch(v -> fit.qValue(0, v) == named.qValue(0, v) && blocks.lValue(0, v) >= 0);
    assertThat(blocks.blockOf(0)).isNotEqualTo(blocks.blockOf(VARIABLES - 1));
    assertThat(failure(correlations.restarts(1).fit(rows), "independence")).contains("--test bh");
  }

  @Test
  void fewSamplesOfManyVariablesGetStudentsExactLaw() {
    double score = ScoreScale.fisherZ(0.9, 9);
    double exact = 2 * TDistribution.of(10).survivalProbability(0.9 * Math.sqrt(10 / 0.19));
    assertThat(TwoSidedP.ofCorrelations(12, 300).applyAsDouble(score))
        .isCloseTo(exact, within(1e-15));
    assertThat(TwoSidedP.ofCorrelations(200, 300)).isSameAs(TwoSidedP.NORMAL);
    int withEdges = 0;
    for (int seed = 1; seed <= 40; seed++) {
      Random random = new Random(seed);
      double[][] noise =
          Stream.generate(() -> Doubts.linked(random, 150, 1, 0))
              .limit(10)
              .toArray(double[][]::new);
      withEdges += BH.statistic(GgmStatistic.CORRELATION).fit(noise).discoveries() > 0 ? 1 : 0;
    }
    assertThat(withEdges).isLessThanOrEqualTo(5);
  }

  @Test
  void depthIsFoundInCountsThatLookNormalAndIsNotInventedFromAModule() {
    Ggm correlations = BH.statistic(GgmStatistic.CORRELATION);
    GgmFit mild =
        correlations.fit(
            rows(
                simulation(Graph.HUB, 30, new Distortion(0, NORMAL, 1, 0, 0.05, 5000, 0.08), 1),
                1));
    assertThat(mild.transform()).isEqualTo(GgmTransform.COUNTS);
    Random random = new Random(1);
    double[][] oneModule =
        Stream.generate(
                () ->
                    DoubleStream.concat(
                            Arrays.stream(Doubts.linked(random, 40, 40, 0.5)),
                            Arrays.stream(Doubts.linked(random, 20, 1, 0)))
                        .map(x -> Math.rint(500 * Math.exp(x / 2)))
                        .toArray())
            .limit(100)
            .toArray(double[][]::new);
    GgmFit fit = correlations.fit(oneModule);
    assertThat(IntStream.range(1, 40)).allMatch(v -> fit.isEdge(0, v));
    assertThat(fit.discoveries()).isBetween(770L, 840L);
    assertThat(
            failure(
                correlations.fit(
                    rows(
                        simulation(
                            Graph.MODULES, 100, new Distortion(0, NORMAL, 1, 0, 0.5, 500, 0.5), 1),
                        1)),
                "confounding"))
        .contains("depths that you know");
  }
}
