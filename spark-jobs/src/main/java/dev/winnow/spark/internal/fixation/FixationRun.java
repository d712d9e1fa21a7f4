package dev.winnow.spark.internal.fixation;

import dev.winnow.core.fixation.SeriesTerm;
import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.internal.fixation.FixationOptions;
import dev.winnow.core.internal.fixation.FixationProcedure;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One run of {@code fixation}: the series on the driver, and any simulation as Spark tasks. */
public final class FixationRun {
  public static final Command<FixationOptions, FixationFacts> COMMAND =
      new Command<>(
          "fixation",
          "Gives the chance that a mutant takes over a population under sexual selection.",
          new FixationOptions(),
          null,
          (options, engine, none) -> run(options.resolved(), engine));

  private static final int PLOTTED = 100;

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
    outcome.lines.add(
        Wording.format(
            "N times the chance that the mutant %s takes over is %.6g, by the series to order %s. A"
                + " neutral mutant has 1.",
            options.mutant, value, options.order));
    outcome.lines.add(
        Wording.format(
            "The trait is %s, with sigma = %s, A = %s, R = %s and x = %s.",
            options.trait,
            Wording.plain(options.sigma),
            Wording.plain(options.preferenceStrength),
            options.recombination,
            Wording.plain(options.frequency)));
    if (simulated != null) {
      outcome.tables.put("simulation", simulation(engine, simulated, value));
      outcome.lines.add(
          Wording.format(
              "It took over in %,d of %s of %,d, which gives %s (%s to %s). The series is %s that"
                  + " interval.",
              simulated.fixed(),
              Wording.count(simulated.replicates(), "population"),
              simulated.population(),
              Wording.rounded(simulated.scaledProbability()),
              Wording.rounded(simulated.lower()),
              Wording.rounded(simulated.upper()),
              value >= simulated.lower() && value <= simulated.upper() ? "inside" : "outside"));
    }
    outcome.drawings.add(
        report -> {
          report.figures.add(plot(options, procedure, simulated));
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

  private static Figure plot(
      FixationOptions options, FixationProcedure procedure, @Nullable SimulatedFixation simulated) {
    double widest = options.sigma == 0 ? 1 : 1.5 * options.sigma;
    double[] sigmas =
        IntStream.rangeClosed(0, PLOTTED).mapToDouble(i -> widest * i / PLOTTED).toArray();
    Figure figure =
        new Figure(
            "The chance of taking over",
            "Where the two curves part, sigma is too large for the series.",
            "Sigma",
            "N times the chance");
    for (int order : new int[] {options.order, procedure.derived()})
      figure.add(
          "Order " + order,
          order == options.order ? Mark.LINE : Mark.GUIDE,
          Arrays.stream(sigmas)
              .mapToObj(sigma -> new double[] {sigma, procedure.sum(order, sigma)}));
    figure.add(
        "This run",
        Mark.POINTS,
        new double[] {options.sigma},
        new double[] {procedure.scaledProbability()});
    if (simulated == null) return figure;
    return figure.add(
        "The simulation's interval",
        Mark.LINE,
        new double[] {options.sigma, options.sigma},
        new double[] {simulated.lower(), simulated.upper()});
  }
}
