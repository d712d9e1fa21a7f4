package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.assumptions.ColumnSums;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TotalLabels;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows of totals. Counts that add up the others are skipped. A label alone is no proof, and
 * gets a warning.
 */
final class TotalRows implements RowCheck {
  /** Smaller counts can add up the others by chance. */
  private static final double SURE = 50;

  private final int[] labels;
  private final String[] labelNames;
  private final int[] counts;
  private final double[] scratch;
  private final ColumnSums labelled;
  private final ColumnSums plain;

  private long found;

  /** Whether a label is only the word, and not such as "total protein". */
  private boolean bare;

  private String label = "";
  private String labelName = "";

  /** What is skipped: the rows with a label, and the one with these counts. */
  private boolean skipsLabelled;

  private double[] total = new double[0];

  private TotalRows(int[] labels, String[] labelNames, int[] counts) {
    this.labels = labels;
    this.labelNames = labelNames;
    this.counts = counts;
    scratch = new double[counts.length];
    labelled = new ColumnSums(counts.length);
    plain = new ColumnSums(counts.length);
  }

  /** Looks for a label in the first column of text, and in the tests' id. */
  static TotalRows of(Table table, int[] ids, int[] counts) {
    int[] texts = table.columns().matching(c -> table.type(c) instanceof StringType);
    int[] labels =
        IntStream.concat(
                Arrays.stream(texts).limit(counts.length > 0 ? 2 : 1), Arrays.stream(ids).limit(1))
            .distinct()
            .toArray();
    return new TotalRows(
        labels,
        Arrays.stream(labels).mapToObj(table.columns()::name).toArray(String[]::new),
        counts);
  }

  @Override
  public int[] columns() {
    return ArrayUtils.addAll(labels, counts);
  }

  @Override
  public RowCheck fresh() {
    TotalRows copy = new TotalRows(labels, labelNames, counts);
    copy.skipsLabelled = skipsLabelled;
    copy.total = total;
    return copy;
  }

  @Override
  public boolean keeps(Rows row) {
    if (counts.length == 0) return true;
    boolean hasLabel = noteLabel(row);
    for (int c = 0; c < counts.length; c++) scratch[c] = row.number(counts[c]);
    (hasLabel ? labelled : plain).add(scratch);

    return !(hasLabel && skipsLabelled) && !Arrays.equals(scratch, total);
  }

  @Override
  public void see(Rows row, double key) {
    if (counts.length == 0) noteLabel(row);
  }

  private boolean noteLabel(Rows row) {
    for (int c = 0; c < labels.length; c++) {
      String text = TotalLabels.in(row, labels[c]);
      if (text == null || (counts.length == 0 && !TotalLabels.isOne(text))) continue;
      bare |= TotalLabels.isOne(text);
      note(1, text, labelNames[c]);
      return true;
    }
    return false;
  }

  private void note(long rows, String text, String column) {
    if (found == 0) {
      label = text;
      labelName = column;
    }
    found += rows;
  }

  @Override
  public void merge(RowCheck later) {
    TotalRows other = (TotalRows) later;
    note(other.found, other.label, other.labelName);
    labelled.merge(other.labelled);
    plain.merge(other.plain);

    bare |= other.bare;
  }

  /** The counts of the one row that adds up all others, whatever its label; null if none does. */
  private double @Nullable [] sumOfOthers() {
    return new ColumnSums(counts.length).merge(plain).merge(labelled).total(true);
  }

  @Override
  public boolean reconsider() {
    if (counts.length == 0 || skipsLabelled || total.length > 0) return false;
    skipsLabelled = found > 0 && labelled.addUp(plain);
    double[] sum = sumOfOthers();
    if (sum != null && !skipsLabelled && counts.length > 1 && Arrays.stream(sum).sum() >= SURE)
      total = sum;
    return skipsLabelled || total.length > 0;
  }

  @Override
  public void report(long rows, Engine engine) {
    double[] sum = counts.length == 0 ? null : sumOfOthers();
    if (sum != null && !skipsLabelled) {
      String shown = Arrays.stream(sum).mapToObj(Wording::plain).collect(Collectors.joining(", "));
      if (total.length > 0)
        engine.warn(
            "The row with the counts " + shown + " is the total of all others, and is skipped.");
      else if (Arrays.stream(sum).sum() >= SURE / 5)
        engine.warn(
            "The row with the counts "
                + shown
                + " equals the total of all others, and is tested like them. If it is their total,"
                + " remove it.");
    }
    if (found == 0 || (total.length > 0 && found == 1) || !(bare || labelled.reach(plain))) return;
    String which =
        (found == 1 ? "The row" : Wording.count(found, "row"))
            + (found == 1 ? " called " : " with labels such as ")
            + RowProblem.show(label);
    if (skipsLabelled)
      engine.warn(
          which
              + (found == 1
                  ? " holds the total of the others, and is"
                  : " hold totals of the others, and are")
              + " skipped.");
    else if (found > 1) engine.warn(which + " may hold totals, and no tests. If so, remove them.");
    else
      engine.warn(
          which
              + " may hold totals, and no test. If so, remove it, or pass --where \""
              + Conditions.is(labelName, "!=", label)
              + "\".");
  }
}
