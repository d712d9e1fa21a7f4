package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.assumptions.ColumnSums;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some consecutive rows, feature by feature. Only complete rows keep their values. */
public final class Points implements Serializable {
  /** Squares of larger values could overflow. */
  public static final double LARGEST = 1e100;

  final double[][] columns;
  private final BitSet incomplete;

  /** Of all rows that were read, complete or not. */
  public final ColumnSums sums;

  /** Collects rows. */
  public static final class PointsBuilder {
    private final DoubleArrayList[] columns;
    private final BitSet incomplete = new BitSet();
    private ColumnSums sums;
    private int rows;

    public PointsBuilder(int features) {
      sums = new ColumnSums(features);
      columns =
          Stream.generate(DoubleArrayList::new).limit(features).toArray(DoubleArrayList[]::new);
    }

    public void add(double[] row) {
      if (Double.isNaN(Vectors.sum(row))) incomplete.set(rows);
      else for (int f = 0; f < row.length; f++) columns[f].add(row[f]);
      sums.add(row);
      rows++;
    }

    /** The rows that were added since the last call. */
    public Points take() {
      double[][] taken =
          Stream.of(columns).map(DoubleArrayList::toDoubleArray).toArray(double[][]::new);
      Points points = new Points(taken, (BitSet) incomplete.clone(), sums);
      sums = new ColumnSums(columns.length);
      Stream.of(columns).forEach(DoubleArrayList::clear);
      incomplete.clear();
      rows = 0;
      return points;
    }
  }

  private Points(double[][] columns, BitSet incomplete, ColumnSums sums) {
    this.sums = sums;
    this.columns = columns;
    this.incomplete = incomplete;
  }

  public Points(double[][] columns) {
    this(columns, new BitSet(), new ColumnSums(0));
  }

  /** Checks a caller's rows. */
  public static Points of(double[][] rows) {
    Checks.require(
        rows.length > 0 && rows[0].length > 0,
        "There are no rows or no features. Give a row of numbers for each item.");
    PointsBuilder builder = new PointsBuilder(rows[0].length);
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != rows[0].length
          || Arrays.stream(rows[i]).anyMatch(x -> Math.abs(x) > LARGEST))
        throw Checks.invalid(
            "The row at index %s has an infinite value, or another length than the first. Give each"
                + " row the same features, and NaN for a missing one.",
            i);
      builder.add(rows[i]);
    }
    Points points = builder.take();
    requireNoTotal(points.sums, "first feature");
    return points;
  }

  /** A spreadsheet's row of totals would be a cluster of its own, or widen all others. */
  public static void requireNoTotal(ColumnSums sums, String firstFeature) {
    double[] total = sums.total(false);
    if (total != null)
      throw Checks.invalid(
          "The row whose %s is %s is the total of all others. Remove it.",
          firstFeature, Wording.plain(total[0]));
  }

  public static Points join(List<Points> parts) {
    double[][] columns = new double[parts.get(0).features()][];
    Arrays.setAll(
        columns,
        f -> parts.stream().flatMapToDouble(part -> Arrays.stream(part.columns[f])).toArray());
    return new Points(columns);
  }

  /** The number of complete rows. */
  public int size() {
    return columns[0].length;
  }

  public int features() {
    return columns.length;
  }

  /** The place of each complete row among all. */
  int[] places() {
    return IntStream.range(0, size() + incomplete.cardinality())
        .filter(row -> !incomplete.get(row))
        .toArray();
  }

  /** A feature of every row; NaN for an incomplete one. */
  public double[] feature(int feature) {
    return spread(columns[feature]);
  }

  /** A value for each row, from the complete rows' values; NaN for an incomplete row. */
  double[] spread(double[] values) {
    double[] all = new double[size() + incomplete.cardinality()];
    for (int row = 0, next = 0; row < all.length; row++)
      all[row] = incomplete.get(row) ? Double.NaN : values[next++];
    return all;
  }

  /** A seeded sample of about so many complete rows; these themselves if there are no more. */
  Points thinnedTo(int rows, long seed) {
    if (size() <= rows) return this;
    double share = (double) rows / size();
    return rows(
        IntStream.range(0, size()).filter(i -> RandomStreams.uniform(~seed, i) < share).toArray());
  }

  Points rows(int[] chosen) {
    return new Points(
        Stream.of(columns).map(column -> KeySort.gather(column, chosen)).toArray(double[][]::new));
  }

  Points with(int[] features) {
    return new Points(
        Arrays.stream(features).mapToObj(f -> columns[f]).toArray(double[][]::new),
        incomplete,
        sums);
  }
}
