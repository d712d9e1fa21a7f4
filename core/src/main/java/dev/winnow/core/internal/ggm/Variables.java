package dev.winnow.core.internal.ggm;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.assumptions.ColumnSums;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The data by variable, each centred and scaled to a mean square of 1. */
public final class Variables implements Serializable {
  private static final long MAX_CELLS = 100_000_000;

  final double[][] values;
  final String[] names;
  private final int batches;

  public static void checkSize(long rows, long columns) {
    Checks.require(
        rows >= 3 && columns >= 3,
        "The data have %s and %s of numbers. Give at least 3 variables and 4 samples.",
        Wording.count(rows, "row"),
        Wording.count(columns, "column"));
    Checks.require(
        rows * columns <= MAX_CELLS,
        "The data have %s, and the limit is %,d. Give fewer variables or samples.",
        Wording.count(rows * columns, "cell"),
        MAX_CELLS);
  }

  /** Standardises the arrays in place. Refuses a total, a gap, a constant and a copy. */
  public Variables(double[][] values, String[] names) {
    this(requireNoTotal(values, names), names, 1);
    for (int[] pair : copies())
      throw Checks.invalid(
          "The variables %s and %s are the same, up to their units. Remove one.",
          names[pair[0]], names[pair[1]]);
  }

  /** Takes values that were centred in so many batches, and standardises them in place. */
  Variables(double[][] values, String[] names, int batches) {
    this.values = values;
    this.names = names;
    this.batches = batches;
    for (int v = 0; v < values.length; v++) standardize(values[v], names[v]);
  }

  public int count() {
    return values.length;
  }

  /** As many samples of one batch as would tell the same. */
  int samples() {
    return values[0].length - (batches - 1);
  }

  /** The mean product. */
  static double product(double[] one, double[] other) {
    return Vectors.dot(one, other) / one.length;
  }

  /**
   * A spreadsheet's totals would outweigh all samples and join every pair of variables, or be
   * joined to them all.
   */
  private static double[][] requireNoTotal(double[][] values, String[] names) {
    int samples = values[0].length;
    int sample =
        total(
            samples,
            values.length,
            s -> Stream.of(values).mapToDouble(column -> column[s]).toArray());
    if (sample >= 0)
      throw Checks.invalid(
          "The %s is the total of the others. Remove it.",
          sample == 0
              ? "first sample"
              : sample == samples - 1 ? "last sample" : "sample number " + (sample + 1));
    int variable = total(values.length, samples, v -> values[v]);
    if (variable >= 0)
      throw Checks.invalid(
          "The variable %s is the total of the others, and so a linear combination of them. Remove"
              + " it.",
          names[variable]);
    return values;
  }

  /** The row that adds up all others; −1 if none does. */
  private static int total(int count, int width, IntFunction<double[]> rows) {
    ColumnSums sums = new ColumnSums(width);
    IntStream.range(0, count).mapToObj(rows).forEach(sums::add);
    double[] total = sums.total(false);
    return total == null
        ? -1
        : IntStream.range(0, count)
            .filter(r -> Arrays.equals(rows.apply(r), total))
            .findFirst()
            .orElseThrow();
  }

  private void standardize(double[] column, String name) {
    double size = Arrays.stream(column).map(Math::abs).max().orElseThrow();
    Checks.require(
        Double.isFinite(size),
        "The variable %s has a missing or infinite value. Impute it, or remove its sample.",
        name);
    double mean = Arrays.stream(column).map(x -> x / size).average().orElseThrow();
    Arrays.setAll(column, s -> column[s] / size - mean);
    double sd = Math.sqrt(product(column, column));
    Checks.require(
        sd > 1e-13,
        "The variable %s is constant%s. Remove it.",
        name,
        batches > 1 ? " within each batch" : "");
    Arrays.setAll(column, s -> column[s] / sd);
  }

  /**
   * Pairs of variables that are the same up to their units, among them each such variable. Copies
   * lie together when the variables are ordered by a random projection.
   */
  List<int[]> copies() {
    double[] direction = RandomStreams.of(0, 0).doubles(values[0].length, -1, 1).toArray();
    double[] places =
        Stream.of(values).mapToDouble(column -> Math.abs(product(column, direction))).toArray();
    int[] order = KeySort.order(places);
    List<int[]> pairs = new ArrayList<>();
    for (int a = 0; a < order.length; a++) {
      for (int b = a + 1; b < order.length && places[order[b]] - places[order[a]] < 1e-5; b++) {
        if (Math.abs(product(values[order[a]], values[order[b]])) <= 1 - 1e-10) continue;
        pairs.add(new int[] {Math.min(order[a], order[b]), Math.max(order[a], order[b])});
        break;
      }
    }
    return pairs;
  }

  InvalidInputException determined(int variable) {
    return Checks.invalid(
        "The variable %s is a linear combination of others, as a total or the last of some shares"
            + " is. Remove it.",
        names[variable]);
  }
}
