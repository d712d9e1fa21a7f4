package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RunningMean;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Which pairs a rule takes. It never takes one that no network shows. */
public final class EdgeChoice implements Serializable {
  private final BlockNoise model;
  private final long seed;

  /** For each pair of blocks and each count, the chance that a pair of nodes is taken. */
  private final double[][] chances;

  EdgeChoice(BlockNoise model, ConsensusRule rule, double alpha, long seed) {
    this.model = model;
    this.seed = seed;
    int networks = model.histograms[0].length - 1;
    double threshold = rule == ConsensusRule.FDR ? threshold(model, alpha) : 0.5;
    chances = new double[model.noise.length][];
    for (int c = 0; c < chances.length; c++) {
      EdgeNoise noise = model.noise[c];
      chances[c] =
          switch (rule) {
            case LRT -> noise.test(alpha);
            case MAJORITY -> certainWhere(networks, count -> 2 * count >= networks);
            case FDR, MAP -> certainWhere(networks, count -> noise.error(count) <= threshold);
          };
    }
  }

  private static double[] certainWhere(int networks, IntPredicate taken) {
    double[] chances = new double[networks + 1];
    for (int count = 1; count <= networks; count++) chances[count] = taken.test(count) ? 1 : 0;
    return chances;
  }

  private static double threshold(BlockNoise model, double alpha) {
    DoubleArrayList errors = new DoubleArrayList();
    DoubleArrayList sizes = new DoubleArrayList();
    for (int c = 0; c < model.noise.length; c++) {
      for (int count = 1; count < model.histograms[c].length; count++) {
        if (model.histograms[c][count] == 0) continue;
        errors.add(model.noise[c].error(count));
        sizes.add((double) model.histograms[c][count]);
      }
    }
    return RunningMean.threshold(
        Ranking.of(SortedRun.sort(errors.toDoubleArray(), sizes.toDoubleArray())), alpha);
  }

  public boolean takes(int low, int high, int count) {
    double chance = chances[model.cells.of(model.labels[low], model.labels[high])][count];
    return chance == 1
        || (chance > 0 && RandomStreams.uniform(seed, PairCounts.pack(low, high, 0)) < chance);
  }

  public double probability(int one, int other, int count) {
    return model.between(model.labels[one], model.labels[other]).probability(count);
  }

  /** The number of pairs that are taken; on average, if the rule randomises. */
  double expectedEdges() {
    double[] edges = new double[chances.length];
    for (int c = 0; c < edges.length; c++)
      edges[c] =
          Vectors.dot(chances[c], Arrays.stream(model.histograms[c]).asDoubleStream().toArray());
    return Arrays.stream(edges).sum();
  }

  /**
   * The mean {@link EdgeNoise#steepness} of the false edges that are taken; 0 if there are none.
   */
  double steepness() {
    double sum = 0;
    double wrong = 1e-300;
    for (int c = 0; c < chances.length; c++) {
      for (int count = 1; count < chances[c].length; count++) {
        double own = chances[c][count] * model.histograms[c][count] * model.noise[c].error(count);
        sum += own * model.noise[c].steepness(count);
        wrong += own;
      }
    }
    return sum / wrong;
  }

  /** Each edge in both directions, with the node that it leaves in the upper half. */
  long[] arcs(PairCounts pairs) {
    LongArrayList arcs = new LongArrayList();
    pairs.forEach(
        (low, high, count) -> {
          if (!takes(low, high, count)) return;
          arcs.add((long) low << 32 | high);
          arcs.add((long) high << 32 | low);
        });
    return arcs.toLongArray();
  }
}
