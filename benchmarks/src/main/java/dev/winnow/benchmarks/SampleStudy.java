package dev.winnow.benchmarks;

import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmFit;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.simulate.Distortion;
import dev.winnow.core.internal.simulate.GgmSimulation;
import dev.winnow.core.internal.simulate.GgmSimulation.Graph;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.jspecify.annotations.Nullable;

/**
 * {@code ggm} by default at level 0.05, on samples that are not Gaussian or not independent, and
 * what each warning's advice does.
 */
final class SampleStudy {
  private static final int DRAWS = Integer.getInteger("draws", 50);
  private static final double NORMAL = Double.POSITIVE_INFINITY;
  private static final Ggm USUAL = Ggm.withDefaults();

  /**
   * The default test for correlations. Naming it saves the search for blocks, which changes no
   * edge.
   */
  private static final Ggm CORRELATIONS =
      USUAL.statistic(GgmStatistic.CORRELATION).test(GgmTest.BH);

  private static final List<Setting> SIZES =
      List.of(
          new Setting(Graph.HUB, 100, 100),
          new Setting(Graph.BAND, 300, 50),
          new Setting(Graph.HUB, 80, 150),
          new Setting(Graph.HUB, 60, 150));

  private SampleStudy() {}

  /** Only the first {@code kept} variables are fitted. */
  private record Setting(Graph graph, int samples, int variables, int kept) {
    Setting(Graph graph, int samples, int variables) {
      this(graph, samples, variables, variables);
    }

    @Override
    public String toString() {
      return graph + ", " + samples + " × " + variables;
    }
  }

  /** A table of samples, with each one's batch. */
  private record Drawn(double[][] rows, int[] batches, long seed) {}

  /** A way from the table to a graph. */
  private interface Method extends Function<Drawn, GgmFit> {}

  private record Tally(Rates rates, Share doubt, Share transformed) {}

  /** Data that the defaults are meant for. */
  static void transforms() {
    Bench.header(List.of("Graph, n × p", "Data", "FDR", "Power", "Transformed", "In doubt"));
    for (Setting size : SIZES) {
      row(size, "Gaussian", Distortion.NONE, data -> USUAL.fit(data.rows));
      for (double skew : new double[] {0.2, 1})
        row(size, "log-normal, " + Wording.plain(skew), skewed(skew), data -> USUAL.fit(data.rows));
      row(size, "counts of 500, depth 0.3", counts(500, 0.3), data -> USUAL.fit(data.rows));
      row(size, "counts of 100, depth 0.7", counts(100, 0.7), data -> USUAL.fit(data.rows));
      row(
          size,
          "2 batches, shift 0.5",
          batches(2, 0.5, 0),
          data -> USUAL.fit(data.rows, data.batches));
      row(
          size,
          "2 batches, shift 2, log-normal",
          batches(2, 2, 1),
          data -> USUAL.fit(data.rows, data.batches));
    }
    row(
        SIZES.get(0),
        "10 batches, shift 1",
        batches(10, 1, 0),
        data -> USUAL.fit(data.rows, data.batches));
    row(
        SIZES.get(0),
        "10 batches, shift 1, log-normal",
        batches(10, 1, 1),
        data -> USUAL.fit(data.rows, data.batches));
    Setting narrow = new Setting(Graph.HUB, 200, 20);
    row(narrow, "Gaussian", Distortion.NONE, data -> USUAL.fit(data.rows));
    row(narrow, "counts of 500, depth 0.3", counts(500, 0.3), data -> USUAL.fit(data.rows));
  }

  static void modules() {
    Bench.header(List.of("Graph, n × p", "Data", "FDR", "Power", "Transformed", "In doubt"));
    for (Setting size :
        List.of(
            new Setting(Graph.MODULES, 30, 100),
            new Setting(Graph.MODULES, 100, 100),
            new Setting(Graph.MODULES, 50, 200))) {
      row(size, "Gaussian", Distortion.NONE, data -> CORRELATIONS.fit(data.rows));
      row(size, "log-normal, 1", skewed(1), data -> CORRELATIONS.fit(data.rows));
      row(size, "counts of 100, depth 0.5", counts(100, 0.5), data -> CORRELATIONS.fit(data.rows));
      if (size.samples == 30)
        row(
            size,
            "Gaussian, `--test nsbm`",
            Distortion.NONE,
            data -> CORRELATIONS.test(GgmTest.NSBM).fit(data.rows));
      if (size.samples == 30)
        row(size, "Gaussian, `--statistic ren`", Distortion.NONE, data -> USUAL.fit(data.rows));
    }
  }

  /** Independent variables with Student's tails. */
  static void noise() {
    Bench.header(
        List.of(
            "n × p",
            "Degrees of freedom",
            "Runs with an edge",
            "In doubt",
            "Runs with an edge, `--transform none`",
            "In doubt"));
    for (int[] size : new int[][] {{15, 50}, {100, 50}, {500, 30}}) {
      for (double freedom : new double[] {1, 3}) {
        List<Share> shares = Stream.generate(Share::new).limit(4).toList();
        Share.draws(
            5 * DRAWS,
            seed -> {
              TSampler noise = TSampler.of(RandomStreams.of(seed, size[0]), freedom);
              double[][] rows =
                  Stream.generate(() -> noise.samples(size[1]).toArray())
                      .limit(size[0])
                      .toArray(double[][]::new);
              for (int m = 0; m < 2; m++) {
                GgmFit fit = (m == 0 ? USUAL : USUAL.transform(GgmTransform.NONE)).fit(rows);
                shares.get(2 * m).add(fit.discoveries() > 0);
                shares.get(2 * m + 1).add(fit.guaranteeInDoubt());
              }
            });
        Bench.row(
            size[0] + " × " + size[1],
            Wording.plain(freedom),
            shares.get(0),
            shares.get(1),
            shares.get(2),
            shares.get(3));
      }
    }
  }

  static void faults() {
    Bench.header(
        List.of("Graph, n × p", "Fault", "FDR", "In doubt", "Advice", "FDR", "Power", "In doubt"));
    Method usual = data -> USUAL.fit(data.rows);
    for (Setting size : SIZES.subList(0, 2)) {
      for (double share : new double[] {0.03, 0.1, 0.4})
        fault(
            size,
            Bench.fixed(100 * share, 0) + "% of the values lost as zeros",
            skewed(1),
            data -> USUAL.fit(withZeros(data, share)),
            "",
            null);
      for (double count : new double[] {1, 5, 20})
        fault(size, "counts of " + Wording.plain(count), counts(count, 0.5), usual, "", null);
      for (double factor : new double[] {2, 5})
        fault(
            size,
            "one sample times " + Wording.plain(factor),
            Distortion.NONE,
            data -> USUAL.fit(withOutlier(data.rows, factor)),
            "Remove it",
            data -> USUAL.fit(Arrays.copyOfRange(data.rows, 1, data.rows.length)));
      for (double freedom : new double[] {20, 4})
        fault(
            size,
            "multivariate t, " + Wording.plain(freedom),
            new Distortion(0, freedom, 1, 0, 0, 0, 0),
            usual,
            "Scale each sample",
            data -> USUAL.fit(scaled(data.rows)));
      for (double shift : new double[] {0.3, 1})
        fault(
            size,
            "2 unnamed batches, shift " + Wording.plain(shift),
            batches(2, shift, 0),
            usual,
            "`--batch-column`",
            data -> USUAL.fit(data.rows, data.batches));
      for (double correlation : new double[] {0.2, 0.5})
        fault(
            size,
            "AR(1) at " + correlation,
            inSequence(correlation),
            usual,
            "`--null-sd estimate`",
            data -> USUAL.estimateNullSd().fit(data.rows));
      fault(
          size,
          "log-normal, `--transform none`",
          skewed(1),
          data -> USUAL.transform(GgmTransform.NONE).fit(data.rows),
          "`--transform auto`",
          usual);
      fault(
          size,
          "counts, `--transform normal-scores`",
          counts(500, 0.5),
          data -> USUAL.transform(GgmTransform.NORMAL_SCORES).fit(data.rows),
          "`--transform counts`",
          data -> USUAL.transform(GgmTransform.COUNTS).fit(data.rows));
    }
    Setting stars = new Setting(Graph.HUB, 500, 80);
    Setting half = new Setting(stars.graph, stars.samples, stars.variables, stars.variables / 2);
    fault(
        stars,
        "half the stars have counts of 2",
        tally(stars, counts(500, 0.5), data -> USUAL.fit(halfThinned(data))),
        "Leave those out",
        tally(
            half,
            counts(500, 0.5),
            data ->
                USUAL.fit(
                    Stream.of(data.rows)
                        .map(row -> Arrays.copyOf(row, half.kept))
                        .toArray(double[][]::new))));
    Setting modules = new Setting(Graph.MODULES, 200, 100);
    fault(
        modules,
        "correlations, AR(1) at 0.5",
        inSequence(0.5),
        data -> CORRELATIONS.fit(data.rows),
        "One sample in 4",
        data ->
            CORRELATIONS.fit(
                IntStream.range(0, data.rows.length / 4)
                    .mapToObj(s -> data.rows[4 * s])
                    .toArray(double[][]::new)));
    for (double share : new double[] {0.25, 0.6, 0.9})
      fault(
          modules,
          "correlations, " + Bench.fixed(100 * share, 0) + "% zeros",
          skewed(1),
          data -> CORRELATIONS.fit(withZeros(data, share)),
          "",
          null);
    Setting wide = new Setting(Graph.MODULES, 12, 300);
    fault(
        wide,
        "correlations, log-normal",
        skewed(1),
        data -> CORRELATIONS.fit(data.rows),
        "Logarithms",
        data -> CORRELATIONS.transform(GgmTransform.NONE).fit(changed(data.rows, Math::log)));
    for (Setting size :
        List.of(new Setting(Graph.HUB, 200, 10), new Setting(Graph.MODULES, 100, 40))) {
      Ggm method = size.graph == Graph.HUB ? USUAL : CORRELATIONS;
      fault(
          size,
          size.graph == Graph.HUB ? "counts" : "correlations, counts",
          tally(size, counts(500, 0.5), data -> method.fit(data.rows)),
          "Known depths",
          tally(
              size,
              counts(500, 0),
              data -> method.transform(GgmTransform.NORMAL_SCORES).fit(data.rows)));
    }
    for (int samples : new int[] {15, 30, 50})
      fault(
          new Setting(Graph.HUB, samples, 100),
          "`liu-scaled`",
          Distortion.NONE,
          data -> USUAL.statistic(GgmStatistic.LIU_SCALED).fit(data.rows),
          "`--statistic ren`",
          usual);
  }

  private static Distortion skewed(double skew) {
    return new Distortion(0, NORMAL, 1, 0, skew, 0, 0);
  }

  private static Distortion counts(double typical, double depth) {
    return new Distortion(0, NORMAL, 1, 0, 0.5, typical, depth);
  }

  private static Distortion batches(int count, double shift, double skew) {
    return new Distortion(0, NORMAL, count, shift, skew, 0, 0);
  }

  private static Distortion inSequence(double correlation) {
    return new Distortion(correlation, NORMAL, 1, 0, 0, 0, 0);
  }

  private static double[][] withZeros(Drawn data, double share) {
    UniformRandomProvider random = RandomStreams.of(data.seed, -2);
    return changed(data.rows, x -> random.nextDouble() < share ? 0 : x);
  }

  private static double[][] halfThinned(Drawn data) {
    UniformRandomProvider random = RandomStreams.of(data.seed, -2);
    double[][] rows = Stream.of(data.rows).map(double[]::clone).toArray(double[][]::new);
    for (double[] row : rows) {
      for (int v = row.length / 2; v < row.length; v++)
        row[v] = PoissonSampler.of(random, (row[v] + 0.5) / 250).sample();
    }
    return rows;
  }

  private static double[][] withOutlier(double[][] rows, double factor) {
    double[][] copy = rows.clone();
    copy[0] = Vectors.add(new double[rows[0].length], factor, rows[0]);
    return copy;
  }

  /** Divides each row by its sd. The simulated variables are centred already. */
  private static double[][] scaled(double[][] rows) {
    return Stream.of(rows)
        .map(row -> Vectors.add(new double[row.length], 1 / Math.sqrt(Vectors.dot(row, row)), row))
        .toArray(double[][]::new);
  }

  private static void row(Setting size, String name, Distortion distortion, Method method) {
    Tally tally = tally(size, distortion, method);
    Bench.row(size, name, tally.rates.fdr(), tally.rates.power(), tally.transformed, tally.doubt);
  }

  private static void fault(
      Setting size,
      String name,
      Distortion distortion,
      Method faulty,
      String advice,
      @Nullable Method mended) {
    fault(
        size,
        name,
        tally(size, distortion, faulty),
        advice,
        mended == null ? null : tally(size, distortion, mended));
  }

  private static void fault(
      Setting size, String name, Tally before, String advice, @Nullable Tally after) {
    Bench.row(
        size,
        name,
        before.rates.fdr(),
        before.doubt,
        advice,
        after == null ? "" : after.rates.fdr(),
        after == null ? "" : after.rates.power(),
        after == null ? "" : after.doubt);
  }

  static double[][] changed(double[][] rows, DoubleUnaryOperator change) {
    return Stream.of(rows)
        .map(row -> Arrays.stream(row).map(change).toArray())
        .toArray(double[][]::new);
  }

  private static Tally tally(Setting size, Distortion distortion, Method method) {
    Tally tally = new Tally(new Rates(), new Share(), new Share());
    int[][] pairs = NetworkStudy.pairs(size.variables);
    // So few samples give an edge in few runs.
    Share.draws(
        size.samples < 15 ? 8 * DRAWS : DRAWS,
        seed -> {
          GgmSimulation simulation =
              new GgmSimulation(size.variables, size.samples, size.graph, distortion, seed);
          boolean[] signal = new boolean[pairs.length];
          for (int[] edge : simulation.edges)
            signal[Arrays.binarySearch(pairs, edge, Arrays::compare)] = true;
          GgmFit fit = method.apply(draw(simulation, distortion, seed));
          tally.rates.add(
              signal, k -> pairs[k][1] < size.kept && fit.isEdge(pairs[k][0], pairs[k][1]));
          tally.doubt.add(fit.guaranteeInDoubt());
          tally.transformed.add(fit.transform() != GgmTransform.NONE);
        });
    return tally;
  }

  /** Every distortion of a seed has the same Gaussian samples behind it. */
  private static Drawn draw(GgmSimulation simulation, Distortion distortion, long seed) {
    double[][] gaussian = GgmStudy.samples(simulation, seed);
    UniformRandomProvider random = RandomStreams.of(~seed, 0);
    double[][] rows = new double[gaussian.length][];
    for (int s = 0; s < rows.length; s++) {
      gaussian[s] = distortion.follow(s == 0 ? null : gaussian[s - 1], gaussian[s]);
      rows[s] = distortion.observe(gaussian[s], s, seed, random);
    }
    return new Drawn(
        rows, IntStream.range(0, rows.length).map(distortion::batchOf).toArray(), seed);
  }
}
