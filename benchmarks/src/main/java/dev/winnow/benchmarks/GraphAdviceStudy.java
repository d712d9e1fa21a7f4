package dev.winnow.benchmarks;

import dev.winnow.core.CheckVerdict;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.Network;
import dev.winnow.core.network.NetworkFit;
import dev.winnow.core.network.PairTest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** What the advice of each of {@code network}'s checks does, at level 0.05. */
final class GraphAdviceStudy {
  private static final int DRAWS = Integer.getInteger("draws", 60);
  private static final int NODES = 60;
  private static final int[][] PAIRS = NetworkStudy.pairs(NODES);
  private static final Network USUAL = Network.withDefaults();

  private GraphAdviceStudy() {}

  private record Drawn(double[][] scores, boolean[] signal) {}

  /** A way from the scores to a graph. */
  private interface Method extends Function<double[][], NetworkFit> {}

  static void run() {
    Bench.header(List.of("Fault", "Check", "FDR", "Fails", "Advice", "FDR", "Power", "In doubt"));
    Function<Random, Drawn> twoBlocks = random -> blocks(0.6, 0.1, 3, random);
    for (double sd : new double[] {1.2, 2}) {

      row(
          "The null's sd is " + Wording.plain(sd),
          "model",
          twoBlocks.andThen(
              drawn -> new Drawn(SampleStudy.changed(drawn.scores, x -> sd * x), drawn.signal)),
          USUAL::fit,
          "`--null-sd estimate`",
          USUAL.estimateNullSd()::fit);
    }
    for (double shift : new double[] {0.5, 1.5})
      row(
          "The null's mean is " + Wording.plain(shift),
          "model",
          twoBlocks,
          scores -> USUAL.fit(SampleStudy.changed(scores, x -> x + shift)),
          "Centre the scores",
          USUAL::fit);
    for (double below : new double[] {Double.NaN, 0})
      row(
          "Scores under 1.5 are " + (below == 0 ? "set to 0" : "left out"),
          "completeness",
          twoBlocks,
          scores -> USUAL.fit(SampleStudy.changed(scores, x -> Math.abs(x) < 1.5 ? below : x)),
          "Give all pairs",
          USUAL::fit);
    for (int samples : new int[] {8, 20})
      row(
          "No edges; z scores of correlations in " + samples + " samples",
          "independence",
          random -> fromSamples(samples, random),
          USUAL::fit,
          "`--unsigned-blocks`",
          USUAL.unsignedBlocks(true)::fit);
    for (int blocks : new int[] {3, 8})
      row(
          "One block, `--blocks " + blocks + "`",
          "structure",
          random -> blocks(0.2, 0.2, 2, random),
          USUAL.blocks(blocks)::fit,
          "Leave it out",
          USUAL::fit);
    row(
        "Two faint blocks, `--blocks 12`",
        "convergence",
        random -> blocks(0.6, 0.1, 2, random),
        USUAL.blocks(12)::fit,
        "`--test bh`",
        USUAL.test(PairTest.BH)::fit);
  }

  private static void row(
      String fault,
      String check,
      Function<Random, Drawn> data,
      Method faulty,
      String advice,
      Method mended) {
    Rates before = new Rates();
    Rates after = new Rates();
    Share fails = new Share();
    Share doubt = new Share();
    Share.draws(
        DRAWS,
        seed -> {
          Drawn drawn = data.apply(new Random(RandomStreams.hash(seed, NODES)));
          NetworkFit first = faulty.apply(drawn.scores);
          before.add(drawn.signal, k -> first.isEdge(PAIRS[k][0], PAIRS[k][1]));
          fails.add(
              first.checks().stream()
                  .anyMatch(
                      one ->
                          one.assumption().equals(check) && one.verdict() == CheckVerdict.FAILED));
          NetworkFit second = mended.apply(drawn.scores);
          after.add(drawn.signal, k -> second.isEdge(PAIRS[k][0], PAIRS[k][1]));
          doubt.add(second.guaranteeInDoubt());
        });
    Bench.row(
        fault, "`" + check + "`", before.fdr(), fails, advice, after.fdr(), after.power(), doubt);
  }

  /** Two equal blocks, with these chances of an edge, whose score is N(mean, 1). */
  private static Drawn blocks(double within, double between, double mean, Random random) {
    Drawn drawn = new Drawn(new double[NODES][NODES], new boolean[PAIRS.length]);
    for (int k = 0; k < PAIRS.length; k++) {
      int i = PAIRS[k][0];
      int j = PAIRS[k][1];
      drawn.signal[k] = random.nextDouble() < (i % 2 == j % 2 ? within : between);
      drawn.scores[i][j] = (drawn.signal[k] ? mean : 0) + random.nextGaussian();
      drawn.scores[j][i] = drawn.scores[i][j];
    }
    return drawn;
  }

  /** The correlations between independent variables, as scores that are each exactly normal. */
  private static Drawn fromSamples(int samples, Random random) {
    double[][] variables =
        Stream.generate(() -> DoubleStream.generate(random::nextGaussian).limit(samples).toArray())
            .limit(NODES)
            .toArray(double[][]::new);
    double[][] scores = new double[NODES][NODES];
    for (double[] variable : variables) {
      double mean = Vectors.sum(variable) / samples;
      Arrays.setAll(variable, s -> variable[s] - mean);
      double length = Math.sqrt(Vectors.dot(variable, variable));
      Arrays.setAll(variable, s -> variable[s] / length);
    }
    for (int[] pair : PAIRS) {
      double r = Vectors.dot(variables[pair[0]], variables[pair[1]]);
      double p = RegularizedBeta.value(1 - r * r, (samples - 2) / 2.0, 0.5);
      scores[pair[0]][pair[1]] = Math.copySign(Normal.upperQuantile(p / 2), r);
      scores[pair[1]][pair[0]] = scores[pair[0]][pair[1]];
    }
    return new Drawn(scores, new boolean[PAIRS.length]);
  }
}
