package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.engine.Engine;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The words with which people label a row of totals. */
public final class TotalLabels {
  private static final List<String> WORDS =
      List.of(
          "total",
          "totals",
          "grand total",
          "grand_total",
          "subtotal",
          "sum",
          "sums",
          "gesamt",
          "summe",
          "somme",
          "totale",
          "totaal",
          "\u5408\u8ba1");

  /** By a cell's first byte, whether it could be one of them. */
  private static final boolean[] INITIALS = new boolean[256];

  static {
    for (String word : WORDS)
      Stream.of(word, word.toUpperCase(Locale.ROOT))
          .forEach(spelt -> INITIALS[spelt.getBytes(UTF_8)[0] & 255] = true);
  }

  private TotalLabels() {}

  /**
   * The cell's text if it is such a word or starts with "total", and else null. It makes no text of
   * most other cells.
   */
  public static @Nullable String in(Rows row, int column) {
    if (!INITIALS[row.initial(column) & 255]) return null;
    String text = row.text(column).strip();
    return StringUtils.startsWithIgnoreCase(text, "total")
            || (!Character.isDigit(text.charAt(text.length() - 1)) && isOne(text))
        ? text
        : null;
  }

  public static boolean isOne(String cell) {
    return WORDS.contains(StringUtils.removeEnd(Columns.fold(cell), ":"));
  }

  /** Warns of a node that is named like a matrix's margin, or a list's row of totals. */
  public static void warnOfNode(String[] nodes, Engine engine) {
    Stream.of(nodes)
        .filter(TotalLabels::isOne)
        .findFirst()
        .ifPresent(
            name ->
                engine.warn(
                    "There is a node called "
                        + name
                        + ". If it holds the totals of the others, remove it."));
  }
}
