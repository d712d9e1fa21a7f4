package dev.winnow.spark.internal.bounds;

import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.DividedTests;
import dev.winnow.core.internal.bounds.Envelope;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.internal.bounds.ShortList;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.bounds.Selections.NamedBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Figure.Mark;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration says of a table's tests.
 *
 * @param bounds those of all tests, and then of the selections that were asked for
 * @param within the list of {@code --max-fdp}, and what flags its rows; null without that
 */
public record BoundedTests(
    Envelope envelope,
    Selections selections,
    List<NamedBound> bounds,
    @Nullable ShortList within,
    @Nullable Kernel<PlacedTests, double[]> flags) {
  private static final int SELECTIONS_SHOWN = 5;

  public static BoundedTests of(
      HypothesisTable tests,
      JavaRDD<RowBlock<PlacedTests>> blocks,
      DividedTests sorted,
      Broadcast<Calibration> calibration,
      SelectionOptions<?> options,
      SelectionPlan plan) {
    Engine engine = tests.engine;
    Partitioned<PlacedTests> placed = engine.parts(blocks).view(block -> block.data);
    Envelope envelope =
        engine.step(
            "Bounding the smallest p-values",
            () -> Envelope.of(placed, sorted, calibration::value, Envelope.HEAD));
    Selections selections = new Selections(tests, blocks, options, calibration);
    List<NamedBound> bounds =
        new ArrayList<>(List.of(new NamedBound(SelectionOptions.ALL, envelope.all())));
    bounds.addAll(selections.answer(plan));
    ShortList within =
        options.maxFdp == null ? null : envelope.within(options.maxFdp, sorted, calibration::value);
    return new BoundedTests(
        envelope, selections, bounds, within, within == null ? null : within.flags(placed));
  }

  public @Nullable Long withinFdp() {
    return within == null ? null : within.bound().size();
  }

  /** Adds the column {@code within_fdp}, if it was asked for. */
  public ResultColumns<PlacedTests> addFlags(ResultColumns<PlacedTests> columns) {
    return flags == null ? columns : columns.flag("within_fdp", flags);
  }

  /**
   * Adds the tables {@code selections} and {@code envelope}, and what the report shows of them.
   * {@code others} go between the two.
   */
  public void addTo(Outcome<?> outcome, Map<String, Table> others) {
    Table table = selections.table(bounds);
    outcome.attach(Selections.class, selections);
    outcome.tables.put("selections", table);
    outcome.tables.putAll(others);
    outcome.tables.put("envelope", table(outcome.engine, outcome.engine.share(envelope)));
    outcome.drawings.add(
        report -> {
          report.figures.add(plot(envelope));
          report.top("Selections with the most real findings", table, "min_true", -1);
        });
  }

  /** States the bound on all tests, and on the selections with the most real findings. */
  public void describe(List<String> lines) {
    Stream<NamedBound> best =
        bounds.stream()
            .skip(1)
            .sorted(Comparator.comparingLong(one -> -one.bound().minTrue()))
            .limit(SELECTIONS_SHOWN);
    for (NamedBound one : Stream.concat(bounds.stream().limit(1), best).toList())
      lines.add(
          Wording.format(
              "  %s: at least %,d of %,d", one.name(), one.bound().minTrue(), one.bound().size()));
    int others = bounds.size() - 1 - SELECTIONS_SHOWN;
    if (others > 0)
      lines.add("  and " + Wording.count(others) + " more in the table of selections.");
    if (within == null) return;
    lines.add(
        within.bound().size() == 0
            ? "No list of smallest p-values is within --max-fdp."
            : Wording.format(
                "Within --max-fdp: the first %,d by p-value, with at most %,d false.",
                within.bound().size(), within.bound().maxFalse()));
  }

  private static Table table(Engine engine, Broadcast<Envelope> envelope) {
    TableBuilder<Integer> columns =
        new TableBuilder<Integer>()
            .count("k", i -> envelope.value().sizes[i])
            .number("p", i -> PKey.toDouble(envelope.value().keys[i]))
            .count("max_false", i -> envelope.value().bounds[i]);
    if (Arrays.stream(envelope.value().keys).anyMatch(PKey::isTiny))
      columns.number("neg_log10_p", i -> PKey.negLog10(envelope.value().keys[i]));
    return columns.of(engine, TableBuilder.numbers(engine, envelope.value().sizes.length));
  }

  private static Figure plot(Envelope envelope) {
    Figure figure =
        new Figure(
            "Real findings among the smallest p-values",
            "The whole curve holds at once, so k may be chosen after seeing it.",
            "The k smallest p-values",
            "Real findings, at least");
    figure.logX = true;
    int last = envelope.sizes.length - 1;
    IntUnaryOperator next =
        i -> i < Envelope.HEAD ? Math.min(Envelope.HEAD, i + i / 100 + 1) : i + 1;
    Stream<double[]> points =
        IntStream.concat(IntStream.iterate(0, i -> i < last, next), IntStream.of(last))
            .mapToObj(envelope::at)
            .map(bound -> new double[] {(double) bound.size(), (double) bound.minTrue()});
    return figure.add("", Mark.LINE, points);
  }
}
