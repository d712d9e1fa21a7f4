package dev.winnow.spark.internal.table;

import dev.winnow.spark.internal.table.Numbers.DecimalMark;
import java.util.regex.Pattern;

/** Marks of thousands in numbers: 3,248.8 and 3.248,8 and 3 248,8. */
public final class Thousands {
  private static final Pattern COMMAS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(?:,\\d{3})++(\\.\\d++)?");
  private static final Pattern POINTS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(?:\\.\\d{3})++(,\\d++)?");
  private static final Pattern BLANKS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(?:[ \u2009'\u2019]\\d{3})++([.,]\\d++)?");
  private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private Thousands() {}

  /** Whether a number's point or comma could mark decimals or thousands, as in 1,234. */
  public static boolean isAmbiguous(String number) {
    return EITHER.matcher(number).matches();
  }

  /** The point or comma that can only mark thousands in a cell; {@code AUTO} if neither does. */
  public static DecimalMark evident(String cell) {
    if (isAmbiguous(cell)) return DecimalMark.AUTO;
    if (COMMAS.matcher(cell).matches()) return DecimalMark.COMMA;
    return POINTS.matcher(cell).matches() ? DecimalMark.POINT : DecimalMark.AUTO;
  }

  /**
   * The cell without this mark, if that parts thousands in it. Blanks and apostrophes always do.
   */
  public static String remove(String cell, DecimalMark mark) {
    if (mark == DecimalMark.COMMA && COMMAS.matcher(cell).matches()) return cell.replace(",", "");
    if (mark == DecimalMark.POINT && POINTS.matcher(cell).matches()) return cell.replace(".", "");
    return BLANKS.matcher(cell).matches() ? cell.replaceAll("[^\\d.,+-]", "") : cell;
  }
}
