package dev.winnow.spark.internal.network;

import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.network.NetworkOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.network.ValueScale;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.BlockModelRun;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import org.apache.spark.api.java.JavaRDD;

/**
 * One run of {@code network}: arrange the pairs in strips, turn their values into scores, and fit
 * the block model.
 */
public final class NetworkRun {
  public static final Command<NetworkOptions> COMMAND =
      Command.onTable(
          "network",
          "Recovers a graph and its blocks from a noisy score for each pair of nodes.",
          new NetworkOptions(),
          NetworkRun::run);

  private NetworkRun() {}

  private static Outcome run(NetworkOptions given, Table table) {
    Engine engine = table.engine();
    NetworkOptions spec = given.resolved();

    PairInput input = PairInput.read(table, spec, spec);
    BlockModelProcedure procedure = new BlockModelProcedure(spec, input.nodes().length);
    NetworkOptions options = spec.forFit(input.nodes().length);
    long pairs = input.blocks().map(block -> (long) block.values.length).fold(0L, Long::sum);
    Checks.require(
        input.nodes().length < 10_000 || pairs > 0.005 * Math.pow(input.nodes().length, 2),
        "Only "
            + Wording.count(pairs, "pair")
            + " of "
            + Wording.count(input.nodes().length)
            + " nodes have a value, under 1% of all. Winnow holds the whole matrix, and needs the"
            + " scores of non-edges too: give all pairs, or fewer than 10,000 nodes.");
    JavaRDD<Strip> values = input.strips(engine, options.directed);
    JavaRDD<Strip> scores = engine.keep(values.map(options::toScores));
    for (Strip strip : engine.step("Arranging the pairs", scores.map(Strip::conflictOnly)::collect))
      strip.requireNoConflict(node -> input.nodes()[node]);
    input.release().run();
    Outcome outcome = new Outcome(engine, "network", options, procedure.guarantee());
    new BlockModelRun(outcome, options, input.nodes())
        .fit(scores, options.valueScale == ValueScale.Z ? scores : values);
    return outcome;
  }
}
