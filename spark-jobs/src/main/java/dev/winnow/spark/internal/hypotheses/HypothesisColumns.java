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

  /** Sees a number of each test. Throws {@link RowProblem}. */
  @FunctionalInterface
  public interface NumberCheck extends DoubleConsumer, Serializable {}

  final HypothesisReader reader;
  final int[] families;
  final List<int[]> groupings = new ArrayList<>();
  private int[] numbers = new int[0];
  private final List<NumberCheck> checks = new ArrayList<>();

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
    numbers = ArrayUtils.add(numbers, column);
    checks.add(check);
    return new NumberColumn(width() - 1);
  }

  /** The groups that the labels in some columns define. */
  public LabelColumn labels(int... columns) {
    groupings.add(columns);
    return new LabelColumn(groupings.size() - 1);
  }

  int width() {
    return reader.width() + numbers.length;
  }

  IntStream all() {
    return Stream.concat(Stream.of(reader.columns(), numbers), groupings.stream())
        .flatMapToInt(Arrays::stream);
  }

  /** Fills in a row's numbers, and says whether it is a test. */
  boolean read(Rows row, double[] values) {
    reader.read(row, values);
    if (Double.isNaN(values[0])) return false;
    for (int n = 0, first = values.length - numbers.length; n < numbers.length; n++) {
      values[first + n] = row.number(numbers[n]);
      checks.get(n).accept(values[first + n]);
    }
    return true;
  }
}
