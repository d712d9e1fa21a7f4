package dev.winnow.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.blockmodel.BlockModelOptions;
import dev.winnow.core.internal.blockmodel.ScoreScale;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.TwoSidedP;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.PairTest;
import dev.winnow.core.network.ValueScale;
import org.jspecify.annotations.Nullable;

/** The options of {@code network}. */
public final class NetworkOptions extends BlockModelOptions<NetworkOptions> {
  @Option(label = "COL", help = "One end of each pair. Default: detected.")
  public @Nullable String sourceColumn;

  @Option(label = "COL", help = "The other end. Default: detected.")
  public @Nullable String targetColumn;

  @Option(label = "COL", help = "The pair's value. Default: detected.")
  public @Nullable String valueColumn;

  @Option(label = "SCALE", help = "{choices}. Default: {default}.")
  public ValueScale valueScale = ValueScale.Z;

  @Option(label = "N", help = "The number of samples behind each correlation.")
  public @Nullable Long samples;

  @Option(
      alias = "method",
      label = "NAME",
      help =
          "{choices}. Default: nsbm; for correlations bh, unless an option of the block model is"
              + " given.")
  public @Nullable PairTest test;

  @Option(help = "The two directions of a pair have values of their own.")
  public boolean directed;

  @Option(
      help =
          "Finds blocks from the sizes of the scores alone, as scores made from the same samples"
              + " need. Always so for correlations.")
  public boolean unsignedBlocks;

  @Override
  public ValueScale scale() {
    return valueScale;
  }

  @Override
  public boolean isDirected() {
    return directed;
  }

  @Override
  protected boolean isUnsigned() {
    return unsignedBlocks || isCorrelation();
  }

  @Override
  public boolean isCorrelation() {
    return valueScale == ValueScale.CORRELATION;
  }

  @Override
  public TwoSidedP pValues(int nodes) {
    return samples == null ? TwoSidedP.NORMAL : TwoSidedP.ofCorrelations(samples, nodes);
  }

  @Override
  public boolean testsByModel() {
    return test != PairTest.BH;
  }

  @Override
  protected void fillDefaults() {
    if (test == null)
      test = isCorrelation() && !namesBlockModel() && !unsignedBlocks ? PairTest.BH : PairTest.NSBM;
    super.fillDefaults();
  }

  @Override
  protected NetworkAlgorithm usualAlgorithm(int nodes) {
    return NetworkAlgorithm.VEM;
  }

  @Override
  protected void checkScale() {
    Checks.require(
        (valueScale == ValueScale.CORRELATION) == (samples != null),
        "--value-scale correlation and --samples N, the number of samples behind each correlation,"
            + " go together. Give both or neither.");
    if (samples != null) Checks.atLeast("--samples", samples, 4);
  }

  public Strip toScores(Strip values) {
    return switch (valueScale) {
      case Z -> values;
      case P -> values.map(ScoreScale::scoreOf);
      case CORRELATION -> values.map(r -> ScoreScale.fisherZ(r, requireNonNull(samples) - 3.0));
    };
  }
}
