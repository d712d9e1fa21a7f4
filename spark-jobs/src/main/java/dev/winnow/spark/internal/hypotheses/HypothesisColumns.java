package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a job reads of each test. Asking for a column gives the handle by which its values are later
 * found in a block.
 */
public final class HypothesisColumns implements Serializable {
  /** A number for each test, which may be missing. */
  public record NumberColumn(int place) implements Serializable {
    public double[] in(HypothesisBlock block) {
      return block.values[place];
    }
  }

  /** The number of each row's group; −1 for a row that is skipped. */
  public record LabelColumn(int place) implements Serializable {
    public int[] in(HypothesisBlock block) {
      return block.groups[place];
    }
  }

  /** Sees a number of each test. Throws {@code RowProblem}. */
  @FunctionalInterface
  public interface NumberCheck extends DoubleConsumer, Serializable {}

  /** Makes a number of a cell. Each task has its own copy. */
  @FunctionalInterface
  public interface CellReader extends Serializable {
    double read(Rows row, int column);
  }

  final HypothesisReader reader;
  final int[] families;
  final List<int[]> groupings = new ArrayList<>();

  /** Checks of the job's own. */
  final List<RowCheck> checks = new ArrayList<>();

  /** The columns of places that the job has named; null to detect them. */
  transient @Nullable PlaceColumns places;

  /** Null unless each unordered pair is to count once. */
  transient @Nullable UniquePairs pairs;

  /** The column of traits, where the job knows of one; else −1. */
  int trait = -1;

  /** The columns by which the job itself groups the tests. An id may recur in each group. */
  public int[] levels = new int[0];

  /**
   * Whether that column is made from the names of columns, so that a row of the input has many
   * tests.
   */
  public boolean wide;

  /** Whether that column is made from the names of files. */
  boolean traitFromFile;

  private int[] numbers = new int[0];
  private final List<CellReader> readers = new ArrayList<>();

  /** The columns among {@link #numbers} that a later pass checks. */
  private int[] checked = new int[0];

  /** {@code families} are the columns that divide the tests into families, if any do. */
  public HypothesisColumns(HypothesisReader reader, int... families) {
    this.reader = reader;
    this.families = families;
    if (families.length > 0) groupings.add(families);
  }

  public NumberColumn number(int column) {
    return number(column, value -> {});
  }

  public NumberColumn number(int column, NumberCheck check) {
    checked = ArrayUtils.add(checked, column);
    return hint(
        column,
        (row, at) -> {
          double value = row.number(at);
          check.accept(value);
          return value;
        });
  }

  /**
   * A number that only tells which tests belong together. Later passes need not read its column.
   */
  public NumberColumn hint(int column, CellReader cells) {
    numbers = ArrayUtils.add(numbers, column);
    readers.add(cells);
    return new NumberColumn(width() - 1);
  }

  /** The groups that the labels in some columns define. */
  public LabelColumn labels(int... columns) {
    groupings.add(columns);
    return new LabelColumn(groupings.size() - 1);
  }

  /** Says that a column names each test's trait, so that an id may recur under each. */
  public LabelColumn traits(int column, boolean fromFile) {
    trait = column;
    traitFromFile = fromFile;
    return Arrays.equals(families, new int[] {column}) ? new LabelColumn(0) : labels(column);
  }

  /**
   * Counts each unordered pair of two columns once in its family and trait, and the diagonal not at
   * all.
   */
  public void pairsOnce(int one, int other) {
    pairs =
        UniquePairs.askFor(
            one,
            other,
            IntStream.concat(Arrays.stream(families), IntStream.of(trait))
                .filter(c -> c >= 0)
                .toArray(),
            this);
  }

  int width() {
    return reader.width() + numbers.length;
  }

  int[] hints() {
    return numbers;
  }

  /** The columns on which the results rest. */
  IntStream all() {
    return Stream.concat(Stream.of(reader.columns(), checked), groupings.stream())
        .flatMapToInt(Arrays::stream);
  }

  /** Fills in a row's numbers, and says whether it is a test. */
  boolean read(Rows row, double[] values) {
    reader.read(row, values);
    if (Double.isNaN(values[0])) return false;
    for (int n = 0, first = values.length - numbers.length; n < numbers.length; n++)
      values[first + n] = readers.get(n).read(row, numbers[n]);
    return true;
  }
}
