package dev.winnow.core.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Doubts;
import dev.winnow.core.Reference;
import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.cluster.ClusterFit;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Hungarian;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.MixtureSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation.ClusterShape;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clusters that are not round and normal. */
class ClusterShapesTest {
  private static final double NORMAL = Double.POSITIVE_INFINITY;
  private static final Cluster TWO = Cluster.withDefaults().clusters(2).bootstraps(20);

  /** Row i is of the cluster i modulo their number. */
  private static double[][] rows(
      int size, int features, int clusters, double separation, ClusterShape shape, long seed) {
    MixtureSimulation mixture = new MixtureSimulation(size, features, clusters, separation, shape);
    UniformRandomProvider random = RandomStreams.of(seed, 0);
    return IntStream.range(0, size)
        .mapToObj(i -> mixture.observed(mixture.latent(i % clusters, random)))
        .toArray(double[][]::new);
  }

  private static double wrong(ClusterFit fit, int size, IntUnaryOperator truth) {
    double[][] agreement = new double[fit.clusters()][fit.clusters()];
    IntStream.range(0, size)
        .filter(fit::isSelected)
        .forEach(i -> agreement[fit.clusterOf(i)][truth.applyAsInt(i)]++);
    return fit.selected() == 0 ? 0 : 1 - Hungarian.greatestSum(agreement) / fit.selected();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2.5, 6})
  void theFamilyAndItsDegreesOfFreedomAreFound(double freedom) {
    double[][] rows = rows(3000, 2, 2, 3.5, new ClusterShape(1, freedom, 0, 0), 1);
    ClusterFit fit = TWO.fit(rows);
    assertThat(fit.family()).isEqualTo(MixtureFamily.STUDENT);
    assertThat(fit.df()).isBetween(0.8 * freedom, 1.25 * freedom);
    assertThat(wrong(fit, 3000, i -> i % 2)).isLessThan(0.06);
    assertThat(fit.selected()).isGreaterThan(2200);
    assertThat(fit.warnings()).isEmpty();
    for (double factor : new double[] {0.9, 1.1}) {
      Cluster stated =
          TWO.family(MixtureFamily.STUDENT)
              .df(factor * fit.df())
              .covariance(fit.covariance())
              .procedure(ClusterProcedure.PLUGIN);
      assertThat(stated.fit(rows).logLikelihood()).isLessThan(fit.logLikelihood());
    }
    assertThat(
            Doubts.check(
                    TWO.family(MixtureFamily.GAUSSIAN).procedure(ClusterProcedure.PLUGIN).fit(rows),
                    "model")
                .detail())
        .contains("--family auto");
  }

  @Tag("slow")
  @Test
  void slightlyUnequalSpreadsHoldTheLevel() {
    double sum = 0;
    for (int seed = 1; seed <= 30; seed++) {
      ClusterFit fit = TWO.fit(rows(1000, 1, 2, 2.5, new ClusterShape(1.2, NORMAL, 0, 0), seed));
      assertThat(fit.covariance()).isNotEqualTo(CovarianceForm.TIED);
      sum += wrong(fit, 1000, i -> i % 2);
    }
    assertThat(sum / 30).isBetween(0.02, 0.06);
  }

  @Test
  void correlationsThatBicPassesOverAreFittedOrNamed() {
    double[][] rows = rows(300, 8, 2, 4, new ClusterShape(1, NORMAL, 0.25, 0), 1);
    assertThat(TWO.fit(rows).covariance()).isEqualTo(CovarianceForm.TIED);
    assertThat(Doubts.check(TWO.covariance(CovarianceForm.DIAGONAL).fit(rows), "model").detail())
        .contains("--covariance full");
    assertThat(
            TWO.covariance(CovarianceForm.FULL)
                .fit(rows(1000, 4, 2, 3, new ClusterShape(1, NORMAL, 0.6, 0), 1))
                .warnings())
        .isEmpty();
  }

  @Test
  void skewFailsAndItsLogarithmPasses() {
    double[][] rows = rows(1000, 2, 2, 3, new ClusterShape(1, NORMAL, 0, 0.4), 1);
    assertThat(Doubts.check(TWO.fit(rows), "model").detail()).contains("skewed", "logarithm");
    double[][] logs =
        Stream.of(rows)
            .map(row -> Arrays.stream(row).map(Math::log).toArray())
            .toArray(double[][]::new);
    assertThat(TWO.fit(logs).guaranteeInDoubt()).isFalse();
  }

  @Test
  void oneClusterIsNoFindingAndMergedOnesAreNamed() {
    double[][] one = rows(300, 2, 1, 0, ClusterShape.ROUND, 1);
    ClusterFit fit = TWO.clusters(1, 3).fit(one);
    assertThat(fit.clusters()).isOne();
    assertThat(fit.selected()).isZero();
    assertThat(fit.warnings()).singleElement().asString().contains("no finding");
    assertThat(
            Doubts.verdict(
                TWO.clusters(1, 3).procedure(ClusterProcedure.PLUGIN).fit(one), "structure"))
        .isEqualTo(CheckVerdict.FAILED);
    assertThat(
            Doubts.check(TWO.fit(rows(900, 3, 3, 3.5, ClusterShape.ROUND, 1)), "structure")
                .detail())
        .contains("3 clusters fit better than 2");
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, NORMAL})
  void residualsOfTheTrueMixtureLieOnTheLine(double freedom) {
    double[][][] covariances = {{{1, 0.6}, {0.6, 1}}, {{4, 0}, {0, 1}}};
    Components model =
        Components.of(
            freedom, new double[] {0.7, 0.3}, new double[][] {{0, 0}, {2, 1}}, covariances);
    Residuals residuals = new Residuals(model, model.draw(50_000, RandomStreams.of(1, 0)));
    for (Evidence plot : List.of(residuals.distances(), residuals.sides())) {
      for (int i = 0; i < plot.x().length; i++) {
        if (Math.abs(plot.x()[i]) < 2.5)
          assertThat(plot.observed()[i]).isCloseTo(plot.expected()[i], within(0.06));
      }
    }
    assertThat(residuals.skew().size()).isLessThan(0.05);
    assertThat(residuals.covariance(6).size()).isLessThan(0.03);
  }

  @Test
  void breastCancerIsInDoubtAndTheSeedDoesNotDecide() {
    Reference table = Reference.read(Reference.publicData("wdbc.csv"), ",");
    double[][] rows =
        Vectors.transpose(
            table.names().stream()
                .filter(name -> !name.matches("id|diagnosis"))
                .map(table::numbers)
                .toArray(double[][]::new));
    ClusterFit first = TWO.fit(rows);
    assertThat(Doubts.verdict(first, "model")).isEqualTo(CheckVerdict.FAILED);
    for (int seed = 2; seed <= 4; seed++)
      assertThat(TWO.seed(seed).fit(rows).logLikelihood())
          .isCloseTo(first.logLikelihood(), within(0.1));
  }
}
