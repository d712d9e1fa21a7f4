package dev.winnow.benchmarks;

import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.cluster.ClusterFit;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Hungarian;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.simulate.MixtureSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation.ClusterShape;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The settings of Marandon and others (2022), 5.1, at level 0.1, with the number of clusters given.
 */
final class ClusterStudy {
  private static final int DRAWS = Integer.getInteger("draws", 100);
  private static final double ALPHA = 0.1;
  private static final double ROOT2 = Math.sqrt(2);

  private ClusterStudy() {}

  static void run() {
    Bench.header(
        List.of(
            "Rows",
            "Clusters",
            "Features",
            "Separation",
            "Covariance",
            "oracle",
            "auto",
            "plugin",
            "parametric",
            "nonparametric",
            "fixed"));
    for (double separation : new double[] {1, ROOT2, 2, 4})
      row(100, 2, 2, separation, CovarianceForm.AUTO);
    for (CovarianceForm form : List.of(CovarianceForm.AUTO, CovarianceForm.DIAGONAL)) {
      row(200, 2, 2, ROOT2, form);
      row(1000, 2, 2, ROOT2, form);
      row(1000, 2, 2, 2, form);
    }
    row(200, 2, 20, 2, CovarianceForm.AUTO);
    row(200, 2, 2, 2, CovarianceForm.FULL);
    row(200, 3, 2, 4, CovarianceForm.AUTO);
    row(200, 3, 4, 2, CovarianceForm.FULL);
    row(1000, 3, 4, 2, CovarianceForm.AUTO);
  }

  private static void row(
      int size, int clusters, int features, double separation, CovarianceForm form) {
    double[][] means =
        clusters > features
            ? new double[][] {
              {0, 0}, {separation / ROOT2, separation / ROOT2}, {0, Math.sqrt(separation)}
            }
            : IntStream.range(0, clusters)
                .mapToObj(
                    k ->
                        IntStream.range(0, features)
                            .mapToDouble(
                                f ->
                                    new MixtureSimulation(
                                            size,
                                            features,
                                            clusters,
                                            separation,
                                            ClusterShape.ROUND)
                                        .mean(k, f))
                            .toArray())
                .toArray(double[][]::new);
    List<double[]> draws =
        LongStream.rangeClosed(1, DRAWS)
            .parallel()
            .mapToObj(seed -> draw(size, means, form, seed))
            .toList();
    IntToDoubleFunction mean =
        figure -> draws.stream().mapToDouble(draw -> draw[figure]).average().orElseThrow();
    Bench.row(
        Stream.concat(
                Stream.of(size, clusters, features, Bench.fixed(separation, 2), form),
                IntStream.range(0, 6)
                    .mapToObj(
                        p ->
                            Bench.fixed(mean.applyAsDouble(2 * p), 3)
                                + " / "
                                + Bench.fixed(mean.applyAsDouble(2 * p + 1), 2)))
            .toArray());
  }

  /** For the oracle and each procedure, the share of wrong labels and the share selected. */
  private static double[] draw(int size, double[][] means, CovarianceForm form, long seed) {
    Random random = new Random(RandomStreams.hash(seed, size));
    int[] truth = random.ints(size, 0, means.length).toArray();
    double[][] rows =
        Arrays.stream(truth)
            .mapToObj(
                k -> Arrays.stream(means[k]).map(mean -> mean + random.nextGaussian()).toArray())
            .toArray(double[][]::new);
    double[][] posteriors =
        Stream.of(rows)
            .map(
                row ->
                    Stream.of(means)
                        .mapToDouble(mean -> Vectors.dot(row, mean) - Vectors.dot(mean, mean) / 2)
                        .toArray())
            .toArray(double[][]::new);
    for (double[] posterior : posteriors) Vectors.softmax(posterior);
    double[] errors =
        Stream.of(posteriors)
            .mapToDouble(posterior -> 1 - posterior[Vectors.largest(posterior)])
            .toArray();
    double threshold = RunningMean.threshold(Ranking.of(SortedRun.sort(errors)), ALPHA);
    DoubleArrayList figures =
        new DoubleArrayList(
            judge(
                truth,
                means.length,
                i -> Vectors.largest(posteriors[i]),
                i -> errors[i] <= threshold));
    Cluster base =
        Cluster.withDefaults().alpha(ALPHA).clusters(means.length, means.length).covariance(form);
    ClusterFit auto = base.fit(rows);
    for (ClusterProcedure procedure : ClusterProcedure.values()) {
      // The chosen form need not be searched for again.
      ClusterFit fit =
          procedure == ClusterProcedure.AUTO
              ? auto
              : base.covariance(auto.covariance())
                  .family(MixtureFamily.GAUSSIAN)
                  .procedure(procedure)
                  .fit(rows);
      figures.addElements(
          figures.size(), judge(truth, means.length, fit::clusterOf, fit::isSelected));
    }
    return figures.toDoubleArray();
  }

  /** The share of wrong labels among the selected rows, and the share selected. */
  static double[] judge(int[] truth, int clusters, IntUnaryOperator label, IntPredicate selected) {
    double[][] agreement = new double[clusters][clusters];
    int[] chosen = IntStream.range(0, truth.length).filter(selected).toArray();
    for (int i : chosen) agreement[label.applyAsInt(i)][truth[i]]++;
    return new double[] {
      chosen.length == 0 ? 0 : 1 - Hungarian.greatestSum(agreement) / chosen.length,
      (double) chosen.length / truth.length
    };
  }
}
