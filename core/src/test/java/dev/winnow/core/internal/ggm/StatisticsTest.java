package dev.winnow.core.internal.ggm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmFit;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.Distortion;
import dev.winnow.core.internal.simulate.GgmSimulation;
import dev.winnow.core.network.NetworkCases;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatisticsTest {
  private static double[][] variables(Reference table) {
    return table.names().stream().map(table::numbers).toArray(double[][]::new);
  }

  private static Variables standardized(Reference table) {
    return new Variables(variables(table), table.names().toArray(String[]::new));
  }

  private static void assertClose(
      double[][] actual, int sign, double[][] expected, double tolerance) {
    for (int i = 0; i < actual.length; i++) {
      for (int j = 0; j < i; j++)
        assertThat(actual[i][j])
            .isEqualTo(actual[j][i])
            .isCloseTo(sign * expected[i][j], within(tolerance));
    }
  }

  @ParameterizedTest
  @CsvSource({"hub,1.10", "band,0.90"})
  void statisticsAgreeWithThePackages(String name, double delta) {
    Reference table = Reference.read("ggm/" + name + ".csv");
    Reference expected = Reference.read("ggm/" + name + "_statistics.csv");
    Function<GgmStatistic, double[][]> scores =
        statistic ->
            Ggm.withDefaults().statistic(statistic).scores(Vectors.transpose(variables(table)));
    assertClose(scores.apply(GgmStatistic.REN), -1, NetworkCases.matrix(expected, "ren"), 0.006);
    assertClose(
        scores.apply(GgmStatistic.LIU_SCALED),
        1,
        NetworkCases.matrix(expected, "liu_scaled_lasso"),
        0.006);
    assertClose(
        scores.apply(GgmStatistic.Z_TRANSFORM),
        1,
        NetworkCases.matrix(expected, "z_transform"),
        5.1e-7);
    // The package's penalty term depends on the units, which moves it by up to 0.02.
    assertClose(
        scores.apply(GgmStatistic.NODEWISE),
        -1,
        NetworkCases.matrix(expected, "jankova_nodewise"),
        0.02);

    Variables data = standardized(table);
    Regression[] atDelta =
        IntStream.range(0, 50)
            .mapToObj(v -> PairStatistics.path(data, v)[40 - (int) Math.round(20 * delta)])
            .toArray(Regression[]::new);
    assertClose(
        new PairStatistics(GgmStatistic.LIU_LASSO, data, atDelta, delta).rows(0, 50),
        1,
        NetworkCases.matrix(expected, "liu_lasso"),
        0.006);
    assertThat(PairStatistics.of(GgmStatistic.LIU_LASSO, data, Tasks.IN_TURN).delta)
        .isEqualTo(name.equals("hub") ? 1.10 : 0.95);

    // The package penalises covariances, so here the variables get their units back.
    double[][] raw = variables(table);
    for (int v = 0; v < 50; v++)
      data.values[v] =
          Vectors.add(new double[100], Variables.product(raw[v], data.values[v]), data.values[v]);
    assertClose(
        new PairStatistics(
                GgmStatistic.GLASSO,
                data,
                Precision.graphicalLasso(
                    Precision.covariance(data.values), Math.sqrt(Math.log(50) / 100)),
                0)
            .rows(0, 50),
        -1,
        NetworkCases.matrix(expected, "jankova_glasso"),
        3.5e-5);
  }

  @ParameterizedTest
  @EnumSource(GgmStatistic.class)
  void unitsDoNotMatter(GgmStatistic statistic) {
    double[][] variables = Arrays.copyOf(variables(Reference.read("ggm/band.csv")), 20);
    Ggm ggm = Ggm.withDefaults().statistic(statistic);
    double[][] plain = ggm.scores(Vectors.transpose(variables));
    assertThat(plain[0][1]).isNegative();
    assertClose(
        ggm.scores(
            Vectors.transpose(
                IntStream.range(0, 20)
                    .mapToObj(
                        v ->
                            Arrays.stream(variables[v])
                                .map(x -> (x + 100) * Math.pow(10, 3 * v - 30))
                                .toArray())
                    .toArray(double[][]::new))),
        1,
        plain,
        1e-5);
  }

  @Test
  void everyLassoMeetsTheConditionsOfAnOptimumWithMoreVariablesThanSamples() {
    Variables data = standardized(Reference.read("ggm/sbm.csv"));
    for (int v = 0; v < 40; v++) {
      Lasso lasso = new Lasso(data, v);
      for (int excluded :
          IntStream.concat(IntStream.of(-1), Arrays.stream(lasso.solve(0.15, true, -1).predictors))
              .toArray()) {
        Regression fit = lasso.solve(0.15, true, excluded);
        double[] residual = fit.residual(data, v);
        double penalty = 0.15 * Math.sqrt(Variables.product(residual, residual));
        for (int k = 0; k < data.count(); k++) {
          double slope = Variables.product(data.values[k], residual);
          if (k == v || k == excluded) assertThat(fit.coefficient(k)).isZero();
          else
            assertThat(slope)
                .isCloseTo(
                    penalty * Math.signum(fit.coefficient(k)),
                    within(1e-6 + (fit.coefficient(k) == 0 ? penalty : 0)));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = GgmTest.class,
      names = {"NSBM", "LIU"})
  void sachsGivesTheAuthorsTenEdges(GgmTest test) {
    Reference table = Reference.read(Reference.publicData("sachs.csv"), ",");
    GgmFit fit =
        Ggm.withDefaults()
            .statistic(GgmStatistic.LIU_LASSO)
            .test(test)
            .fit(Vectors.transpose(variables(table)));
    assertThat(
            IntStream.range(0, 121)
                .filter(k -> k / 11 < k % 11 && fit.isEdge(k / 11, k % 11))
                .mapToObj(k -> table.names().get(k / 11) + "-" + table.names().get(k % 11)))
        .containsExactlyInAnyOrder(
            "raf-mek",
            "plcg-pip2",
            "plcg-pip3",
            "pip2-pip3",
            "erk-akt",
            "erk-pka",
            "akt-pka",
            "pkc-p38",
            "pkc-jnk",
            "p38-jnk");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hub", "band"})
  void bhFindsWhatItDoesOnThePackagesScores(String name) {
    GgmFit fit =
        Ggm.withDefaults()
            .test(GgmTest.BH)
            .alpha(0.1)
            .fit(Vectors.transpose(variables(Reference.read("ggm/" + name + ".csv"))));
    assertThat(fit.discoveries())
        .isEqualTo(
            (long)
                Reference.read("ggm/peer.csv")
                    .where("case", name)
                    .where("peer", "ren+bh")
                    .number("discoveries"));
  }

  @Test
  void samplesTooFewForRenGetAWarning() {
    double[][] samples = Vectors.transpose(variables(Reference.read("ggm/band.csv")));
    Ggm bh = Ggm.withDefaults().test(GgmTest.BH);
    assertThat(bh.fit(samples).warnings()).isEmpty();
    assertThat(bh.fit(Arrays.copyOf(samples, 15)).warnings())
        .singleElement()
        .asString()
        .contains("more samples");
  }

  @Test
  void theSimulationHasItsPartialCorrelations() {
    GgmSimulation hubs = new GgmSimulation(20, 20_000, GgmSimulation.Graph.HUB, Distortion.NONE, 1);
    double[][] scores =
        Ggm.withDefaults()
            .statistic(GgmStatistic.Z_TRANSFORM)
            .scores(
                IntStream.range(0, 20_000)
                    .mapToObj(row -> hubs.sample(RandomStreams.of(1, row)))
                    .toArray(double[][]::new));
    assertThat(Math.tanh(scores[0][3] / Math.sqrt(20_000))).isCloseTo(-0.273, within(0.02));
    assertThat(scores[2][3]).isCloseTo(0, within(3.0));
  }
}
