package dev.winnow.spark.internal.fixation;

import dev.winnow.core.fixation.SeriesTerm;
import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.internal.fixation.FixationOptions;
import dev.winnow.core.internal.fixation.FixationProcedure;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.StructType;

/** One run of {@code fixation}: the series on the driver, and any simulation as Spark tasks. */
public final class FixationRun {
  public static final Command<FixationOptions, FixationFacts> COMMAND =
      new Command<>(
          "fixation",
          "Gives the chance that a mutant takes over a population under sexual selection.",
          new FixationOptions(),
          null,
          (options, engine, none) -> run(options.resolved(), engine));

  private FixationRun() {}

  private static Outcome<FixationFacts> run(FixationOptions options, Engine engine) {
    FixationProcedure procedure =
        engine.step("Deriving the series", () -> new FixationProcedure(options));
    procedure.check(engine.remarks);
    SimulatedFixation simulated =
        engine.step("Simulating", () -> procedure.simulate(engine.asTasks()));
    double value = procedure.scaledProbability();
    FixationFacts facts =
        new FixationFacts(value, procedure.omitted(options.sigma), options.alpha, simulated);
    Outcome<FixationFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    List<SeriesTerm> terms = procedure.terms();
    outcome.tables.put("series", series(engine, terms));
    if (simulated != null) outcome.tables.put("simulation", simulation(engine, simulated, value));
    FixationView view = new FixationView(options, procedure, simulated);
    outcome.lines.addAll(view.lines());
    outcome.drawings.add(
        report -> {
          report.figures.add(view.plot());
          report.table(
              "Series",
              List.of("order", "coefficient", "polynomial"),
              terms.stream()
                  .map(
                      term ->
                          new String[] {
                            "" + term.order(),
                            Wording.rounded(term.coefficient()),
                            term.polynomial()
                          })
                  .toList());
        });
    return outcome;
  }

  private static Table series(Engine engine, List<SeriesTerm> terms) {
    return table(
        engine,
        "order long, coefficient double, polynomial string",
        terms.stream()
            .map(term -> new Object[] {(long) term.order(), term.coefficient(), term.polynomial()})
            .toArray(Object[][]::new));
  }

  private static Table simulation(Engine engine, SimulatedFixation found, double series) {
    return table(
        engine,
        "population long, replicates long, fixed long, scaled_probability double, lower double,"
            + " upper double, series double",
        new Object[][] {
          {
            (long) found.population(),
            found.replicates(),
            found.fixed(),
            found.scaledProbability(),
            found.lower(),
            found.upper(),
            series
          }
        });
  }

  private static Table table(Engine engine, String columns, Object[][] rows) {
    return FrameTable.of(
        engine,
        List.of(StructType.fromDDL(columns).fields()),
        engine.context().parallelize(Arrays.asList(rows), 1));
  }
}
