package dev.winnow.core.internal.pvalue;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows of a table, by their numbers in it, each with the same kinds of value. A row may recur.
 */
public final class RowValues implements Serializable {
  public final long[] rows;
  private final double[][] columns;

  /** Collects rows. */
  public static final class RowValuesBuilder {
    private final LongArrayList rows = new LongArrayList();
    private final DoubleArrayList[] columns;

    public RowValuesBuilder(int width) {
      columns = Stream.generate(DoubleArrayList::new).limit(width).toArray(DoubleArrayList[]::new);
    }

    public void add(long row, double... values) {
      rows.add(row);
      for (int c = 0; c < columns.length; c++) columns[c].add(values[c]);
    }

    public RowValues build() {
      return new RowValues(
          rows.toLongArray(),
          Stream.of(columns).map(DoubleArrayList::toDoubleArray).toArray(double[][]::new));
    }
  }

  public RowValues(long[] rows, double[]... columns) {
    this.rows = rows;
    this.columns = columns;
  }

  public int size() {
    return rows.length;
  }

  public double[] column(int place) {
    return columns[place];
  }

  public int width() {
    return columns.length;
  }

  /** The entries at some indices, in that order. */
  public RowValues select(int[] indices) {
    long[] chosen = new long[indices.length];
    for (int i = 0; i < chosen.length; i++) chosen[i] = rows[indices[i]];
    double[][] values = new double[columns.length][indices.length];
    for (int c = 0; c < values.length; c++) {
      for (int i = 0; i < chosen.length; i++) values[c][i] = columns[c][indices[i]];
    }
    return new RowValues(chosen, values);
  }

  /**
   * Of entries in the order of their rows, those of so many rows from one on. Their numbers then
   * count from there.
   */
  public RowValues within(long first, int count) {
    int from = SortedIndex.first(rows.length, i -> rows[i] >= first);
    RowValues own =
        select(
            IntStream.range(from, SortedIndex.first(rows.length, i -> rows[i] >= first + count))
                .toArray());
    Arrays.setAll(own.rows, i -> own.rows[i] - first);
    return own;
  }

  /** The entries for each target that gets any. */
  public Map<Integer, RowValues> divide(IntUnaryOperator targetOfIndex) {
    Int2ObjectOpenHashMap<IntArrayList> indices = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < rows.length; i++)
      indices.computeIfAbsent(targetOfIndex.applyAsInt(i), target -> new IntArrayList()).add(i);
    Map<Integer, RowValues> parts = new HashMap<>();
    indices.forEach((target, own) -> parts.put(target, select(own.toIntArray())));
    return parts;
  }

  /** All entries by row and then by their values, in whatever order the parts come. */
  public static RowValues join(List<RowValues> given, int width) {
    List<RowValues> parts =
        given.stream()
            .filter(part -> part.size() > 0)
            .sorted(Comparator.comparingLong(part -> part.rows[0]))
            .toList();
    int size = Math.toIntExact(parts.stream().mapToLong(RowValues::size).sum());
    RowValues all = new RowValues(new long[size], new double[width][size]);
    int at = 0;
    for (RowValues part : parts) {
      System.arraycopy(part.rows, 0, all.rows, at, part.size());
      for (int c = 0; c < width; c++)
        System.arraycopy(part.columns[c], 0, all.columns[c], at, part.size());
      at += part.size();
    }
    if (IntStream.range(1, size).allMatch(i -> all.compare(i - 1, i) <= 0)) return all;
    return all.select(all.order(all::compare));
  }

  private int compare(int one, int other) {
    int order = Long.compare(rows[one], rows[other]);
    for (int c = 0; order == 0 && c < columns.length; c++)
      order = Double.compare(columns[c][one], columns[c][other]);
    return order;
  }

  /** The indices, by the values in some columns and then as they stand. */
  public int[] orderBy(int... places) {
    return order(
        (one, other) -> {
          int order = 0;
          for (int p = 0; order == 0 && p < places.length; p++)
            order = Double.compare(columns[places[p]][one], columns[places[p]][other]);
          return order;
        });
  }

  private int[] order(IntComparator comparator) {
    int[] order = IntStream.range(0, rows.length).toArray();
    IntArrays.mergeSort(order, comparator);
    return order;
  }

  /** A hash as a value: never NaN, and distinct for hashes that differ in any of 63 bits. */
  public static double ofHash(long hash) {
    return Double.longBitsToDouble(hash & ~(1L << 62));
  }
}
