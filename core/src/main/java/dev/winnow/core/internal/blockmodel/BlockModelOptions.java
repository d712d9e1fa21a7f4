package dev.winnow.core.internal.blockmodel;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.core.network.ValueScale;
import org.jspecify.annotations.Nullable;

/** The options of every method that fits the noisy stochastic block model. */
public abstract class BlockModelOptions<O extends BlockModelOptions<O>> extends MethodOptions<O> {
  private static final int MAX_BLOCKS = 50;

  @Option(
      label = "N|A..B",
      help = "The numbers of blocks to try. Default: from 1 until two more bring no gain.")
  public @Nullable SizeRange blocks;

  @Option(
      label = "NAME",
      help = "{choices}. Default: vem for network; for ggm, greedy up to 2,000 variables.")
  public @Nullable NetworkAlgorithm algorithm;

  @Option(label = "NAME", help = "The scores of edges: {choices}. Default: {default}.")
  public @Nullable ScoreModel model;

  @Option(
      label = "SD|estimate",
      help = "The spread of the scores without an edge. Default: {default}.")
  public @Nullable NumberOrEstimate nullSd;

  @Option(
      label = "N",
      help = "Random starts. Default: 4 for each number of blocks in vem, 6 in greedy.")
  public @Nullable Integer restarts;

  @Option(help = "Writes every observed pair, with the column rejected.")
  public boolean allPairs;

  @Option(
      label = "DIR",
      help = "Where the fit saves its stages until it is done. Default: .checkpoint in the output.")
  public @Nullable String checkpoint;

  @Option(help = "Continues an interrupted fit from its checkpoint, if there is one.")
  public boolean resume;

  /** What the values of the pairs are. */
  public abstract ValueScale scale();

  public abstract boolean isDirected();

  /** Whether the scores are those of plain correlations, which depend on each other. */
  public abstract boolean isCorrelation();

  /** What BH takes for the p-values of scores of either sign. */
  public abstract TwoSidedP pValues(int nodes);

  /** Whether the block model chooses the edges. Otherwise it only describes them. */
  public abstract boolean testsByModel();

  /** Whether scores without an edge may spread less than is stated, as those of a lasso do. */
  protected boolean allowsNarrowNull() {
    return false;
  }

  /**
   * Before the defaults are filled in: whether an option that only the block model has was given.
   */
  protected boolean namesBlockModel() {
    return blocks != null
        || algorithm != null
        || model != null
        || nullSd != null
        || restarts != null;
  }

  /** Whether blocks are found from the sizes of the scores alone. */
  protected abstract boolean isUnsigned();

  protected abstract NetworkAlgorithm usualAlgorithm(int nodes);

  /** Checks the options that say what the values are. */
  protected void checkScale() {}

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    if (blocks != null) blocks.check("--blocks", MAX_BLOCKS);
    Checks.require(
        nullSd == null || nullSd.estimated() || (nullSd.stated() > 1e-30 && nullSd.stated() < 1e30),
        "--null-sd is " + nullSd + ". Give a positive number, or estimate.");
    if (restarts != null) Checks.atLeast("--restarts", restarts, 1);
    checkScale();
    Checks.require(
        model != ScoreModel.GAMMA
            || (scale() == ValueScale.Z && algorithm != NetworkAlgorithm.GREEDY),
        "--model gamma takes positive scores as they are, with --algorithm vem. Leave out"
            + " --value-scale and --algorithm, or choose another model.");
    Checks.require(!resume || checkpoint != null, "To resume, name the folder of the checkpoint.");
  }

  @Override
  protected void fillDefaults() {
    if (model == null) model = ScoreModel.AUTO;
    if (nullSd == null) nullSd = NumberOrEstimate.parse("1");
  }

  @Override
  public O forOutput(String folder) {
    return with(copy -> copy.checkpoint = requireNonNullElse(checkpoint, folder + "/.checkpoint"));
  }

  /** A resolved copy for a fit to so many nodes. */
  public final O forFit(int nodes) {
    NetworkAlgorithm chosen = requireNonNullElse(algorithm, usualAlgorithm(nodes));
    return resolved()
        .with(
            copy -> {
              copy.algorithm = chosen;
              copy.restarts =
                  requireNonNullElse(restarts, chosen == NetworkAlgorithm.GREEDY ? 6 : 4);
            });
  }

  /** The value and why it cannot be used, with the remedy; null if it can, or is missing. */
  public @Nullable String problemWith(double value) {
    return switch (scale()) {
      case P -> PKey.inRange(value, PScale.P) ? null : value + ", outside 0..1." + remedyFor(value);
      case CORRELATION ->
          Math.abs(value) > 1 + 1e-6 ? value + ", outside -1..1." + remedyFor(value) : null;
      case Z ->
          Math.abs(value) > 1e30
              ? value + ", too large for a score. Cap it, or leave it empty."
              : model == ScoreModel.GAMMA && value < 0
                  ? value + ", and --model gamma is for positive scores. Choose another model."
                  : null;
    };
  }

  /**
   * By how much two values near 0 may differ and still be one, computed in single precision or
   * written with four decimals.
   */
  public double rounding() {
    return switch (scale()) {
      case P -> 0;
      case CORRELATION -> 1.5e-4;
      case Z -> 1e-5 * (nullSd == null || nullSd.estimated() ? 1 : nullSd.stated());
    };
  }

  private static String remedyFor(double outside) {
    return PKey.isCode(outside)
        ? " If that is a code for a missing value, write NA; otherwise check --value-scale."
        : " Check --value-scale.";
  }
}
