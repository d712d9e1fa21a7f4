package dev.winnow.spark.internal.simulate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.simulate.CountsSimulation;
import dev.winnow.core.internal.simulate.GgmSimulation;
import dev.winnow.core.internal.simulate.GroupedSimulation;
import dev.winnow.core.internal.simulate.GwasSimulation;
import dev.winnow.core.internal.simulate.LocalizedSimulation;
import dev.winnow.core.internal.simulate.MixtureSimulation;
import dev.winnow.core.internal.simulate.NetworkSimulation;
import dev.winnow.core.internal.simulate.NetworksSimulation;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code simulate}, and its run. */
@Command(name = "simulate", description = "Writes simulated data and its ground truth.")
public final class SimulateSpec {
  /** A kind of data. */
  public enum DataKind {
    GWAS,
    COUNTS,
    GROUPED,
    LOCALIZED,
    NETWORK,
    GGM,
    NETWORKS,
    MIXTURE;

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }

  @Parameters(paramLabel = "KIND", description = "${COMPLETION-CANDIDATES}.")
  public DataKind kind = DataKind.GWAS;

  @Option(
      names = "--size",
      paramLabel = "N",
      description =
          "The number of rows, by default 100,000; for graphs, of nodes, by default 100, or 300 for"
              + " networks.")
  public @Nullable Long size;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same data. Default: ${DEFAULT-VALUE}.")
  public long seed = Checks.DEFAULT_SEED;

  @Option(
      names = "--design",
      paramLabel = "NAME",
      description = "For counts: ${COMPLETION-CANDIDATES}. Default: sequencing.")
  public CountsSimulation.@Nullable Design design;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "For network and networks: the blocks of nodes. Default: 2 and 3.")
  public @Nullable Integer blocks;

  @Option(
      names = "--density",
      paramLabel = "X",
      description = "For network and networks: scales the chances of an edge. Default: 1.")
  public @Nullable Double density;

  @Option(
      names = "--graph",
      paramLabel = "NAME",
      description = "For ggm: ${COMPLETION-CANDIDATES}. Default: hub.")
  public GgmSimulation.@Nullable Graph graph;

  @Option(names = "--samples", paramLabel = "N", description = "For ggm: the rows. Default: 200.")
  public @Nullable Long samples;

  @Option(
      names = "--networks",
      paramLabel = "N",
      description = "For networks: their number. Default: 10.")
  public @Nullable Integer networks;

  @Option(
      names = "--features",
      paramLabel = "N",
      description = "For mixture: the features. Default: 2, or one for each cluster.")
  public @Nullable Integer features;

  @Option(
      names = "--clusters",
      paramLabel = "N",
      description = "For mixture: the clusters. Default: 2.")
  public @Nullable Integer clusters;

  @Option(
      names = "--separation",
      paramLabel = "X",
      description = "For mixture: the distance between means. Default: 2.")
  public @Nullable Double separation;

  private void only(String option, @Nullable Object value, DataKind... kinds) {
    Checks.require(
        value == null || List.of(kinds).contains(kind),
        option
            + " is for "
            + Stream.of(kinds).map(DataKind::toString).collect(Collectors.joining(" and "))
            + ". Leave it out.");
  }

  /** Checks the options, and sets those that were left out. */
  private Simulation simulation() {
    only("--design", design, DataKind.COUNTS);
    only("--blocks", blocks, DataKind.NETWORK, DataKind.NETWORKS);
    only("--density", density, DataKind.NETWORK, DataKind.NETWORKS);
    only("--networks", networks, DataKind.NETWORKS);
    only("--graph", graph, DataKind.GGM);
    only("--samples", samples, DataKind.GGM);
    only("--features", features, DataKind.MIXTURE);
    only("--clusters", clusters, DataKind.MIXTURE);
    only("--separation", separation, DataKind.MIXTURE);
    boolean ofNodes = kind == DataKind.NETWORK || kind == DataKind.GGM || kind == DataKind.NETWORKS;
    long count =
        Checks.atLeast(
            "--size",
            requireNonNullElse(size, kind == DataKind.NETWORKS ? 300L : ofNodes ? 100L : 100_000L),
            ofNodes ? 3 : 1);
    Checks.require(
        !ofNodes || count <= 1_000_000,
        "--size is the number of nodes here. Give at most 1000000.");
    size = count;
    return switch (kind) {
      case GWAS -> GwasSimulation.standard(count);
      case GROUPED -> GroupedSimulation.standard(count);
      case LOCALIZED -> LocalizedSimulation.standard(count);
      case COUNTS -> {
        design = requireNonNullElse(design, CountsSimulation.Design.SEQUENCING);
        yield CountsSimulation.standard(count, design);
      }
      case NETWORK -> {
        blocks = (int) Checks.atLeast("--blocks", requireNonNullElse(blocks, 2), 1);
        yield new NetworkSimulation((int) count, blocks, density(), seed);
      }
      case NETWORKS -> {
        blocks = (int) Checks.atLeast("--blocks", requireNonNullElse(blocks, 3), 1);
        networks = (int) Checks.atLeast("--networks", requireNonNullElse(networks, 10), 1);
        yield new NetworksSimulation((int) count, networks, blocks, density(), 0.2, 1, 1, seed);
      }
      case MIXTURE -> {
        clusters = requireNonNullElse(clusters, 2);
        features = requireNonNullElse(features, Math.max(2, clusters));
        separation = requireNonNullElse(separation, 2.0);
        yield new MixtureSimulation(count, features, clusters, separation);
      }
      case GGM -> {
        graph = requireNonNullElse(graph, GgmSimulation.Graph.HUB);
        samples = Checks.atLeast("--samples", requireNonNullElse(samples, 200L), 1);
        yield new GgmSimulation((int) count, samples, graph, seed);
      }
    };
  }

  private double density() {
    density = requireNonNullElse(density, 1.0);
    Checks.require(
        density >= 0 && density <= 1, "--density is " + density + ". Give a number from 0 to 1.");
    return density;
  }

  /** Makes the tables {@code data} and {@code truth}. */
  public Outcome run(Engine engine) {
    Simulation simulation = simulation();
    Outcome outcome =
        new Outcome(
            engine,
            "simulate",
            this,
            "None: these are simulated data, and truth says which rows hold signal.");
    outcome.tables.put("data", table(engine, simulation, seed, false));
    outcome.tables.put("truth", table(engine, simulation, seed, true));
    outcome.drawings.add(
        report -> {
          Table data = requireNonNull(outcome.tables.get("data"));
          List<List<String>> columns =
              data.peek(IntStream.range(0, Math.min(10, data.columns().size())).toArray());
          report.table(
              "First rows",
              data.columns().names().subList(0, columns.size()),
              IntStream.range(0, Math.min(20, columns.get(0).size()))
                  .mapToObj(
                      row -> columns.stream().map(column -> column.get(row)).toArray(String[]::new))
                  .toList());
        });
    if (networks != null) {
      outcome.lines.add(Wording.count(networks, "simulated network") + " on " + size + " nodes.");
      return outcome;
    }
    outcome.lines.add(Wording.count(simulation.size(), "row") + " of simulated " + kind + " data.");
    return outcome.fact("rows", simulation.size());
  }

  private static Table table(Engine engine, Simulation simulation, long seed, boolean truth) {
    Map<Class<?>, DataType> types =
        Map.of(
            String.class,
            DataTypes.StringType,
            Long.class,
            DataTypes.LongType,
            Double.class,
            DataTypes.DoubleType,
            Boolean.class,
            DataTypes.BooleanType);
    List<StructField> fields =
        (truth ? simulation.truthFields() : simulation.dataFields())
            .stream()
                .map(field -> Table.field(field.name(), requireNonNull(types.get(field.type()))))
                .toList();
    long chunks = truth ? simulation.truthChunks() : simulation.chunks();
    long perTask =
        Math.max(
            1,
            engine.taskSize("shardSize", simulation.size(), 250_000, 2_500_000)
                    / simulation.chunkRows()
                + 1);
    return FrameTable.of(
        engine,
        fields,
        engine
            .tasks(Math.toIntExact((chunks + perTask - 1) / perTask))
            .flatMap(
                task ->
                    LongStream.range(task * perTask, Math.min(chunks, (task + 1) * perTask))
                        .iterator())
            .flatMap(
                chunk -> {
                  List<Object[]> rows = new ArrayList<>();
                  if (truth) simulation.truth(seed, chunk, rows::add);
                  else simulation.chunk(seed, chunk, (data, known) -> rows.add(data));
                  return rows.iterator();
                }));
  }
}
