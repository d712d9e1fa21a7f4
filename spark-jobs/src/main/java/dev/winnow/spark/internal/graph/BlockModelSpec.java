package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.NetworkOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.network.NetworkAlgorithm;
import dev.winnow.core.network.ScoreModel;
import dev.winnow.spark.internal.job.JobSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every job that fits the noisy stochastic block model. */
public abstract class BlockModelSpec extends JobSpec {
  @Option(
      names = "--blocks",
      paramLabel = "N|A..B",
      description = "The numbers of blocks to try. Default: from 1 until two more bring no gain.")
  public @Nullable String blocks;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description =
          "${COMPLETION-CANDIDATES}. Default: vem for network; for ggm, greedy up to 2,000"
              + " variables.")
  public @Nullable NetworkAlgorithm algorithm;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "The scores of edges: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public ScoreModel model = new NetworkOptions().model;

  @Option(
      names = "--null-sd",
      paramLabel = "SD|estimate",
      description = "The spread of the scores without an edge. Default: ${DEFAULT-VALUE}.")
  public String nullSd = new NetworkOptions().nullSd;

  @Option(
      names = "--restarts",
      paramLabel = "N",
      description = "Random starts. Default: 4 for each number of blocks in vem, 6 in greedy.")
  public @Nullable Integer restarts;

  @Option(
      names = "--all-pairs",
      description = "Writes every observed pair, with the column rejected.")
  public boolean allPairs;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description =
          "Where the fit saves its stages until it is done. Default: .checkpoint in the output.")
  public @Nullable String checkpoint;

  @Option(
      names = "--resume",
      description = "Continues an interrupted fit from its checkpoint, if there is one.")
  public boolean resume;

  /** The options as {@code core} takes them. */
  public NetworkOptions options() {
    NetworkOptions options = new NetworkOptions();
    options.alpha = alpha;
    options.seed = seed;
    options.blocks = blocks;
    if (algorithm != null) options.algorithm = algorithm;
    options.model = model;
    options.nullSd = nullSd;
    options.restarts = restarts;
    return options;
  }

  @Override
  public void writesTo(String output) {
    if (checkpoint == null) checkpoint = output + "/.checkpoint";
  }

  @Override
  public void check() {
    new BlockModelProcedure(options());
    Checks.require(!resume || checkpoint != null, "To resume, name the folder of the checkpoint.");
  }
}
