package dev.winnow.spark.internal.network;

import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.NetworkOptions;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.ValueScale;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.graph.BlockModelSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code network}, and its run. */
@Command(
    name = "network",
    description = "Recovers a graph and its blocks from a noisy score for each pair of nodes.")
public final class NetworkSpec extends BlockModelSpec {
  @Option(
      names = "--source-column",
      paramLabel = "COL",
      description = "One end of each pair. Default: detected.")
  public @Nullable String sourceColumn;

  @Option(
      names = "--target-column",
      paramLabel = "COL",
      description = "The other end. Default: detected.")
  public @Nullable String targetColumn;

  @Option(
      names = "--value-column",
      paramLabel = "COL",
      description = "The pair's value. Default: detected.")
  public @Nullable String valueColumn;

  @Option(
      names = "--value-scale",
      paramLabel = "SCALE",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public ValueScale valueScale = new NetworkOptions().valueScale;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "The number of samples behind each correlation.")
  public @Nullable Long samples;

  @Option(
      names = "--directed",
      description = "The two directions of a pair have values of their own.")
  public boolean directed;

  @Option(
      names = "--unsigned-blocks",
      description =
          "Finds blocks from the sizes of the scores alone, as scores made from the same samples"
              + " need. Always so for correlations.")
  public boolean unsignedBlocks;

  @Override
  public NetworkOptions options() {
    NetworkOptions options = super.options();
    options.valueScale = valueScale;
    options.samples = samples;
    options.directed = directed;
    options.unsignedBlocks = unsignedBlocks;
    return options;
  }

  @Override
  public Outcome run(Table table) {
    Engine engine = table.engine();
    NetworkOptions options = options();
    BlockModelProcedure procedure = new BlockModelProcedure(options);
    PairInput input = PairInput.read(table, this, options);
    procedure.checkSize(input.nodes().length);
    long pairs = input.blocks().map(block -> (long) block.values.length).fold(0L, Long::sum);
    Checks.require(
        input.nodes().length < 10_000 || pairs > 0.005 * Math.pow(input.nodes().length, 2),
        "Only "
            + Wording.count(pairs, "pair")
            + " of "
            + Wording.count(input.nodes().length)
            + " nodes have a value, under 1% of all. Winnow holds the whole matrix, and needs the"
            + " scores of non-edges too: give all pairs, or fewer than 10,000 nodes.");
    JavaRDD<Strip> values = input.strips(engine, directed);
    JavaRDD<Strip> scores = engine.keep(values.map(options::toScores));
    for (Strip strip : engine.step("Arranging the pairs", scores.map(Strip::conflictOnly)::collect))
      strip.requireNoConflict(node -> input.nodes()[node]);
    input.release().run();
    Outcome outcome = new Outcome(engine, "network", this, procedure.guarantee());
    new BlockModelRun(outcome, this, input.nodes())
        .fit(scores, valueScale == ValueScale.Z ? scores : values);
    return outcome;
  }
}
