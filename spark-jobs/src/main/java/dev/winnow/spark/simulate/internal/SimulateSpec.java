package dev.winnow.spark.simulate.internal;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Names;
import dev.winnow.core.simulate.internal.CountsSimulation;
import dev.winnow.core.simulate.internal.GroupedSimulation;
import dev.winnow.core.simulate.internal.GwasSimulation;
import dev.winnow.core.simulate.internal.LocalizedSimulation;
import dev.winnow.core.simulate.internal.Simulation;
import dev.winnow.spark.internal.Engine;
import dev.winnow.spark.internal.Outcome;
import dev.winnow.spark.io.internal.FrameTable;
import dev.winnow.spark.io.internal.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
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
  public enum Kind {
    GWAS,
    COUNTS,
    GROUPED,
    LOCALIZED;

    @Override
    public String toString() {
      return Names.of(this);
    }
  }

  @Parameters(paramLabel = "KIND", description = "${COMPLETION-CANDIDATES}.")
  public Kind kind = Kind.GWAS;

  @Option(
      names = "--size",
      paramLabel = "N",
      description = "The number of rows. Default: ${DEFAULT-VALUE}.")
  public long size = 100_000;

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

  /** Makes the tables {@code data} and {@code truth}, whose rows correspond. */
  public Outcome run(Engine engine) {
    Checks.atLeast("--size", size, 1);
    Checks.require(design == null || kind == Kind.COUNTS, "--design is for counts. Leave it out.");
    Simulation simulation =
        switch (kind) {
          case COUNTS -> {
            if (design == null) design = CountsSimulation.Design.SEQUENCING;
            yield CountsSimulation.standard(size, design);
          }
          case GROUPED -> GroupedSimulation.standard(size);
          case LOCALIZED -> LocalizedSimulation.standard(size);
          case GWAS -> GwasSimulation.standard(size);
        };
    Outcome outcome =
        new Outcome(
            engine,
            "simulate",
            this,
            "None: these are simulated data, and truth says which rows hold signal.");
    outcome.tables.put("data", table(engine, simulation, seed, false));
    outcome.tables.put("truth", table(engine, simulation, seed, true));
    outcome.lines.add(Names.count(size, "row") + " of simulated " + kind + " data.");
    return outcome.fact("rows", size);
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
    long chunks = simulation.chunks();
    long perTask =
        Math.max(
            1,
            engine.taskSize("shardSize", simulation.size(), 250_000, 2_500_000)
                    / Simulation.CHUNK_ROWS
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
                  simulation.chunk(seed, chunk, (data, known) -> rows.add(truth ? known : data));
                  return rows.iterator();
                }));
  }
}
