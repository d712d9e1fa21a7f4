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
import java.util.stream.IntStream;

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
  private final Partitioned<Catalog> nulls;
  private final ExactTest model;
  private final long windowSize;
  private final Size size;

  private DiscreteFamily(Partitioned<Catalog> nulls, ExactTest model, Size size, long windowSize) {
    this.nulls = nulls;
    this.model = model;
    this.size = size;
    m = size.tests;
    this.windowSize = windowSize;
  }

  /** Takes the tests as catalogs of which no two share a margin. */
  static DiscreteFamily of(
      Partitioned<Catalog> nulls, ExactTest model, boolean mid, long windowSize) {
    Size size = new Size();
    nulls.map(catalog -> new Size().add(catalog, mid)).forEach(size::merge);
    return new DiscreteFamily(nulls, model, size, windowSize);
  }

  /** Sweeps the thresholds from {@code low} to just under {@code high}. */
  <R> List<R> sweep(Terms terms, double low, double high, Kernel<Sweep, R> kernel) {
    Windows whole = new Windows(model, terms, low, Math.max(low, high));
    boolean observedOnly = terms.kind() == TermKind.NONE;
    if (!observedOnly) Catalog.requireFewMargins(size.margins);
    // Each window repeats where every margin stands, so it should hold more than that.
    long room = observedOnly ? windowSize : Math.max(windowSize, 2 * size.margins);
    boolean fits = observedOnly ? size.cells <= room : size.points >= 0 && size.points <= room;
    return nulls.regroup(fits || high <= low ? whole : whole.divide(nulls, room)).map(kernel);
  }

  /** The step-up procedure among the p-values in a range. */
  Crossing stepUp(StepRule rule, double low, double high) {
    return Collections.max(
        sweep(
            rule.terms(),
            low,
            high,
            sums -> {
              Crossing last = new Crossing();
              sums.overObserved(
                  (key, firstRank, lastRank) -> {
                    if (!rule.passes(sums, key, lastRank)) return;
                    last.key = key;
                    last.rank = lastRank;
                  });
              return last;
            }),
        Comparator.comparingLong(crossing -> crossing.rank));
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

  /**
   * The last support point that passes at rank m, or 0; and the first that does not, or infinity.
   */
  double[] lastCriticalValue(StepRule rule, double low) {
    List<double[]> parts =
        sweep(
            rule.terms(),
            low,
            Double.POSITIVE_INFINITY,
            sums -> {
              double[] found = {0, Double.POSITIVE_INFINITY};
              sums.overPoints(
                  t -> {
                    boolean passes = rule.passes(sums, t, rule.m());
                    found[passes ? 0 : 1] = t;
                    return passes;
                  });
              return found;
            });
    return new double[] {
      parts.stream().mapToDouble(part -> part[0]).max().orElseThrow(),
      parts.stream().mapToDouble(part -> part[1]).min().orElseThrow()
    };
  }

  /** A threshold under which BH at this level rejects every p-value, found on a grid. */
  double surelyRejectedBelow(double level, boolean mid) {
    double[] grid =
        IntStream.range(0, GRID)
            .mapToDouble(j -> level * Math.pow(2, (j + 1 - GRID) / 8.0))
            .toArray();
    long[] counts = countBelow(grid, (catalog, margin, cell) -> catalog.key(cell, mid));
    double sure = level / m;
    for (int j = 0; j < GRID; j++) {
      if (grid[j] * m <= level * counts[j]) sure = Math.max(sure, grid[j]);
    }
    return sure;
  }

  /** Some number for each cell. */
  @FunctionalInterface
  interface CellValue extends Serializable {
    double of(Catalog catalog, int margin, int cell);
  }

  /** For each of some ascending cuts, the number of tests whose value lies below it. */
  long[] countBelow(double[] cuts, CellValue value) {
    long[] counts =
        nulls.reduce(
            catalog -> {
              long[] between = new long[cuts.length + 1];
              for (int margin = 0; margin < catalog.size(); margin++) {
                for (int cell = catalog.firstCell[margin];
                    cell < catalog.firstCell[margin + 1];
                    cell++) {
                  between[SortedIndex.countAtMost(cuts, value.of(catalog, margin, cell))] +=
                      catalog.counts[cell];
                }
              }
              return between;
            },
            Vectors::add);
    Arrays.parallelPrefix(counts, Long::sum);
    return counts;
  }

  /** Fills in how many tests a verdict rejects, and the largest p-value among them. */
  Verdict count(Verdict verdict, boolean mid) {
    verdict.tiny = size.tiny;
    Verdict rule = verdict.brief();
    for (Crossing part :
        nulls.map(
            catalog -> {
              Crossing found = new Crossing();
              found.key = PKey.ZERO;
              for (int margin = 0; margin < catalog.size(); margin++) {
                for (int cell = catalog.firstCell[margin];
                    cell < catalog.firstCell[margin + 1];
                    cell++) {
                  if (!rule.rejects(catalog, margin, cell)) continue;
                  found.rank += catalog.counts[cell];
                  found.key = Math.max(found.key, catalog.key(cell, mid));
                }
              }
              return found;
            })) {
      verdict.rejected += part.rank;
      verdict.threshold = Math.max(verdict.threshold, part.key);
    }
    return verdict;
  }
}
