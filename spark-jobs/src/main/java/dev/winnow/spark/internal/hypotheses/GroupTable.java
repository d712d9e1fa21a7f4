package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.TableBuilder;
import org.apache.spark.broadcast.Broadcast;

/**
 * What a job with {@code --by} says of its groups. The rows of its tables start with their group's
 * labels.
 */
public final class GroupTable {
  private GroupTable() {}

  /** The end of a guarantee's sentence. */
  public static String scope(HypothesisTable tests) {
    return tests.isInFamilies() ? ", within each group and not over all of them." : ".";
  }

  public static String line(long groups) {
    return "The tests are in " + Wording.count(groups, "group") + ", each a family of its own.";
  }

  /** The first columns of the table {@code groups}: the labels, and what became of the rows. */
  public static <T> TableBuilder<T> withSizes(HypothesisTable tests, Kernel<T, Integer> groupOf) {
    Broadcast<long[]> rows = tests.engine.share(tests.families().rows);
    Broadcast<long[]> tested = tests.engine.share(tests.families().tests);
    Kernel<Integer, Long> missing = group -> rows.value()[group] - tested.value()[group];
    return withLabels(tests, groupOf)
        .count("rows", row -> rows.value()[groupOf.apply(row)])
        .count("tested", row -> tested.value()[groupOf.apply(row)])
        .count("missing", row -> missing.apply(groupOf.apply(row)));
  }

  /** A column of labels for each column of {@code --by}, of which there may be none. */
  public static <T> TableBuilder<T> withLabels(HypothesisTable tests, Kernel<T, Integer> groupOf) {
    TableBuilder<T> columns = new TableBuilder<>();
    if (!tests.isInFamilies()) return columns;
    Broadcast<LabelDictionary> labels = tests.engine.share(tests.families().labels);
    int width = tests.by.length;
    for (int c = 0; c < width; c++) {
      int cell = c;
      String name = tests.input.columns().name(tests.by[c]);
      columns.text(name, row -> labels.value().cells(groupOf.apply(row), width).get(cell));
    }
    return columns;
  }
}
