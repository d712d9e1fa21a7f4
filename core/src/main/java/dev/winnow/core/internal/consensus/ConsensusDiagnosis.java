package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that the model of their noise describes the networks. */
public final class ConsensusDiagnosis {
  private static final double MOST_INFLATION = 1.25;

  private ConsensusDiagnosis() {}

  /** {@code listed} counts every listing of an edge; the model counts one for each network. */
  public static void warnOfRepeats(BlockNoise model, long listed, Consumer<String> warnings) {
    double[] pairs = model.pairsByCount().observed();
    double counted = IntStream.range(0, pairs.length).mapToDouble(n -> n * pairs[n]).sum();
    if (listed > 2.5 * counted)
      warnings.accept(
          "Most edges are listed several times in one network, and count once. Check that"
              + " --network-column tells all networks apart.");
  }

  static void warnOfLimit(BlockNoise model, Remarks remarks) {
    if (model.cells.blocks == Communities.MAX_ESTIMATED)
      remarks.warn(
          "The estimate of the number of blocks stopped at "
              + Communities.MAX_ESTIMATED
              + ". Give --blocks to try more.");
  }

  static void checkNodes(NodeNoise nodes, double alpha, Remarks remarks) {
    double inflation = nodes.inflation(ConsensusRule.FDR, alpha);
    if (inflation <= MOST_INFLATION) return;
    double[] sorted = KeySort.sorted(nodes.scores);
    int[] ranks = Vectors.spaced(sorted.length, 500);
    double[] expected =
        Arrays.stream(ranks)
            .mapToDouble(r -> -Normal.upperQuantile((r + 0.5) / sorted.length))
            .toArray();
    remarks.fail(
        Assumption.MODEL,
        Wording.format(
            "Some nodes have more false edges than others, by %.0f%% on average, beyond what their"
                + " classes take up. The false discovery rate may be %s times the level. Give a"
                + " lower --alpha.",
            100 * Math.sqrt(nodes.variance()), Wording.brief(inflation)),
        new Evidence(
            "Noise of the nodes",
            "By how many standard errors each node has more false edges than its class.",
            "Normal quantile",
            "Score",
            expected,
            KeySort.gather(sorted, ranks),
            expected));
  }

  static void checkRates(BlockNoise model, Remarks remarks) {
    long bounded =
        Stream.of(model.noise)
            .filter(noise -> noise.falsePositive == 0.5 || noise.falseNegative == 0.5)
            .count();
    if (bounded > 0)
      remarks.fail(
          Assumption.MODEL,
          Wording.format(
              "For %s of the %s pairs of blocks an error rate is at its limit of 1/2, where edges"
                  + " are hard to tell from noise. Read their edges with care.",
              bounded, model.noise.length));
  }

  static void checkCounts(BlockNoise model, int networks, Remarks remarks) {
    double misfit = 0;
    double freedom = 0;
    double observed = 0;
    for (int c = 0; c < model.noise.length; c++) {
      long pairs = Arrays.stream(model.histograms[c]).sum();
      observed += pairs - model.histograms[c][0];
      for (int count = 0; count <= networks; count++) {
        long seen = model.histograms[c][count];
        if (seen == 0) continue;
        misfit += 2 * seen * (Math.log((double) seen / pairs) - model.noise[c].logShare(count));
        freedom++;
      }
    }
    if (misfit <= 3 * freedom + 0.01 * observed)
      remarks.pass(Assumption.MODEL, "The counts vary as the model allows.");
    else
      remarks.fail(
          Assumption.MODEL,
          "The counts vary more than the model allows: the networks differ in quality, or the edges"
              + " in strength. The probabilities are then too sure, and the false discovery rate"
              + " may not hold.");
  }
}
