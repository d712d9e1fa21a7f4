package dev.winnow.core.ggm;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.blockmodel.PairVerdicts;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.ThresholdVerdicts;
import dev.winnow.core.internal.ggm.GgmOptions;
import dev.winnow.core.internal.ggm.GgmRules;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.network.NetworkFit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A graph of variables, which are numbered from 0. Immutable. */
public final class GgmFit implements Checked {
  private final double[][] scores;
  private final @Nullable NetworkFit blockModel;
  private final PairVerdicts withoutModel;
  private final Audit audit;
  private final String guarantee;

  private final GgmTransform transform;

  GgmFit(
      GgmOptions options,
      GgmTransform transform,
      double[][] scores,
      @Nullable NetworkFit blockModel,
      Remarks remarks) {
    this.scores = scores;
    this.transform = transform;
    this.blockModel = blockModel;
    audit = options.conclude(remarks);
    guarantee = GgmRules.guarantee(options, transform);
    Strip whole = Strip.of(0, scores);
    double[] adjusted =
        blockModel != null
            ? new double[0]
            : FamilyProcedure.bh(options.alpha)
                .adjust(ThresholdVerdicts.keys(whole, options.pValues(scores.length)));
    withoutModel =
        new ThresholdVerdicts(
            whole, adjusted, options.alpha, options.sureScore(scores.length), null);
  }

  /** The pair's score, with the sign of its partial correlation. */
  public double score(int one, int other) {
    return scores[one][other];
  }

  /** Whether the pair is an edge. */
  public boolean isEdge(int one, int other) {
    return blockModel != null ? blockModel.isEdge(one, other) : withoutModel.rejects(one, other);
  }

  /**
   * The pair's q-value; with {@code BH} or {@code LIU}, its p-value adjusted by BH. NaN on the
   * diagonal.
   */
  public double qValue(int one, int other) {
    return blockModel != null ? blockModel.qValue(one, other) : withoutModel.qValue(one, other);
  }

  /** The number of edges found. */
  public long discoveries() {
    return blockModel != null ? blockModel.discoveries() : withoutModel.discoveries();
  }

  /** The transform that was used. */
  public GgmTransform transform() {
    return transform;
  }

  /** The blocks and l-values; empty if the test {@code BH} or {@code LIU} was asked for. */
  public Optional<NetworkFit> blockModel() {
    return Optional.ofNullable(blockModel);
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }
}
