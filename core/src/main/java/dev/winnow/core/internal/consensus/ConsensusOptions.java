package dev.winnow.core.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import org.jspecify.annotations.Nullable;

/** The options of {@code consensus}. */
public final class ConsensusOptions extends MethodOptions<ConsensusOptions> {
  private static final int MAX_BLOCKS = 100;

  @Option(alias = "method", label = "NAME", help = "{choices}. Default: {default}.")
  public ConsensusRule rule = ConsensusRule.FDR;

  @Option(
      label = "X",
      help = "An edge is observed where the size of the value is above this. Default: 0.")
  public @Nullable Double threshold;

  @Option(label = "N", help = "The number of communities. Default: estimated.")
  public @Nullable Integer blocks;

  @Option(
      label = "COL",
      help = "What tells the networks apart. Default: detected, or else each file is one.")
  public @Nullable String networkColumn;

  @Option(label = "COL", help = "One end of each edge. Default: detected.")
  public @Nullable String sourceColumn;

  @Option(label = "COL", help = "The other end. Default: detected.")
  public @Nullable String targetColumn;

  @Option(
      label = "COL",
      help = "The value to threshold, or none. Default: detected, if there is one.")
  public @Nullable String valueColumn;

  @Option(help = "Writes every pair of nodes, with the column rejected.")
  public boolean allPairs;

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    Checks.require(
        blocks == null || (blocks >= 1 && blocks <= MAX_BLOCKS),
        "--blocks is " + blocks + ". Give a number from 1 to " + MAX_BLOCKS + ".");
    Checks.require(
        threshold == null || threshold >= 0,
        "--threshold is " + threshold + ". It applies to the size of a value, so give at least 0.");
  }

  /** Whether a pair with this value counts as an observed edge. */
  public boolean observes(double value) {
    return Math.abs(value) > (threshold == null ? 0 : threshold);
  }
}
