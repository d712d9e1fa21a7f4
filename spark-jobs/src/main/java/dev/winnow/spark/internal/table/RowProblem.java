package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Bad input met in a task. {@link Scan} adds the file and line, which only the driver can know. */
public final class RowProblem extends RuntimeException {
  /** Whether the file would read correctly in one piece. */
  final boolean fromSplitting;

  public RowProblem(String message) {
    this(message, false);
  }

  private RowProblem(String message, boolean fromSplitting) {
    super(message, null, false, false);
    this.fromSplitting = fromSplitting;
  }

  public static RowProblem unsplittable() {
    return new RowProblem(
        "the file cannot be divided here. Compress it with plain gzip, so that it is read in one"
            + " piece.",
        true);
  }

  /** A cell's text, shortened and on one line, for a message. */
  public static String show(@Nullable String cell) {
    String text = cell == null ? "" : cell.strip().replaceAll("\\p{Cntrl}", " ");
    return text.length() > 60 ? text.substring(0, 57) + "..." : text;
  }

  /** The first few of some names, for a message. */
  public static String list(List<String> names) {
    return names.stream().limit(10).map(RowProblem::show).collect(Collectors.joining(", "))
        + (names.size() > 10 ? " and " + Wording.count(names.size() - 10) + " more" : "");
  }
}
