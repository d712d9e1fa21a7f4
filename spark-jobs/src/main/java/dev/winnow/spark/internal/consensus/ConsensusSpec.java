package dev.winnow.spark.internal.consensus;

import dev.winnow.core.consensus.ConsensusRule;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code consensus}. */
@Command(name = "consensus", description = "Estimates one network from many noisy ones.")
public final class ConsensusSpec extends JobSpec {
  @Option(
      names = "--rule",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public ConsensusRule rule = ConsensusProcedure.DEFAULT_RULE;

  @Option(
      names = "--threshold",
      paramLabel = "X",
      description = "An edge is observed where the size of the value is above this. Default: 0.")
  public @Nullable Double threshold;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "The number of communities. Default: estimated.")
  public @Nullable Integer blocks;

  @Option(
      names = "--network-column",
      paramLabel = "COL",
      description = "What tells the networks apart. Default: detected, or else each file is one.")
  public @Nullable String networkColumn;

  @Option(
      names = "--source-column",
      paramLabel = "COL",
      description = "One end of each edge. Default: detected.")
  public @Nullable String sourceColumn;

  @Option(
      names = "--target-column",
      paramLabel = "COL",
      description = "The other end. Default: detected.")
  public @Nullable String targetColumn;

  @Option(
      names = "--value-column",
      paramLabel = "COL",
      description = "The value to threshold, or none. Default: detected, if there is one.")
  public @Nullable String valueColumn;

  @Option(
      names = "--all-pairs",
      description = "Writes every pair of nodes, with the column rejected.")
  public boolean allPairs;

  ConsensusProcedure procedure() {
    return new ConsensusProcedure(rule, blocks, alpha, seed);
  }

  @Override
  public void check() {
    procedure();
    Checks.require(
        threshold == null || threshold >= 0,
        "--threshold is " + threshold + ". It applies to the size of a value, so give at least 0.");
  }

  @Override
  public Outcome run(Table table) {
    return new ConsensusRun(this, table).run();
  }
}
