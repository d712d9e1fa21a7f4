package dev.winnow.spark.internal.fixation;

import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.internal.fixation.FixationOptions;
import dev.winnow.core.internal.fixation.FixationProcedure;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's sentences and plot. Neither gives a series that does not hold as the answer. */
record FixationView(
    FixationOptions options, FixationProcedure procedure, @Nullable SimulatedFixation simulated) {
  private static final int PLOTTED = 100;

  List<String> lines() {
    String model =
        Wording.format(
            "The trait is %s, with sigma = %s, A = %s, R = %s and x = %s.",
            options.trait,
            Wording.plain(options.sigma),
            Wording.plain(options.preferenceStrength),
            options.recombination,
            Wording.plain(options.frequency));
    double value = procedure.scaledProbability();
    if (procedure.holds()) {
      String answer = answer(Wording.format("%.6g", value), "the series to order " + options.order);
      if (simulated == null) return List.of(answer, model);
      String agreement =
          value >= simulated.lower() && value <= simulated.upper()
              ? " The series is inside that interval."
              : " The series is outside that interval. It is for a large population, so for this"
                  + " one rely on the simulation.";
      return List.of(answer, model, counts(simulated) + agreement);
    }
    String failure =
        Wording.format(
            "The series to order %s does not hold at this sigma, where its sum is %s.",
            options.order, Wording.rounded(value));
    if (simulated == null) return List.of(failure, model);
    String answer = answer(Wording.rounded(simulated.scaledProbability()), "the simulation");
    return List.of(answer, model, counts(simulated), failure);
  }

  private String answer(String value, String source) {
    return Wording.format(
        "N times the chance that the mutant %s takes over is %s, by %s. A neutral mutant has 1.",
        options.mutant, value, source);
  }

  private String counts(SimulatedFixation found) {
    BigDecimal confidence = BigDecimal.ONE.subtract(BigDecimal.valueOf(options.alpha));
    return Wording.format(
        "It took over in %,d of %s of %,d, which gives %s (%s%% interval: %s to %s).",
        found.fixed(),
        Wording.count(found.replicates(), "population"),
        found.population(),
        Wording.rounded(found.scaledProbability()),
        Wording.plain(confidence.movePointRight(2).doubleValue()),
        Wording.rounded(found.lower()),
        Wording.rounded(found.upper()));
  }

  /** The curves end where they leave the values that are plausible, so that those stay apart. */
  Figure plot() {
    double reach = procedure.reach();
    double trusted = procedure.sum(options.order, reach);
    double top = 2 * Math.max(Math.max(1, trusted), simulated == null ? 0 : simulated.upper());
    Figure figure =
        new Figure(
            "The chance of taking over",
            procedure.holds()
                ? "Where the two curves part, sigma is too large for the series."
                : "The series holds only up to sigma = " + Wording.plain(reach) + ".",
            "Sigma",
            "N times the chance");
    for (int order : new int[] {options.order, procedure.derived()})
      figure.add(
          "Order " + order,
          order == options.order ? Mark.LINE : Mark.GUIDE,
          sigmas(reach)
              .map(sigma -> new double[] {sigma, procedure.sum(order, sigma)})
              .takeWhile(point -> point[1] >= 0 && point[1] <= top));
    figure.add(
        procedure.holds() ? "This run" : "The series' limit",
        Mark.POINTS,
        new double[] {reach},
        new double[] {trusted});
    if (simulated == null) return figure;
    double[] at = {options.sigma, options.sigma};
    return figure
        .add(
            "Simulated",
            Mark.POINTS,
            Stream.of(new double[] {at[0], simulated.scaledProbability()}))
        .add("Its interval", Mark.LINE, at, new double[] {simulated.lower(), simulated.upper()});
  }

  private static Stream<Double> sigmas(double reach) {
    double widest = reach == 0 ? 1 : 1.5 * reach;
    return IntStream.rangeClosed(0, PLOTTED).mapToObj(i -> widest * i / PLOTTED);
  }
}
