package dev.winnow.benchmarks;

import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.cluster.ClusterFit;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.simulate.MixtureSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation.ClusterShape;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * {@code cluster} by default at level 0.05, on clusters that are not round and normal, and what
 * each warning's advice does.
 */
final class ClusterShapeStudy {
  private static final int DRAWS = Integer.getInteger("draws", 100);
  private static final double ALPHA = 0.05;
  private static final double NORMAL = Double.POSITIVE_INFINITY;

  private ClusterShapeStudy() {}

  /** Rows with their clusters, and the share of them that the true mixture selects. */
  private record Drawn(double[][] rows, int[] truth, double oracle) {}

  /** The mean figures of one way to fit. */
  private static final class Tally {
    final Mean wrong = new Mean();
    final Mean selected = new Mean();
    final Mean oracle = new Mean();
    final Share doubt = new Share();

    void add(Drawn data, ClusterFit fit) {
      int clusters = Math.max(fit.clusters(), Arrays.stream(data.truth).max().orElseThrow() + 1);
      double[] figures = ClusterStudy.judge(data.truth, clusters, fit::clusterOf, fit::isSelected);
      wrong.add(figures[0]);
      selected.add(figures[1]);
      oracle.add(data.oracle);
      doubt.add(fit.guaranteeInDoubt());
    }
  }

  static void shapes() {
    header();
    for (int size : new int[] {200, 1000, 5000})
      row("round", new MixtureSimulation(size, 2, 2, 3, ClusterShape.ROUND));
    row("round", new MixtureSimulation(1000, 2, 2, 2, ClusterShape.ROUND));
    row("round", new MixtureSimulation(1000, 4, 3, 3, ClusterShape.ROUND));
    row("round", new MixtureSimulation(1000, 20, 2, 3, ClusterShape.ROUND));
    row("round", new MixtureSimulation(200_000, 2, 2, 2, ClusterShape.ROUND));
    for (int size : new int[] {300, 1000, 5000}) {
      row("spreads 1 : 1.2", new MixtureSimulation(size, 1, 2, 2, spread(1.2)));
      row("spreads 1 : 1.2", new MixtureSimulation(size, 1, 2, 3, spread(1.2)));
      row("spreads 1 : 1.2", new MixtureSimulation(size, 2, 2, 2.5, spread(1.2)));
      row("spreads 1 : 2", new MixtureSimulation(size, 2, 2, 4, spread(2)));
    }
    for (int size : new int[] {300, 1000, 5000}) {
      row("Student, 2.5", new MixtureSimulation(size, 2, 2, 4, student(2.5)));
      row("Student, 4", new MixtureSimulation(size, 2, 2, 3, student(4)));
      row("Student, 10", new MixtureSimulation(size, 5, 2, 3, student(10)));
    }
    for (int size : new int[] {200, 1000, 5000}) {
      row("correlated 0.3", new MixtureSimulation(size, 6, 2, 3, correlated(0.3)));
      row("correlated 0.8", new MixtureSimulation(size, 2, 2, 2.5, correlated(0.8)));
      row("correlated -0.6", new MixtureSimulation(size, 4, 3, 3.5, correlated(-0.6)));
    }
    row("correlated 0.3", new MixtureSimulation(100, 8, 2, 3, correlated(0.3)));
    for (int size : new int[] {300, 1000, 5000}) {
      for (double skew : new double[] {0.1, 0.25, 0.5})
        row("skewed " + skew, new MixtureSimulation(size, 2, 2, 2.5, skewed(skew)));
    }
    row("skewed 0.4", new MixtureSimulation(300, 5, 2, 3, skewed(0.4)));
  }

  /** The same with the number of clusters left to BIC. */
  static void unknownNumber() {
    header();
    Cluster any = Cluster.withDefaults();
    int draws = DRAWS / 2;
    row("round", new MixtureSimulation(1000, 2, 1, 0, ClusterShape.ROUND), any, draws);
    row("round", new MixtureSimulation(1000, 2, 2, 3, ClusterShape.ROUND), any, draws);
    row("round", new MixtureSimulation(300, 3, 3, 3, ClusterShape.ROUND), any, draws);
    row("round", new MixtureSimulation(300, 3, 3, 2.3, ClusterShape.ROUND), any, draws);
    row("spreads 1 : 1.2", new MixtureSimulation(1000, 1, 2, 3, spread(1.2)), any, draws);
    row("Student, 4", new MixtureSimulation(1000, 2, 2, 3, student(4)), any, draws);
    row("correlated 0.6", new MixtureSimulation(300, 6, 2, 3, correlated(0.6)), any, draws);
    row("correlated 0.8", new MixtureSimulation(1000, 2, 2, 3, correlated(0.8)), any, draws);
    row("skewed 0.25", new MixtureSimulation(1000, 2, 2, 3, skewed(0.25)), any, draws);
    row("skewed 0.5", new MixtureSimulation(1000, 2, 2, 3, skewed(0.5)), any, draws);
  }

  static void advice() {
    Bench.header(
        List.of(
            "Fault, on 1,000 rows",
            "Wrong",
            "Selected",
            "In doubt",
            "Advice",
            "Wrong",
            "Selected",
            "In doubt"));
    Cluster two = Cluster.withDefaults().clusters(2);
    MixtureSimulation round = new MixtureSimulation(1000, 2, 2, 3, ClusterShape.ROUND);
    advise(
        "Skewed 0.5",
        new MixtureSimulation(1000, 2, 2, 2.5, skewed(0.5)),
        two::fit,
        "Logarithms",
        rows -> two.fit(changed(rows, row -> Arrays.stream(row).map(Math::log).toArray())));
    advise(
        "Student, 4, with `--family gaussian`",
        new MixtureSimulation(1000, 2, 2, 3, student(4)),
        two.family(MixtureFamily.GAUSSIAN)::fit,
        "`--family auto`",
        two::fit);
    advise(
        "Correlated 0.6, with `--covariance diagonal`",
        new MixtureSimulation(1000, 4, 2, 3, correlated(0.6)),
        two.covariance(CovarianceForm.DIAGONAL)::fit,
        "`--covariance full`",
        two.covariance(CovarianceForm.FULL)::fit);
    advise(
        "Two clusters, with `--clusters 3`",
        round,
        two.clusters(3)::fit,
        "Fewer clusters",
        two::fit);
    advise(
        "Three clusters, with `--clusters 2`",
        new MixtureSimulation(1000, 3, 3, 3, ClusterShape.ROUND),
        two::fit,
        "A wider range",
        two.clusters(2, 4)::fit);
    advise(
        "A further feature that is 0 in most rows",
        round,
        rows ->
            two.fit(
                changed(
                    rows,
                    row ->
                        new double[] {row[0], row[1], Math.max(0, Math.sin(1e6 * row[0]) - 0.5)})),
        "Leave it out",
        two::fit);
    advise(
        "Three cells coded as -999",
        round,
        rows -> two.fit(withCode(rows, -999)),
        "Leave them empty",
        rows -> two.fit(withCode(rows, Double.NaN)));
  }

  private static double[][] changed(double[][] rows, UnaryOperator<double[]> change) {
    return Stream.of(rows).map(change).toArray(double[][]::new);
  }

  private static double[][] withCode(double[][] rows, double code) {
    double[][] copy = changed(rows, double[]::clone);
    for (int i = 0; i < 3; i++) copy[i][0] = code;
    return copy;
  }

  private static void advise(
      String fault,
      MixtureSimulation mixture,
      Function<double[][], ClusterFit> faulty,
      String advice,
      Function<double[][], ClusterFit> mended) {
    Tally before = tally(mixture, faulty, DRAWS / 2);
    Tally after = tally(mixture, mended, DRAWS / 2);
    Bench.row(
        fault,
        before.wrong,
        Bench.fixed(before.selected.value(), 2),
        before.doubt,
        advice,
        after.wrong,
        Bench.fixed(after.selected.value(), 2),
        after.doubt);
  }

  private static ClusterShape spread(double ratio) {
    return new ClusterShape(ratio, NORMAL, 0, 0);
  }

  private static ClusterShape student(double freedom) {
    return new ClusterShape(1, freedom, 0, 0);
  }

  private static ClusterShape correlated(double correlation) {
    return new ClusterShape(1, NORMAL, correlation, 0);
  }

  private static ClusterShape skewed(double skew) {
    return new ClusterShape(1, NORMAL, 0, skew);
  }

  private static void header() {
    Bench.header(
        List.of(
            "Clusters",
            "Rows",
            "K",
            "Features",
            "Separation",
            "Wrong",
            "Selected",
            "Of the oracle's",
            "In doubt"));
  }

  private static void row(String name, MixtureSimulation mixture) {
    int draws = mixture.size() <= 1000 ? DRAWS : mixture.size() <= 5000 ? DRAWS / 4 : DRAWS / 20;
    // One feature is quick to fit, and gives the most variable rates.
    if (mixture.features() == 1) draws *= 4;
    row(name, mixture, Cluster.withDefaults().clusters(mixture.clusters()), draws);
  }

  private static void row(String name, MixtureSimulation mixture, Cluster method, int draws) {
    Tally tally = tally(mixture, method::fit, draws);
    Bench.row(
        name,
        Wording.count(mixture.size()),
        mixture.clusters(),
        mixture.features(),
        Wording.plain(mixture.separation()),
        tally.wrong,
        Bench.fixed(tally.selected.value(), 2),
        Bench.fixed(tally.selected.value() / tally.oracle.value(), 2),
        tally.doubt);
  }

  private static Tally tally(
      MixtureSimulation mixture, Function<double[][], ClusterFit> method, int draws) {
    Tally tally = new Tally();
    Share.draws(
        draws,
        seed -> {
          Drawn data = draw(mixture, seed);
          tally.add(data, method.apply(data.rows));
        });
    return tally;
  }

  private static Drawn draw(MixtureSimulation mixture, long seed) {
    UniformRandomProvider random = RandomStreams.of(seed, mixture.size());
    int[] truth = random.ints(mixture.size(), 0, mixture.clusters()).toArray();
    double[][] latent =
        Arrays.stream(truth).mapToObj(k -> mixture.latent(k, random)).toArray(double[][]::new);
    double[] errors = Stream.of(latent).mapToDouble(row -> error(mixture, row)).toArray();
    double threshold = RunningMean.threshold(Ranking.of(SortedRun.sort(errors)), ALPHA);
    double oracle =
        (double) Arrays.stream(errors).filter(error -> error <= threshold).count() / errors.length;
    return new Drawn(changed(latent, mixture::observed), truth, oracle);
  }

  /** The true probability that a row's likeliest cluster is the wrong one. */
  private static double error(MixtureSimulation mixture, double[] latent) {
    double freedom = mixture.shape().freedom();
    double[] posterior = new double[mixture.clusters()];
    for (int k = 0; k < posterior.length; k++) {
      double distance = 0;
      for (int f = 0; f < latent.length; f++)
        distance += Math.pow((latent[f] - mixture.mean(k, f)) / mixture.sd(k), 2);
      posterior[k] =
          -latent.length * Math.log(mixture.sd(k))
              - (freedom == NORMAL
                      ? distance
                      : (freedom + latent.length) * Math.log1p(distance / freedom))
                  / 2;
    }
    Vectors.softmax(posterior);
    return 1 - posterior[Vectors.largest(posterior)];
  }
}
