package dev.winnow.spark.internal.consensus;

import dev.winnow.core.internal.consensus.BlockNoise;
import dev.winnow.core.internal.consensus.ConsensusDiagnosis;
import dev.winnow.core.internal.consensus.ConsensusOptions;
import dev.winnow.core.internal.consensus.ConsensusProcedure;
import dev.winnow.core.internal.consensus.ConsensusProcedure.Estimate;
import dev.winnow.core.internal.consensus.EdgeChoice;
import dev.winnow.core.internal.consensus.EdgeNoise;
import dev.winnow.core.internal.consensus.Observations;
import dev.winnow.core.internal.consensus.PairCounts;
import dev.winnow.core.internal.consensus.PairCounts.CountVisitor;
import dev.winnow.core.internal.math.BlockPairs;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.graph.GraphOutput;
import dev.winnow.spark.internal.graph.GraphOutput.Edge;
import dev.winnow.spark.internal.graph.GraphOutput.EdgeLister;
import dev.winnow.spark.internal.graph.GraphOutput.Nodes;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder.CellOf;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of {@code consensus}: count the networks that show each pair, fit the noise, and choose
 * the edges.
 */
public final class ConsensusRun {
  public static final Command<ConsensusOptions, ConsensusFacts> COMMAND =
      Command.onTable(
          "consensus",
          "Estimates one network from many noisy ones.",
          new ConsensusOptions(),
          InputKind.PAIRS,
          ConsensusRun::run);

  private ConsensusRun() {}

  private static Outcome<ConsensusFacts> run(ConsensusOptions given, Table table) {
    Engine engine = table.engine();
    NetworksInput input = NetworksInput.read(given, table);
    ConsensusOptions options = input.options();
    ConsensusProcedure procedure = new ConsensusProcedure(options);
    Estimate estimate = engine.step("Fitting", () -> procedure.fit(input.observed()));
    engine.remarks.addAll(estimate.remarks());
    ConsensusDiagnosis.warnOfRepeats(estimate.model(), input.listed(), engine::warn);

    ConsensusFacts facts = facts(options, input.observed(), estimate);
    Outcome<ConsensusFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    Nodes nodes = new Nodes(input.nodes(), estimate.model().labels, estimate.certainties());
    GraphOutput<PairCounts> output = output(input, engine.share(estimate.choice()));
    Table edges = output.addTo(outcome, nodes, estimate.edges(), options.allPairs, false);
    outcome.files.put(
        "model.json", Json.stored(COMMAND.name(), storedModel(estimate.model(), facts.networks())));
    ConsensusReport.describe(facts, outcome.lines);
    outcome.drawings.add(
        report -> {
          ConsensusReport.draw(report, input.counts(), estimate, facts.networks());
          report.top("Edges that most networks show", edges, "count", -1);
        });
    return outcome;
  }

  private record CountLister(Broadcast<EdgeChoice> choice, int nodeCount)
      implements EdgeLister<PairCounts> {
    @Override
    public IntStream nodes(PairCounts part) {
      return IntStream.range(part.first, part.end);
    }

    @Override
    public void list(PairCounts part, int node, boolean all, Consumer<Edge<PairCounts>> sink) {
      EdgeChoice rule = choice.value();
      CountVisitor visitor =
          (low, high, count) -> {
            boolean taken = rule.takes(low, high, count);
            if (taken || all) sink.accept(new Edge<>(part, low, high, count, taken));
          };
      if (all)
        IntStream.range(node + 1, nodeCount)
            .forEach(high -> visitor.visit(node, high, part.count(node, high)));
      else part.forEach(node, node + 1, visitor);
    }
  }

  private static GraphOutput<PairCounts> output(NetworksInput input, Broadcast<EdgeChoice> choice) {
    CellOf<Edge<PairCounts>, Double> probability =
        edge -> choice.value().probability(edge.source(), edge.target(), (int) edge.value());
    return new GraphOutput<>(
        input.counts(),
        new CountLister(choice, input.nodes().length),
        table ->
            table.count("count", edge -> (long) edge.value()).number("probability", probability));
  }

  /** What {@code model.json} holds. */
  public record StoredBlockNoise(
      int networks, int blocks, long[] sizes, List<StoredEdgeNoise> cells) {}

  /** The pairs between two blocks, both counted from 1. */
  public record StoredEdgeNoise(
      int from,
      int to,
      long pairs,
      double edgeProbability,
      double falsePositiveRate,
      double falseNegativeRate) {}

  private static StoredBlockNoise storedModel(BlockNoise model, int networks) {
    List<StoredEdgeNoise> cells = model.cells.list((from, to) -> storedNoise(model, from, to));
    return new StoredBlockNoise(networks, model.cells.blocks, model.sizes, cells);
  }

  private static StoredEdgeNoise storedNoise(BlockNoise model, int from, int to) {
    EdgeNoise noise = model.between(from, to);
    long pairs = model.pairs(from, to);
    return new StoredEdgeNoise(
        from + 1, to + 1, pairs, noise.edge, noise.falsePositive, noise.falseNegative);
  }

  private static ConsensusFacts facts(
      ConsensusOptions options, Observations observed, Estimate estimate) {
    int nodes = observed.nodes();
    return new ConsensusFacts(
        options.alpha,
        options.rule,
        observed.networks(),
        nodes,
        BlockPairs.among(nodes),
        estimate.model().cells.blocks,
        estimate.byClass().cells.blocks,
        estimate.edges(),
        estimate.majorityEdges(),
        estimate.converged(),
        estimate.criteria(),
        estimate.statistics(),
        estimate.statistics().efficiencySources() < nodes);
  }
}
