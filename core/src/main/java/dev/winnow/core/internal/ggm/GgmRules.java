package dev.winnow.core.internal.ggm;

import dev.winnow.core.PScale;
import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.NetworkOptions;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.function.Consumer;

/** How the scores of a graphical model are tested. */
public final class GgmRules {
  public static final GgmTest DEFAULT_TEST = GgmTest.NSBM;

  /** BH or Liu's rule among so many variables. */
  public record Threshold(GgmTest test, double alpha, int variables) implements Serializable {
    /** Liu's threshold is BH's, or 2√(log p) if that is lower. */
    public boolean rejects(double score, double adjusted) {
      return adjusted <= alpha
          || (test == GgmTest.LIU && Math.abs(score) >= 2 * Math.sqrt(Math.log(variables)));
    }

    /** The place of a pair among those of a strip that starts at row {@code first}. */
    public int place(int first, int low, int high) {
      return (int) ((low - first) * (2L * variables - low - first - 1) / 2) + high - low - 1;
    }
  }

  private GgmRules() {}

  public static NetworkAlgorithm usualAlgorithm(int variables) {
    return variables <= BlockModelProcedure.MAX_GREEDY_NODES
        ? NetworkAlgorithm.GREEDY
        : NetworkAlgorithm.VEM;
  }

  public static void check(NetworkOptions options) {
    Checks.require(
        options.model != ScoreModel.GAMMA,
        "--model gamma is for positive scores, and those of ggm have both signs. Choose another"
            + " model.");
  }

  /** Ren's statistic is at most √(n/2), however strong an edge is. */
  public static void warnOfFewSamples(
      GgmStatistic statistic, int samples, int variables, double alpha, Consumer<String> warnings) {
    if (statistic == GgmStatistic.REN
        && Normal.above(Math.sqrt(samples / 2.0)) * variables * (variables - 1.0) > alpha)
      warnings.accept(
          "With "
              + samples
              + " samples the statistic ren is too small to show a lone edge, however strong. Try"
              + " --statistic liu-scaled.");
  }

  /** The two-sided p-values of a strip's pairs, in order. */
  public static double[] keys(Strip scores) {
    DoubleArrayList keys = new DoubleArrayList();
    scores.pairs((source, target, x) -> keys.add(PKey.of(x, PScale.Z)));
    return keys.toDoubleArray();
  }

  public static String guarantee(GgmStatistic statistic, GgmTest test, double alpha) {
    return "The false discovery rate among the "
        + (statistic == GgmStatistic.CORRELATION ? "marginal correlations" : "edges")
        + " is about "
        + Wording.plain(alpha)
        + " or less, if the samples are independent and Gaussian and the graph is sparse; "
        + (test == GgmTest.NSBM
            ? "this is measured in simulations, and not proved."
            : "this is proved only as the numbers of samples and variables grow.");
  }
}
