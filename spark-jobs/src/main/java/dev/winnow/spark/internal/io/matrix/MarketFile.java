package dev.winnow.spark.internal.io.matrix;

import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.text.TextFile;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple3;

/**
 * A file in the Matrix Market format, read on the driver. Memory follows the entries that are
 * there, and not the shape that it claims.
 */
final class MarketFile implements StoredMatrix {
  private static final long MAX_CELLS = 100_000_000;
  private static final long MAX_ENTRIES = 25_000_000;
  private static final Pattern BANNER =
      Pattern.compile(
          "(?i)%%?MatrixMarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|(?:unsigned-)?integer|pattern)\\s+(general|symmetric|skew-symmetric)");

  private boolean sparse;
  private boolean pattern;
  private boolean whole;

  /** What an entry is multiplied by in the other triangle; 0 if that has its own. */
  private int mirror;

  private int rows;
  private int columns;
  private long claimed;
  private long entries;
  private long line;

  /** Each entry's place, row by row. */
  private final IntArrayList places = new IntArrayList();

  private final DoubleArrayList values = new DoubleArrayList();

  /** Where the next entry of an array goes. */
  private int row;

  private int column;

  private MarketFile() {}

  /** Throws {@link RowProblem}. */
  static MarketFile of(InputFile file, Configuration hadoop) throws IOException {
    MarketFile matrix = new MarketFile();
    try (FSDataInputStream raw = file.open(hadoop)) {
      TextFile.eachLine(raw, file.length(), matrix::read);
    }
    if (matrix.rows == 0 || matrix.entries < matrix.claimed)
      throw new RowProblem(
          Wording.format(
              "it ends after %,d entries, before all that its header gives. Copy or write it"
                  + " again.",
              matrix.entries));
    matrix.sort();
    return matrix;
  }

  private void read(String text) {
    line++;
    try {
      if (line == 1) readBanner(text.strip());
      else if (text.isBlank() || text.startsWith("%")) return;
      else if (rows == 0) readShape(StringUtils.split(text));
      else readEntry(StringUtils.split(text));
    } catch (RowProblem problem) {
      throw new RowProblem("on line " + line + ", " + problem.getMessage());
    }
  }

  private void readBanner(String text) {
    Matcher banner = BANNER.matcher(text.toLowerCase(Locale.ROOT));
    if (!banner.matches())
      throw new RowProblem(
          "\""
              + RowProblem.show(text)
              + "\" is no Matrix Market matrix of real or whole numbers. Write one that is.");
    sparse = banner.group(1).equals("coordinate");
    pattern = banner.group(2).equals("pattern");
    whole = pattern || banner.group(2).endsWith("integer");
    mirror = banner.group(3).equals("general") ? 0 : banner.group(3).equals("symmetric") ? 1 : -1;
  }

  private void readShape(String[] fields) {
    requireFields(fields, sparse ? 3 : 2);
    long height = index(fields[0]);
    long width = index(fields[1]);
    StoredMatrix.requireShape(height, width);
    if (mirror != 0 && height != width)
      throw new RowProblem("a symmetric matrix is not square. Correct its header.");
    if (height > MAX_CELLS / width) throw tooLarge(height, width);
    claimed =
        sparse ? index(fields[2]) : mirror == 0 ? height * width : height * (height + mirror) / 2;
    if (claimed > MAX_ENTRIES) throw tooLarge(height, width);
    if (height * width > 1_000_000 && claimed < Math.max(height, width) / 10)
      throw new RowProblem(
          Wording.format(
              "its header gives %,d rows and %,d columns for %,d entries. Check it, or leave out"
                  + " the empty rows and columns.",
              height, width, claimed));
    long megabytes = (height * width * Double.BYTES) >> 20;
    if (megabytes > (Runtime.getRuntime().maxMemory() >> 20) / 4)
      throw new RowProblem(
          Wording.format(
              "its header gives %,d rows and %,d columns, which take %,d MB with their zeros. Keep"
                  + " only those that are needed, or give Java at least four times as much:"
                  + " WINNOW_MEMORY for bin/winnow, or spark-submit's driver memory.",
              height, width, megabytes));
    rows = (int) height;
    columns = (int) width;
    row = mirror < 0 ? 1 : 0;
  }

  private static RowProblem tooLarge(long height, long width) {
    return new RowProblem(
        Wording.format(
            "its header gives %,d rows and %,d columns, and the limits are %,d cells and %,d"
                + " entries. Keep only the rows and columns that are needed.",
            height, width, MAX_CELLS, MAX_ENTRIES));
  }

  private void readEntry(String[] fields) {
    requireFields(fields, !sparse ? 1 : pattern ? 2 : 3);
    if (++entries > claimed)
      throw new RowProblem("there are more entries than its header gives. Write it again.");
    double value =
        sparse && pattern
            ? 1
            : Numbers.parse(fields[fields.length - 1], Numbers.DecimalMark.POINT, "the value");
    whole &= value % 1 == 0;
    if (sparse) {
      put(index(fields[0]) - 1, index(fields[1]) - 1, value);
      return;
    }
    put(row, column, value);
    if (++row < rows) return;
    column++;
    row = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
  }

  private void put(long i, long j, double value) {
    if (i < 0 || j < 0 || i >= rows || j >= columns)
      throw new RowProblem(
          Wording.format(
              "the entry lies outside the %,d rows and %,d columns, which count from 1. Write it"
                  + " again.",
              rows, columns));
    if (mirror != 0 && i < j)
      throw new RowProblem(
          "the entry lies above the diagonal of a symmetric matrix. Give the lower triangle, or"
              + " call the matrix general.");
    places.add((int) (i * columns + j));
    values.add(value);
    if (mirror == 0 || i == j) return;
    places.add((int) (j * columns + i));
    values.add(mirror * value);
  }

  private static void requireFields(String[] fields, int count) {
    if (fields.length != count)
      throw new RowProblem(
          "there are "
              + Wording.count(fields.length, "field")
              + ", and Matrix Market has "
              + count
              + " there. Write it again.");
  }

  private static long index(String field) {
    if (field.length() > 18 || !field.chars().allMatch(c -> c >= '0' && c <= '9'))
      throw new RowProblem(
          "\"" + RowProblem.show(field) + "\" is no count or place. Write it again.");
    return Long.parseLong(field);
  }

  private void sort() {
    int[] at = places.elements();
    double[] held = values.elements();
    it.unimi.dsi.fastutil.Arrays.quickSort(
        0,
        places.size(),
        (a, b) -> Integer.compare(at[a], at[b]),
        (a, b) -> {
          IntArrays.swap(at, a, b);
          DoubleArrays.swap(held, a, b);
        });
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public boolean isWhole() {
    return whole;
  }

  @Override
  public JavaRDD<double[]> pieces(Engine engine, long[] bounds) {
    List<Tuple3<Integer, int[], double[]>> pieces = new ArrayList<>();
    for (int piece = 1; piece < bounds.length; piece++) {
      int first = (int) bounds[piece - 1] * columns;
      int end = (int) bounds[piece] * columns;
      int from = SortedIndex.first(places.size(), k -> places.getInt(k) >= first);
      int to = SortedIndex.first(places.size(), k -> places.getInt(k) >= end);
      int[] at = Arrays.stream(places.elements(), from, to).map(place -> place - first).toArray();
      pieces.add(new Tuple3<>(end - first, at, Arrays.copyOfRange(values.elements(), from, to)));
    }
    return engine
        .context()
        .parallelize(pieces, pieces.size())
        .map(piece -> cells(piece._1(), piece._2(), piece._3()));
  }

  /** A cell without an entry is 0, and entries of one cell add up, as in SciPy. */
  private static double[] cells(int size, int[] places, double[] values) {
    double[] cells = new double[size];
    for (int k = 0; k < places.length; k++) cells[places[k]] += values[k];
    return cells;
  }
}
