package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.discrete.Terms.TermKind;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** One family's tests, and the passes over them from which the procedures are made. */
final class DiscreteFamily {
  private static final int GRID = 256;

  /** What is known of the family before any sweep. */
  private static final class Size implements Serializable {
    long tests;
    long margins;
    long cells;
    long points;
    long tiny;
    double smallest = 1;

    Size add(Catalog catalog, boolean mid) {
      tests = Arrays.stream(catalog.tests).sum();
      margins = catalog.size();
      cells = catalog.counts.length;
      points = catalog.points;
      for (int cell = 0; cell < cells; cell++) {
        smallest = Math.min(smallest, catalog.key(cell, mid));
        if (PKey.isTiny(catalog.key(cell, mid))) tiny += catalog.counts[cell];
      }
      return this;
    }

    void merge(Size other) {
      tests += other.tests;
      margins += other.margins;
      cells += other.cells;
      tiny += other.tiny;
      points = points < 0 || other.points < 0 ? -1 : points + other.points;
      smallest = Math.min(smallest, other.smallest);
    }
  }

  /** The largest p-value that a step-up procedure rejects, and its rank. */
  static final class Crossing implements Serializable {
    double key = Double.NaN;
    long rank;
  }

  final long m;
  private final Partitioned<Catalog> catalogs;
  private final ExactTest test;
  private final long windowSize;
  private final Size size;

  private DiscreteFamily(
      Partitioned<Catalog> catalogs, ExactTest test, Size size, long windowSize) {
    this.catalogs = catalogs;
    this.test = test;
    this.size = size;
    m = size.tests;
    this.windowSize = windowSize;
  }

  /** Takes the tests as catalogs of which no two share a margin. */
  static DiscreteFamily of(
      Partitioned<Catalog> catalogs, ExactTest test, boolean mid, long windowSize) {
    Size size = new Size();
    catalogs.map(catalog -> new Size().add(catalog, mid)).forEach(size::merge);
    return new DiscreteFamily(catalogs, test, size, windowSize);
  }

  /** Sweeps the thresholds from {@code low} to just under {@code high}. */
  <R> List<R> sweep(Terms terms, double low, double high, Kernel<Sweep, R> kernel) {
    Windows whole = new Windows(test, terms, low, Math.max(low, high));
    boolean observedOnly = terms.kind() == TermKind.NONE;
    if (!observedOnly) Catalog.requireFewMargins(size.margins);
    // Each window repeats where every margin stands, so it should hold more than that.
    long room = observedOnly ? windowSize : Math.max(windowSize, 2 * size.margins);
    boolean fits = observedOnly ? size.cells <= room : size.points >= 0 && size.points <= room;
    return catalogs.regroup(fits || high <= low ? whole : whole.divide(catalogs, room)).map(kernel);
  }

  /** The step-up procedure among the p-values in a range. */
  Crossing stepUp(StepRule rule, double low, double high) {
    List<Crossing> parts = sweep(rule.terms(), low, high, sums -> lastCrossing(sums, rule));
    return Collections.max(parts, Comparator.comparingLong(crossing -> crossing.rank));
  }

  /** BH for so many tests, among those whose smallest p-value is at most {@code reach}. */
  Crossing bh(long tests, double level, boolean mid, double reach) {
    StepRule rule = new StepRule(new Terms(TermKind.NONE, mid, 0, reach), tests, level, tests);
    return stepUp(rule, PKey.ZERO, Math.nextUp(level));
  }

  private static Crossing lastCrossing(Sweep sums, StepRule rule) {
    Crossing last = new Crossing();
    sums.overObserved(
        (key, firstRank, lastRank) -> {
          if (!rule.passes(sums, key, lastRank)) return;
          last.key = key;
          last.rank = lastRank;
        });
    return last;
  }

  /** The flat stretches of the adjusted p-values: their largest keys, tagged with their values. */
  SortedRun adjust(StepRule rule, boolean up, double high) {
    List<double[][]> parts =
        sweep(rule.terms(), size.smallest, high, sums -> flats(sums, rule, up));
    DoubleArrayList keys = new DoubleArrayList();
    DoubleArrayList values = new DoubleArrayList();
    for (double[][] part : parts) {
      keys.addElements(keys.size(), part[0]);
      values.addElements(values.size(), part[1]);
    }
    return new SortedRun(keys.toDoubleArray(), values.toDoubleArray(), 0, 0);
  }

  private static double[][] flats(Sweep sums, StepRule rule, boolean up) {
    DoubleArrayList keys = new DoubleArrayList();
    DoubleArrayList values = new DoubleArrayList();
    sums.overObserved(
        (key, firstRank, lastRank) -> {
          boolean saturated = !up && !values.isEmpty() && values.topDouble() == 1;
          double value =
              saturated ? 1 : Math.min(1, rule.score(sums, key, up ? lastRank : firstRank));
          if (!up && !values.isEmpty()) value = Math.max(value, values.topDouble());
          while (!values.isEmpty() && values.topDouble() >= value) {
            keys.popDouble();
            values.popDouble();
          }
          keys.add(key);
          values.add(value);
        });
    return new double[][] {keys.toDoubleArray(), values.toDoubleArray()};
  }

  /** The last support point that passes at rank m, or 0; and the first that fails, or infinity. */
  static final class PassLimit implements Serializable {
    double passing;
    double failing = Double.POSITIVE_INFINITY;
  }

  PassLimit lastCriticalValue(StepRule rule, double low) {
    PassLimit all = new PassLimit();
    for (PassLimit part :
        sweep(rule.terms(), low, Double.POSITIVE_INFINITY, sums -> passLimit(sums, rule))) {
      all.passing = Math.max(all.passing, part.passing);
      all.failing = Math.min(all.failing, part.failing);
    }
    return all;
  }

  private static PassLimit passLimit(Sweep sums, StepRule rule) {
    PassLimit limit = new PassLimit();
    sums.overPoints(
        t -> {
          boolean passes = rule.passes(sums, t, rule.m());
          if (passes) limit.passing = t;
          else limit.failing = t;
          return passes;
        });
    return limit;
  }

  /** A threshold under which BH at this level rejects every p-value, found on a grid. */
  double surelyRejectedBelow(double level, boolean mid) {
    double[] grid = new double[GRID];
    Arrays.setAll(grid, j -> level * Math.pow(2, (j + 1 - GRID) / 8.0));
    long[] counts = countBelow(grid, (catalog, margin, cell) -> catalog.key(cell, mid));
    double sure = level / m;
    for (int j = 0; j < GRID; j++) {
      if (grid[j] * m <= level * counts[j]) sure = Math.max(sure, grid[j]);
    }
    return sure;
  }

  /** Gives a number for each cell of a catalog, such as its p-value. */
  @FunctionalInterface
  interface CellValue extends Serializable {
    double of(Catalog catalog, int margin, int cell);
  }

  /** For each of some ascending cuts, the number of tests whose value lies below it. */
  long[] countBelow(double[] cuts, CellValue value) {
    long[] counts = catalogs.reduce(catalog -> countBetween(catalog, cuts, value), Vectors::add);
    Arrays.parallelPrefix(counts, Long::sum);
    return counts;
  }

  private static long[] countBetween(Catalog catalog, double[] cuts, CellValue value) {
    long[] counts = new long[cuts.length + 1];
    for (int margin = 0, cell = 0; margin < catalog.size(); margin++) {
      for (; cell < catalog.firstCell[margin + 1]; cell++) {
        int interval = SortedIndex.countAtMost(cuts, value.of(catalog, margin, cell));
        counts[interval] += catalog.counts[cell];
      }
    }
    return counts;
  }

  /** Fills in how many tests a verdict rejects, and the largest p-value among them. */
  Verdict count(Verdict verdict, boolean mid) {
    verdict.tiny = size.tiny;
    Verdict brief = verdict.brief();
    for (Crossing part : catalogs.map(catalog -> rejections(catalog, brief, mid))) {
      verdict.rejected += part.rank;
      verdict.threshold = Math.max(verdict.threshold, part.key);
    }
    return verdict;
  }

  private static Crossing rejections(Catalog catalog, Verdict verdict, boolean mid) {
    Crossing found = new Crossing();
    found.key = PKey.ZERO;
    for (int margin = 0, cell = 0; margin < catalog.size(); margin++) {
      for (; cell < catalog.firstCell[margin + 1]; cell++) {
        if (!verdict.rejects(catalog, margin, cell)) continue;
        found.rank += catalog.counts[cell];
        found.key = Math.max(found.key, catalog.key(cell, mid));
      }
    }
    return found;
  }
}
