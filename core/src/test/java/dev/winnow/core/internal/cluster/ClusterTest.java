package dev.winnow.core.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.cluster.ClusterFit;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.math.Hungarian;
import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterTest {
  private static double[][] rows(Reference table, Predicate<String> isFeature) {
    return Vectors.transpose(
        table.names().stream().filter(isFeature).map(table::numbers).toArray(double[][]::new));
  }

  private static double[][] rows(String name) {
    return rows(Reference.read("cluster/" + name + ".csv"), column -> column.startsWith("x"));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"two_close", "two_small", "two_far", "two_d20", "three", "three_d4"})
  void likelihoodsReachThoseOfThePeers(String name) {
    for (String form : List.of("full", "tied", "diagonal", "spherical")) {
      Reference peers =
          Reference.read("cluster/peer.csv")
              .where("case", name)
              .where("covariance", form)
              .where("alpha", 0.1);
      int clusters = name.startsWith("two") ? 2 : 3;
      ClusterFit fit =
          Cluster.withDefaults()
              .clusters(clusters, clusters)
              .covariance(Reference.choice(CovarianceForm.class, form))
              .procedure(ClusterProcedure.PLUGIN)
              .alpha(0.1)
              .fit(rows(name));
      // The peers' are local maxima, so ours may be higher.
      assertThat(fit.logLikelihood())
          .as(form)
          .isGreaterThan(
              Math.max(
                      peers.where("peer", "sklearn").number("log_likelihood"),
                      peers.where("peer", "mclust").number("log_likelihood"))
                  - 0.003);
      if (!name.equals("two_far")) continue;
      assertThat(fit.logLikelihood())
          .isCloseTo(peers.where("peer", "mclust").number("log_likelihood"), within(1e-3));
      assertThat(fit.selected()).isEqualTo(1000);
    }
  }

  @Test
  void breastCancerLabelsAreTrustedWhereTheyAreRight() {
    Reference table = Reference.read(Reference.publicData("wdbc.csv"), ",");
    double[][] rows = rows(table, List.of("radius", "texture")::contains);
    List<String> truth = table.text("diagnosis");
    Cluster student =
        Cluster.withDefaults()
            .clusters(2, 2)
            .family(MixtureFamily.STUDENT)
            .covariance(CovarianceForm.FULL);
    for (ClusterProcedure procedure :
        List.of(ClusterProcedure.PLUGIN, ClusterProcedure.FIXED, ClusterProcedure.AUTO)) {
      ClusterFit fit = student.procedure(procedure).fit(rows);
      int[] wrong =
          IntStream.range(0, rows.length)
              .filter(i -> (fit.clusterOf(i) == 0) != truth.get(i).equals("benign"))
              .toArray();
      assertThat(fit.logLikelihood()).isCloseTo(-3068.6224, within(1e-3));
      assertThat(wrong).hasSize(72);
      assertThat((double) Arrays.stream(wrong).filter(fit::isSelected).count())
          .isLessThanOrEqualTo(0.05 * fit.selected());
      if (procedure == ClusterProcedure.AUTO)
        assertThat(fit.selected()).isGreaterThanOrEqualTo(300);
      else assertThat(fit.selected()).isEqualTo(procedure == ClusterProcedure.PLUGIN ? 426 : 280);
    }
  }

  @Test
  void bicFindsTheClustersAndOverlapIsNamed() {
    ClusterFit far = Cluster.withDefaults().fit(rows("two_far"));
    assertThat(far.clusters()).isEqualTo(2);
    assertThat(far.covariance()).isEqualTo(CovarianceForm.SPHERICAL);
    assertThat(far.selected()).isEqualTo(1000);
    ClusterFit close =
        Cluster.withDefaults()
            .clusters(2, 2)
            .covariance(CovarianceForm.FULL)
            .fit(rows("two_close"));
    assertThat(close.selected()).isZero();
    assertThat(close.warnings())
        .anyMatch(warning -> warning.startsWith("Nothing is selected. The clusters overlap"));
  }

  @Test
  void uselessFeaturesAndIncompleteRowsChangeNothing() {
    double[][] rows = rows("two_small");
    Cluster base = Cluster.withDefaults().clusters(2, 2).bootstraps(20);
    ClusterFit plain = base.fit(rows);
    ClusterFit padded =
        base.fit(
            Stream.concat(
                    Stream.of(rows)
                        .map(row -> new double[] {0.1, row[0], row[1], 3 - row[0] + 2 * row[1]}),
                    Stream.of(new double[] {0.1, 1, Double.NaN, 1}))
                .toArray(double[][]::new));
    assertThat(padded.warnings())
        .anyMatch(warning -> warning.contains("index 0 is constant"))
        .anyMatch(warning -> warning.contains("index 3 is a linear combination"));
    assertThat(IntStream.range(0, 200))
        .allMatch(
            i ->
                padded.errorProbability(i) == plain.errorProbability(i)
                    && padded.isSelected(i) == plain.isSelected(i));
    assertThat(padded.clusterOf(200)).isEqualTo(-1);
    assertThat(padded.isSelected(200)).isFalse();
  }

  @Test
  void oneWildRowOrAFeatureOfFewValuesIsNamed() {
    double[][] rows = rows("two_far");
    rows[5] = new double[] {999_999, 999_999};
    ClusterFit fit =
        Cluster.withDefaults()
            .clusters(2, 2)
            .family(MixtureFamily.STUDENT)
            .bootstraps(10)
            .fit(rows);
    assertThat(fit.warnings()).singleElement().asString().contains("codes of missing values");
    assertThat(Math.abs(fit.mean(0, 0) - fit.mean(1, 0))).isCloseTo(2.83, within(0.2));
    ClusterFit later = fit.apply(new double[][] {{0, 0}, {3, 3}});
    assertThat(later.clusterOf(0) + later.clusterOf(1)).isEqualTo(1);
    double[][] zeros =
        Stream.of(rows("two_small"))
            .map(row -> new double[] {row[0], row[1] < 1 ? 0 : 9 + row[1]})
            .toArray(double[][]::new);
    assertThat(Cluster.withDefaults().covariance(CovarianceForm.DIAGONAL).fit(zeros).warnings())
        .anyMatch(warning -> warning.contains("share one value"));
  }

  @Test
  void repeatedAndWildRowsNeverGiveNaN() {
    Random random = new Random(1);
    for (int draw = 0; draw < 60; draw++) {
      int features = 1 + random.nextInt(3);
      double offset = draw % 4 == 0 ? 1e9 : 0;
      double[][] rows =
          Stream.generate(() -> random.ints(features, 0, 3).mapToDouble(x -> offset + x).toArray())
              .limit(12 + random.nextInt(30))
              .toArray(double[][]::new);
      if (draw % 3 == 0) rows[draw % 2][0] = 1e12;
      ClusterFit fit =
          Cluster.withDefaults()
              .clusters(1 + draw % 3, 4)
              .restarts(3)
              .bootstraps(3)
              .family(draw % 5 == 0 ? MixtureFamily.STUDENT : MixtureFamily.GAUSSIAN)
              .procedure(List.of(ClusterProcedure.values()).get(draw % 5))
              .fit(rows);
      assertThat(fit.logLikelihood()).isFinite();
      assertThat(IntStream.range(0, rows.length))
          .allMatch(i -> fit.errorProbability(i) >= 0 && fit.errorProbability(i) < 1);
    }
  }

  private static double bestOfAllMatchings(double[][] gains, int row, int used) {
    return IntStream.range(0, gains.length)
        .filter(c -> (used >> c & 1) == 0)
        .mapToDouble(c -> gains[row][c] + bestOfAllMatchings(gains, row + 1, used | 1 << c))
        .max()
        .orElse(0);
  }

  @Test
  void theMatchingIsTheBestPermutation() {
    Random random = new Random(2);
    for (int draw = 0; draw < 300; draw++) {
      int size = 1 + random.nextInt(6);
      double[][] gains =
          Stream.generate(() -> random.ints(size, 0, 8).asDoubleStream().toArray())
              .limit(size)
              .toArray(double[][]::new);
      assertThat(Hungarian.greatestSum(gains)).isEqualTo(bestOfAllMatchings(gains, 0, 0));
    }
  }
}
