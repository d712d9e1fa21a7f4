package dev.winnow.core.ggm;

import dev.winnow.core.PScale;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.network.NetworkFit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A graph of variables, which are numbered from 0. Immutable. */
public final class GgmFit {
  private final double[][] scores;
  private final @Nullable NetworkFit blockModel;
  private final GgmRules.Threshold rule;
  private final double[] adjusted;
  private final List<String> warnings;
  private final String guarantee;

  GgmFit(
      double[][] scores,
      @Nullable NetworkFit blockModel,
      GgmRules.Threshold rule,
      List<String> warnings,
      String guarantee) {
    this.warnings = List.copyOf(warnings);
    this.scores = scores;
    this.blockModel = blockModel;
    this.rule = rule;
    this.guarantee = guarantee;
    adjusted =
        blockModel != null
            ? new double[0]
            : Adjust.withDefaults()
                .pScale(PScale.Z)
                .run(
                    IntStream.range(0, scores.length)
                        .boxed()
                        .flatMapToDouble(i -> Arrays.stream(scores[i], i + 1, scores.length))
                        .toArray())
                .adjustedPValues();
  }

  /** The pair's score, with the sign of its partial correlation. */
  public double score(int one, int other) {
    return scores[one][other];
  }

  /** Whether the pair is an edge. */
  public boolean isEdge(int one, int other) {
    return blockModel != null
        ? blockModel.isEdge(one, other)
        : rule.rejects(score(one, other), qValue(one, other));
  }

  /** The pair's q-value; without a block model, its p-value adjusted by BH. NaN on the diagonal. */
  public double qValue(int one, int other) {
    if (blockModel != null) return blockModel.qValue(one, other);
    return one == other
        ? Double.NaN
        : adjusted[rule.place(0, Math.min(one, other), Math.max(one, other))];
  }

  /** The number of edges found. */
  public long discoveries() {
    return IntStream.range(0, scores.length)
        .mapToLong(i -> IntStream.range(0, i).filter(j -> isEdge(j, i)).count())
        .sum();
  }

  /** For the test {@code NSBM}: the blocks and l-values. */
  public Optional<NetworkFit> blockModel() {
    return Optional.ofNullable(blockModel);
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return warnings;
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
