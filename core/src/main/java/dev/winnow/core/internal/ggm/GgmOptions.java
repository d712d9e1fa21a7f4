package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmStatistic;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import java.util.List;

/** The options of {@code ggm}. */
public final class GgmOptions extends BlockModelOptions<GgmOptions> {
  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public GgmStatistic statistic = GgmStatistic.REN;

  @Option(label = "NAME", help = "{choices}. Default: {default}.")
  public GgmTest test = GgmTest.NSBM;

  @Option(help = "The variables are in rows, and the samples in columns.")
  public boolean transpose;

  @Option(
      label = "COL",
      help =
          "Columns that are no data, of which the first names the rows. Default: the first column,"
              + " if it looks so.")
  public List<String> nameColumns = List.of();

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
    if (test == GgmTest.NSBM || objections.onTable()) super.check(objections);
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
        test != GgmTest.NSBM && (searches || model != null || nullSd != null),
        searches || otherModel || otherNull,
        "--test "
            + test
            + " fits no block model. Leave out --blocks, --algorithm, --model, --null-sd and"
            + " --restarts.");
  }

  /** A resolved copy for so many variables. */
  public GgmOptions forVariables(int count) {
    return test == GgmTest.NSBM ? forFit(count) : resolved();
  }
}
