package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.TwoSidedP;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of {@code ggm}. */
public final class GgmOptions extends BlockModelOptions<GgmOptions> {
  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public GgmStatistic statistic = GgmStatistic.REN;

  @Option(
      alias = "method",
      label = "NAME",
      help =
          "{choices}. Default: nsbm; for correlations bh, unless an option of the block model is"
              + " given.")
  public @Nullable GgmTest test;

  @Option(label = "NAME", help = "{choices}. Default: auto, which leaves Gaussian data alone.")
  public GgmTransform transform = GgmTransform.AUTO;

  @Option(
      label = "COL",
      help =
          "Names each sample's batch, within which the variables are centred. With --transpose, a"
              + " row of numbers.")
  public @Nullable String batchColumn;

  @Option(help = "The variables are in rows, and the samples in columns.")
  public boolean transpose;

  @Option(
      label = "COL",
      help =
          "Columns that are no data, of which the first names the rows. Default: the first column,"
              + " if it looks so.")
  public List<String> nameColumns = List.of();

  /** A test that the user named in place of the block model comes without one. */
  private boolean testIsDefault;

  /** Once resolved: the samples, less one for each further batch. */
  private int samples;

  public boolean fitsBlocks() {
    return testsByModel() || testIsDefault;
  }

  @Override
  public boolean isCorrelation() {
    return statistic == GgmStatistic.CORRELATION;
  }

  @Override
  public TwoSidedP pValues(int nodes) {
    return isCorrelation() ? TwoSidedP.ofCorrelations(samples, nodes) : TwoSidedP.NORMAL;
  }

  @Override
  public boolean testsByModel() {
    return test == null || test == GgmTest.NSBM;
  }

  @Override
  protected boolean allowsNarrowNull() {
    return true;
  }

  @Override
  protected void fillDefaults() {
    if (test == null) {
      test = isCorrelation() && !namesBlockModel() ? GgmTest.BH : GgmTest.NSBM;
      testIsDefault = true;
    }
    super.fillDefaults();
  }

  /** The size of score from which a pair is an edge whatever BH says, as in Liu's rule. */
  public double sureScore(int variables) {
    return test == GgmTest.LIU ? 2 * Math.sqrt(Math.log(variables)) : Double.POSITIVE_INFINITY;
  }

  @Override
  public ValueScale scale() {
    return ValueScale.Z;
  }

  @Override
  public boolean isDirected() {
    return false;
  }

  @Override
  protected boolean isUnsigned() {
    return true;
  }

  @Override
  protected NetworkAlgorithm usualAlgorithm(int nodes) {
    return nodes <= BlockModelProcedure.MAX_GREEDY_NODES
        ? NetworkAlgorithm.GREEDY
        : NetworkAlgorithm.VEM;
  }

  @Override
  protected void check(Objections objections) {
    // Release 0.1.0 let any value of the block model's options pass on arrays, where no block model
    // is fitted.
    if (fitsBlocks() || objections.onTable()) super.check(objections);
    else Checks.fraction("--alpha", alpha);
    objections.add(
        model == ScoreModel.GAMMA,
        true,
        "--model gamma is for positive scores, and those of ggm have both signs. Choose another"
            + " model.");
    boolean searches = blocks != null || algorithm != null || restarts != null;
    boolean otherModel = model != null && model != ScoreModel.AUTO;
    boolean otherNull = nullSd != null && nullSd.stated() != 1;
    objections.add(
        !fitsBlocks() && namesBlockModel(),
        searches || otherModel || otherNull,
        "--test "
            + test
            + " fits no block model. Leave out --blocks, --algorithm, --model, --null-sd and"
            + " --restarts.");
  }

  /** A resolved copy for these data. */
  public GgmOptions forData(RawSamples data) {
    GgmOptions resolved = fitsBlocks() ? forFit(data.names().length) : resolved();
    return resolved.with(copy -> copy.samples = data.samples() - data.batches().count() + 1);
  }
}
