package dev.winnow.spark.internal.hypotheses;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.hypotheses.Peaks.Summit;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * The points of a Manhattan plot, as cells of a grid that grows coarser along the genome until they
 * are few enough. No point loses its cell.
 */
final class ManhattanGrid implements Serializable {
  private static final int MAX_CELLS = 25_000;
  private static final int MAX_CHROMOSOMES = 100;
  private static final int HEIGHT_BITS = 12;
  private static final int MAX_HEIGHT = (1 << HEIGHT_BITS) - 1;
  private static final int POSITION_BITS = 44;

  private final HashMap<String, LongOpenHashSet> cells = new HashMap<>();
  private int count;
  private int shift;

  /** Whether there is something to draw; not with more chromosomes than a plot can show. */
  boolean isDrawable() {
    return !cells.isEmpty() && cells.size() <= MAX_CHROMOSOMES;
  }

  void add(String chromosome, double position, double negLog10) {
    if (!(position >= 0 && position < 0x1p44) || Double.isInfinite(negLog10)) return;
    long height = Math.min(MAX_HEIGHT, Math.round(80 * Math.log1p(negLog10 / 8)));
    put(chromosome, (long) position, height);
  }

  private void put(String chromosome, long position, long height) {
    if (cells.size() > MAX_CHROMOSOMES) return;
    LongOpenHashSet own = cells.computeIfAbsent(chromosome, name -> new LongOpenHashSet());
    if (own.add(position >> shift << shift << HEIGHT_BITS | height)) count++;
    while (count > MAX_CELLS && shift < POSITION_BITS)
      coarsen(Math.max(shift + 1, finestVisible()));
  }

  /** No screen has a column for each cell, so narrower ones need not be tried. */
  private int finestVisible() {
    long span = 0;
    for (LongOpenHashSet own : cells.values()) {
      LongSummaryStatistics ends = own.longStream().summaryStatistics();
      span += (ends.getMax() - ends.getMin()) >> HEIGHT_BITS;
    }
    return Long.SIZE - Long.numberOfLeadingZeros(span / MAX_CELLS);
  }

  private void coarsen(int bits) {
    shift = bits;
    long mask = ~(((1L << bits) - 1) << HEIGHT_BITS);
    cells.replaceAll(
        (name, own) -> new LongOpenHashSet(own.longStream().map(cell -> cell & mask).toArray()));
    count = cells.values().stream().mapToInt(LongOpenHashSet::size).sum();
  }

  void merge(ManhattanGrid other) {
    if (other.shift > shift) coarsen(other.shift);
    other.cells.forEach(
        (name, own) ->
            own.longStream().forEach(cell -> put(name, cell >> HEIGHT_BITS, cell & MAX_HEIGHT)));
  }

  /** Draws a line at a key, unless that is NaN or of 0. */
  Figure figure(String caption, double threshold, List<Summit> labelled) {
    Figure figure = new Figure("Manhattan plot", caption, "Chromosome and position", "−log10 p");
    List<List<double[]>> colours = List.of(new ArrayList<>(), new ArrayList<>());
    double offset = 0;
    for (String name : cells.keySet().stream().sorted(NaturalOrder::compare).toList()) {
      long[] own = requireNonNull(cells.get(name)).longStream().sorted().toArray();
      long first = own[0] >> HEIGHT_BITS;
      for (long cell : own) {
        double x = offset + (double) ((cell >> HEIGHT_BITS) - first);
        double y = 8 * Math.expm1((cell & MAX_HEIGHT) / 80.0);
        colours.get(figure.ticks.size() % 2).add(new double[] {x, y});
      }
      for (Summit summit : labelled) {
        if (summit.chromosome.equals(name) && summit.key != PKey.ZERO)
          figure.labels.add(
              Json.fields(
                  "at",
                  Figure.rounded(
                      new double[] {offset + summit.position - first, PKey.negLog10(summit.key)}),
                  "name",
                  RowProblem.show(summit.cells[0])));
      }
      double length = (double) ((own[own.length - 1] >> HEIGHT_BITS) - first + (1L << shift));
      figure.ticks.add(Json.fields("at", offset + length / 2, "name", RowProblem.show(name)));
      offset += length;
    }
    colours.forEach(points -> figure.add("", Figure.Mark.DOTS, points.stream()));
    double height = PKey.negLog10(threshold);
    if (Double.isFinite(height))
      figure.add(
          "Threshold: " + Report.rounded(Numbers.formatKey(threshold)),
          Figure.Mark.GUIDE,
          new double[] {0, offset},
          new double[] {height, height});
    return figure;
  }
}
