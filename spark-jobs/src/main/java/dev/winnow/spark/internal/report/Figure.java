package dev.winnow.spark.internal.report;

import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.spark.internal.io.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plot, as the numbers and words that the page's script draws. */
public final class Figure {
  private static final MathContext DIGITS = new MathContext(9);

  /** How a series is drawn. A guide is a dashed line to compare with, and faint points are grey. */
  public enum Mark {
    LINE,
    GUIDE,
    STEPS,
    POINTS,
    DOTS,
    FAINT,
    BARS
  }

  public final String title;
  public final String caption;
  public final List<String> axes;
  public final List<Map<String, Object>> series = new ArrayList<>();
  public boolean logX;
  public boolean logY;

  /** Whether the horizontal axis counts things. */
  public boolean wholeX;

  /** In place of numbers on the horizontal axis: a name at each of some places. */
  public final List<Map<String, Object>> ticks = new ArrayList<>();

  /** A name above each of some points. */
  public final List<Map<String, Object>> labels = new ArrayList<>();

  /** In place of series: a square image, and the rows after which lines are drawn. */
  public List<double[]> image = List.of();

  public double[] borders = new double[0];

  public Figure(String title, String caption, String x, String y) {
    this.title = title;
    this.caption = caption;
    axes = List.of(x, y);
  }

  /**
   * Leaves out the points that the axes cannot show, so set those first. An empty name stays out of
   * the legend.
   */
  public Figure add(String name, Mark mark, Stream<double[]> points) {
    List<double[]> shown = points.filter(this::canShow).map(Figure::rounded).toList();
    series.add(Json.fields("name", name, "mark", mark, "points", shown));
    return this;
  }

  public Figure add(String name, Mark mark, double[] x, double[] y) {
    return add(name, mark, IntStream.range(0, x.length).mapToObj(i -> new double[] {x[i], y[i]}));
  }

  private boolean canShow(double[] xy) {
    return Double.isFinite(xy[0] + xy[1]) && (!logX || xy[0] > 0) && (!logY || xy[1] > 0);
  }

  public static double[] rounded(double[] values) {
    return Arrays.stream(values)
        .map(x -> Double.isFinite(x) ? BigDecimal.valueOf(x).round(DIGITS).doubleValue() : 0)
        .toArray();
  }

  /** What made a check fail. */
  public static Figure of(Evidence evidence) {
    return new Figure(evidence.title(), evidence.caption(), evidence.xAxis(), evidence.yAxis())
        .add("Observed", Mark.POINTS, evidence.x(), evidence.observed())
        .add("If the assumption held", Mark.GUIDE, evidence.x(), evidence.expected());
  }

  /** The criterion for each number of blocks or clusters, beside that of the chosen one. */
  public static Figure ofCriteria(String things, Map<Integer, Double> criteria, int chosen) {
    double reference = criteria.getOrDefault(chosen, 0.0);
    String title = "Choice of the number of " + things;
    String caption = "Higher is better. The chosen number is " + chosen + ".";
    Figure figure =
        new Figure(title, caption, "Number of " + things, "Criterion, less the chosen one's");
    figure.wholeX = true;
    double[] numbers = criteria.keySet().stream().mapToDouble(number -> number).toArray();
    double[] gaps = criteria.values().stream().mapToDouble(value -> value - reference).toArray();
    return figure.add("", Mark.LINE, numbers, gaps);
  }

  /** A criterion after each step of a fit. */
  public static Figure ofConvergence(String step, double[] trace) {
    String caption = "The curve should level off.";
    Figure figure = new Figure("Convergence", caption, step, "Criterion, less its last value");
    figure.wholeX = true;
    double[] steps = IntStream.rangeClosed(1, trace.length).asDoubleStream().toArray();
    double[] gaps = new double[trace.length];
    Arrays.setAll(gaps, i -> Math.rint(1e3 * (trace[i] - trace[trace.length - 1])) / 1e3);
    return figure.add("", Mark.LINE, steps, gaps);
  }
}
