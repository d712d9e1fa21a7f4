package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.SparkInternals;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.unsafe.types.UTF8String;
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

  /** The word behind the {@link Rows#hash} of each usual spelling. */
  private static final Long2ObjectOpenHashMap<String> BY_HASH = new Long2ObjectOpenHashMap<>();

  static {
    for (String word : WORDS) {
      for (String spelt :
          List.of(
              word,
              word.toUpperCase(Locale.ROOT),
              StringUtils.capitalize(word),
              Stream.of(word.split(" ", -1))
                  .map(StringUtils::capitalize)
                  .collect(Collectors.joining(" "))))
        Stream.of(spelt, spelt + ":")
            .forEach(
                label -> BY_HASH.put(SparkInternals.hash(UTF8String.fromString(label)), label));
    }
  }

  private TotalLabels() {}

  /** The cell's text if it is such a label, and else null. It makes no text of other cells. */
  public static @Nullable String in(Rows row, int column) {
    return BY_HASH.get(row.hash(column));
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
