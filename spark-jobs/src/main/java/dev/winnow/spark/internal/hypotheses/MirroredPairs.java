package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;

/**
 * Warns where the tests are the cells of a symmetric matrix, each pair twice and the diagonal too.
 * Each row adds a term that the same pair in the other order takes away.
 */
final class MirroredPairs implements RowCheck {
  private static final int FIRST_COLUMNS = 5;
  private static final Pattern END =
      Pattern.compile(
          "(?i)(?:^(?:from|to|source|target|row|col|column|[abijxy])(?![a-z])|(?:[012]|(?<![a-z])[abijxy]|(?-i:(?<=[a-z])[AB]))$)");

  private final int[] columns;
  private final String[] names;
  private long pairs;
  private long diagonal;
  private long balance;
  private double keyBalance;
  private double keySum;

  private MirroredPairs(int[] columns, String[] names) {
    this.columns = columns;
    this.names = names;
  }

  /** Takes two of the first columns whose names are a couple, or whose first cells share labels. */
  static Optional<MirroredPairs> find(Table table, int[] values) {
    Columns all = table.columns();
    int[] labels =
        Arrays.stream(
                all.matching(
                    c ->
                        !ArrayUtils.contains(values, c)
                            && !all.given(c).matches("(?i)a[012]|.*allele.*")
                            && (table.type(c) instanceof StringType
                                || table.type(c) instanceof IntegerType
                                || table.type(c) instanceof LongType)))
            .limit(FIRST_COLUMNS)
            .toArray();
    if (labels.length < 2) return Optional.empty();
    List<List<String>> head = table.peek(labels);
    for (int a = 0; a < labels.length; a++) {
      for (int b = a + 1; b < labels.length; b++) {
        if (head.get(a).equals(head.get(b))
            || Stream.concat(head.get(a).stream(), head.get(b).stream())
                .anyMatch(ColumnNames::isFraction)) continue;
        if (areCouple(all.given(labels[a]), all.given(labels[b]))
            || shareLabels(head.get(a), head.get(b)))
          return Optional.of(
              new MirroredPairs(
                  new int[] {labels[a], labels[b]},
                  new String[] {all.name(labels[a]), all.name(labels[b])}));
      }
    }
    return Optional.empty();
  }

  private static boolean areCouple(String one, String other) {
    String stem = END.matcher(one).replaceFirst("");
    return !stem.equals(one) && stem.equals(END.matcher(other).replaceFirst(""));
  }

  private static boolean shareLabels(List<String> one, List<String> other) {
    Set<String> known = new HashSet<>(one);
    return other.stream()
        .anyMatch(
            cell -> known.contains(cell) && !Numbers.isMissing(cell) && !Numbers.isNumber(cell));
  }

  @Override
  public int[] columns() {
    return columns;
  }

  @Override
  public RowCheck fresh() {
    return new MirroredPairs(columns, names);
  }

  @Override
  public void see(Rows row, double key) {
    long one = row.hash(columns[0]);
    long other = row.hash(columns[1]);
    if (one == other) {
      // A thing that is tested against itself, and not just a label that two columns share.
      if (one != 0 && (key < 1e-15 || key == 1)) diagonal++;
      return;
    }
    long pair = RandomStreams.hash(Math.min(one, other), Math.max(one, other));
    int sign = one < other ? 1 : -1;
    double weighted = Math.max(0, key) * (pair >>> 11);
    pairs++;
    balance += sign * pair;
    keyBalance += sign * weighted;
    keySum += weighted;
  }

  @Override
  public void merge(RowCheck later) {
    MirroredPairs other = (MirroredPairs) later;
    pairs += other.pairs;
    diagonal += other.diagonal;
    balance += other.balance;
    keyBalance += other.keyBalance;
    keySum += other.keySum;
  }

  @Override
  public void report(long rows, Engine engine) {
    String columnNames = names[0] + " and " + names[1];
    UnaryOperator<String> where =
        operator ->
            " --where \""
                + Conditions.reference(names[0])
                + operator
                + Conditions.reference(names[1])
                + "\".";
    String itself = Wording.count(diagonal, "row") + " pair a thing with itself";
    if (pairs >= 6 && balance == 0 && Math.abs(keyBalance) <= 1e-7 * keySum)
      engine.warn(
          "Each pair of "
              + columnNames
              + " comes twice, once in each order and with the same result"
              + (diagonal > 1 ? ", and " + itself : "")
              + ". All are counted as tests. To test each pair once, pass --pairs "
              + names[0]
              + ","
              + names[1]
              + " where the command has it, or"
              + where.apply(" < "));
    else if (diagonal > 2 && pairs > 0)
      engine.warn(
          "In "
              + columnNames
              + ", "
              + itself
              + ", and are counted as tests. To leave them out, pass"
              + where.apply(" != "));
  }
}
