package dev.winnow.spark.internal.simulate;

import dev.winnow.core.internal.simulate.SimulateOptions;
import dev.winnow.core.internal.simulate.Simulation;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code simulate}: make the tables {@code data} and {@code truth}, in chunks on the
 * executors.
 */
public final class SimulateRun {
  public static final Command<SimulateOptions, SimulateFacts> COMMAND =
      new Command<>(
          "simulate",
          "Writes simulated data and its ground truth.",
          new SimulateOptions(),
          null,
          (options, engine, none) -> run(options.resolved(), engine));

  private SimulateRun() {}

  /** {@code rows} is null for networks, whose rows are not counted. */
  public record SimulateFacts(@Nullable Long rows) {}

  private static Outcome<SimulateFacts> run(SimulateOptions options, Engine engine) {
    Simulation simulation = options.simulation();
    Integer networks = options.networks;
    String guarantee = "None: these are simulated data, and truth says which rows hold signal.";
    SimulateFacts facts = new SimulateFacts(networks == null ? simulation.size() : null);
    Outcome<SimulateFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, guarantee, facts);
    Table data = table(engine, simulation, options.seed, false);
    outcome.tables.put("data", data);
    outcome.tables.put("truth", table(engine, simulation, options.seed, true));
    outcome.drawings.add(report -> showFirstRows(report, data));
    outcome.lines.add(
        networks == null
            ? Wording.count(simulation.size(), "row") + " of simulated " + options.kind + " data."
            : Wording.count(networks, "simulated network") + " on " + options.size + " nodes.");
    return outcome;
  }

  private static void showFirstRows(Report report, Table data) {
    List<List<String>> columns =
        data.peek(IntStream.range(0, Math.min(10, data.columns().size())).toArray());
    report.table(
        "First rows",
        data.columns().names().subList(0, columns.size()),
        IntStream.range(0, Math.min(20, columns.get(0).size()))
            .mapToObj(row -> columns.stream().map(column -> column.get(row)).toArray(String[]::new))
            .toList());
  }

  private static Table table(Engine engine, Simulation simulation, long seed, boolean truth) {
    List<StructField> fields =
        (truth ? simulation.truthFields() : simulation.dataFields())
            .stream().map(field -> Table.field(field.name(), typeOf(field.type()))).toList();
    long chunks = truth ? simulation.truthChunks() : simulation.chunks();
    long taskRows = engine.taskSize("shardSize", simulation.size(), 250_000, 2_500_000);
    long perTask = Math.max(1, taskRows / simulation.chunkRows() + 1);
    JavaRDD<Integer> tasks = engine.tasks(Math.toIntExact((chunks + perTask - 1) / perTask));
    JavaRDD<Long> numbers =
        tasks.flatMap(
            t -> LongStream.range(t * perTask, Math.min(chunks, (t + 1) * perTask)).iterator());
    return FrameTable.of(engine, fields, numbers.flatMap(c -> rows(simulation, seed, c, truth)));
  }

  private static DataType typeOf(Class<?> type) {
    if (type == String.class) return DataTypes.StringType;
    if (type == Long.class) return DataTypes.LongType;
    if (type == Double.class) return DataTypes.DoubleType;
    if (type == Boolean.class) return DataTypes.BooleanType;
    throw new IllegalArgumentException("No column holds a " + type);
  }

  private static Iterator<Object[]> rows(
      Simulation simulation, long seed, long chunk, boolean truth) {
    List<Object[]> rows = new ArrayList<>();
    if (truth) simulation.truth(seed, chunk, rows::add);
    else simulation.chunk(seed, chunk, (data, known) -> rows.add(data));
    return rows.iterator();
  }
}
