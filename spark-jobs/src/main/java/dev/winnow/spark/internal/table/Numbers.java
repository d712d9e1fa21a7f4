package dev.winnow.spark.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.core.io.NumberOutput;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Numbers as text, in and out. */
public final class Numbers {
  /** The mark of decimals, or of thousands. */
  public enum DecimalMark {
    POINT,
    COMMA,
    /** Each cell shows which it is; one that does not is an error. */
    AUTO;

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }

  private static final Set<String> MISSING =
      Set.of("", ".", "na", "#na", "#n/a", "n/a", "<na>", "nan", "-nan", "null", "none", "\\n");
  private static final int LONGEST_MISSING = 4;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eEdD][+-]?\\d++)?");
  private static final Pattern DRESSED =
      Pattern.compile(
          "[<>=~(\\p{Sc} +-]{0,3}\\d[\\d.,]*+(?:[eE][+-]?\\d+)?(?:[ %)*\\p{Sc}-]{1,3}|"
              + " ?[\\p{L}\\u00b0/]{1,6}|)");
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

  private Numbers() {}

  /** Removes blanks of any kind from both ends. */
  public static String strip(String cell) {
    return cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
  }

  public static boolean isMissing(String cell) {
    return MISSING.contains(strip(cell).toLowerCase(Locale.ROOT));
  }

  public static boolean isMissing(byte[] bytes, int from, int to) {
    return to - from <= LONGEST_MISSING
        && (to == from
            || (!isDigit(bytes[to - 1]) && isMissing(new String(bytes, from, to - from, UTF_8))));
  }

  /** Whether the text is a number, with either decimal mark and any mark of thousands. */
  public static boolean isNumber(String cell) {
    String text = normalize(cell);
    return DECIMAL.matcher(text).matches()
        || INFINITY.matcher(text).matches()
        || !ungrouped(cell).equals(plain(cell));
  }

  /** Whether most cells are neither numbers nor missing. */
  public static boolean areText(List<String> cells) {
    return 2 * cells.stream().filter(cell -> !isNumber(cell) && !isMissing(cell)).count()
        > cells.size();
  }

  /**
   * Whether a cell is a number, perhaps with a sign, a bound or a unit: 12%, $5, &lt;0.1, (3.2) or
   * 4 kg.
   */
  public static boolean looksNumeric(String cell) {
    return isNumber(cell) || DRESSED.matcher(plain(cell)).matches();
  }

  /** A cell's likeliest value, as evidence about its column; NaN if it is no number. */
  public static double guess(String cell) {
    return isNumber(cell) ? parse(normalize(ungrouped(cell)), DecimalMark.POINT, "") : Double.NaN;
  }

  /** Without padding, and with an ASCII minus. */
  public static String plain(String cell) {
    return strip(cell).replace('\u2212', '-');
  }

  private static String ungrouped(String cell) {
    String text = plain(cell);
    return text.length() < 5 || !Character.isDigit(text.charAt(text.length() - 1))
        ? text
        : Thousands.remove(text, Thousands.evident(text));
  }

  private static String normalize(String cell) {
    return plain(cell).replace(',', '.');
  }

  public static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  /** The number in a cell of the named column, NaN if it is missing. */
  public static double parse(byte[] bytes, int from, int to, DecimalMark mark, String column) {
    int first = to > from + 1 && bytes[from] == '-' ? from + 1 : from;
    boolean plain =
        to > first && isDigit(bytes[first]) && isDigit(bytes[to - 1]) && mark != DecimalMark.COMMA;
    // The parser would take 0x1p3, and is slow to refuse 0,5.
    if (plain
        && (first + 1 == to || (bytes[first + 1] != ',' && (bytes[first + 1] | 0x20) != 'x'))) {
      try {
        return JavaDoubleParser.parseDouble(bytes, from, to - from);
      } catch (NumberFormatException unusual) {
        return parse(new String(bytes, from, to - from, UTF_8), mark, column);
      }
    }
    return parse(new String(bytes, from, to - from, UTF_8), mark, column);
  }

  public static double parse(String cell, DecimalMark mark, String column) {
    if (isMissing(cell)) return Double.NaN;
    String text = normalize(cell);
    if (INFINITY.matcher(text).matches())
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    if (!DECIMAL.matcher(text).matches() && isNumber(cell)) return parseGrouped(cell, mark, column);
    boolean comma = cell.indexOf(',') >= 0;
    if (comma != (mark == DecimalMark.COMMA) && Thousands.isAmbiguous(text)) {
      String doubt =
          Wording.format(
              "where the %1$s may mark decimals or thousands. For a text file pass --decimal %1$s"
                  + " or --thousands %1$s; otherwise store numbers.",
              comma ? "comma" : "point");
      throw problem(column, cell, doubt);
    }
    if (!DECIMAL.matcher(text).matches() || (comma && mark == DecimalMark.POINT)) {
      String remedy =
          text.startsWith("<") || text.startsWith(">")
              ? "A bound is not a value: export the exact one."
              : "Correct it, or write NA if there is no value.";
      throw problem(column, cell, "which is not a number. " + remedy);
    }
    return JavaDoubleParser.parseDouble(text.replace('d', 'e').replace('D', 'e'));
  }

  /**
   * A mark of thousands that other cells take for the decimal mark would have them misread, so it
   * must be stated.
   */
  private static double parseGrouped(String cell, DecimalMark mark, String column) {
    DecimalMark thousands = Thousands.evident(plain(cell));
    if (thousands == (mark == DecimalMark.COMMA ? DecimalMark.COMMA : DecimalMark.POINT))
      throw problem(
          column,
          cell,
          Wording.format(
              "where %1$ss mark thousands. Remove the marks, or for a text file pass --thousands"
                  + " %1$s.",
              thousands));
    return guess(cell);
  }

  private static RowProblem problem(String column, String cell, String complaint) {
    return new RowProblem(column + " is \"" + RowProblem.show(cell) + "\", " + complaint);
  }

  /** The key of a number's text whose size a double cannot hold; NaN if it is negative. */
  public static double tinyKey(String cell) {
    String[] parts = normalize(cell).split("[eEdD]", -1);
    int point = parts[0].indexOf('.') < 0 ? parts[0].length() : parts[0].indexOf('.');
    String digits = parts[0].replace(".", "");
    int first = 0;
    while (first < digits.length() && (digits.charAt(first) < '1' || digits.charAt(first) > '9'))
      first++;
    if (first == digits.length()) return PKey.ZERO;
    if (digits.startsWith("-")) return Double.NaN;
    double exponent = (parts.length > 1 ? Double.parseDouble(parts[1]) : 0) + (point - first - 1);
    double mantissa = Double.parseDouble(digits.charAt(first) + "." + digits.substring(first + 1));
    return PKey.ofLog10(exponent + Math.log10(mantissa));
  }

  /** The shortest text that reads back as the same double. */
  public static String format(double value) {
    if (Double.isInfinite(value)) return value > 0 ? "Inf" : "-Inf";
    return NumberOutput.toString(value, true);
  }

  public static String format(float value) {
    return Float.isInfinite(value) ? format((double) value) : NumberOutput.toString(value, true);
  }

  /** A p-value of any size. A tiny one gets the digits that its logarithm holds. */
  public static String formatKey(double key) {
    if (!PKey.isTiny(key)) return format(PKey.toDouble(key));
    double exponent = Math.floor(key);
    BigDecimal mantissa = BigDecimal.valueOf(Math.pow(10, key - exponent));
    // The fewest digits that read back as the same key.
    for (int digits = 1; ; digits++) {
      BigDecimal rounded = mantissa.round(new MathContext(digits));
      if (digits == 17 || exponent + Math.log10(rounded.doubleValue()) == key) {
        String power = new BigDecimal(exponent).toPlainString();
        return rounded.stripTrailingZeros().toPlainString() + "E" + power;
      }
    }
  }
}
