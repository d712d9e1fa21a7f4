package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.engine.Engine;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The words with which people label a row of totals, and with which htseq-count and STAR label the
 * reads that are of no gene.
 */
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
          "__no_feature",
          "__ambiguous",
          "__too_low_aqual",
          "__not_aligned",
          "__alignment_not_unique",
          "n_unmapped",
          "n_multimapping",
          "n_nofeature",
          "n_ambiguous",
          "\u5408\u8ba1");

  /** By a cell's first byte, whether it could be one of them. */
  private static final boolean[] INITIALS = new boolean[256];

  static {
    for (String word : WORDS)
      Stream.of(word, word.toUpperCase(Locale.ROOT))
          .forEach(spelt -> INITIALS[spelt.getBytes(UTF_8)[0] & 255] = true);
  }

  private static final Pattern SUMMARY =
      Pattern.compile("(mean|average|avg|median|sd|std|stdev|std\\.? ?dev|variance|mittelwert):?");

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

  /**
   * Warns of a few rows among samples that are called Total, Mean or the like, and says whether
   * there are any.
   */
  public static boolean warnOfSummaries(List<String> labels, Engine engine) {
    List<String> found =
        labels.stream()
            .filter(label -> isOne(label) || SUMMARY.matcher(Columns.fold(label)).matches())
            .toList();
    // A label that many rows have is a class, such as "average".
    if (found.isEmpty() || found.size() > Math.max(5, labels.size() / 10)) return false;
    engine.warn(
        "These rows are read like the others, and may only sum them up: "
            + found.stream().distinct().limit(10).collect(Collectors.joining(", "))
            + ". If so, remove them.");
    return true;
  }
}
