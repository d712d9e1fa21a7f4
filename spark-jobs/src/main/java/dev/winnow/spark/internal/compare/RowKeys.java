package dev.winnow.spark.internal.compare;

import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.compare.Finding;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.engine.SparkInternals;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Reads the key of a result's row, in a spelling that is the same in every format. Each task has
 * its own copy.
 */
final class RowKeys implements Serializable {
  private static final int CACHED = 1024;

  /** How a column's cells are brought to one spelling. */
  enum KeyForm {
    /** Both runs store it alike, so its cells are taken as they are. */
    SAME,
    TEXT,
    CHROMOSOME,
    POSITION,
    ALLELE
  }

  private final int[] columns;
  private final KeyForm[] forms;

  /** The places in the key of the cells that it is matched by, with any alleles last. */
  private final int[] matched;

  private final boolean unordered;
  private final boolean guarded;

  /** The hashes of some cells, and of their spellings. */
  private final long[][] cells;

  private final long[][] spellings;

  /**
   * @param unordered whether the first two columns name a pair in either order
   * @param guarded whether an apostrophe was put before what a spreadsheet would run
   */
  RowKeys(int[] columns, KeyForm[] forms, int[] matched, boolean unordered, boolean guarded) {
    this.columns = columns;
    this.forms = forms;
    this.matched = matched;
    this.unordered = unordered;
    this.guarded = guarded;
    cells = new long[columns.length][CACHED];
    spellings = new long[columns.length][CACHED];
  }

  /** A cell as the run's input had it. */
  String text(Rows row, int column) {
    String text = StringUtils.strip(row.text(column), " ");
    return guarded && text.matches("(?s)'[=+@\t\r\n-].*") ? text.substring(1) : text;
  }

  String spelt(Rows row, int column, KeyForm form) {
    String text = text(row, column);
    if (Numbers.isMissing(text)) return "";
    return switch (form) {
      case SAME -> text;
      case TEXT ->
          text.endsWith(".0") && Numbers.isNumber(text) ? StringUtils.removeEnd(text, ".0") : text;
      case CHROMOSOME ->
          text.length() <= 2 && NumberUtils.isDigits(text) && text.charAt(0) != '0'
              ? text
              : Genome.canonical(text);
      case POSITION ->
          Double.isNaN(position(row, column)) ? text : Long.toString((long) position(row, column));
      case ALLELE -> text.toUpperCase(Locale.ROOT);
    };
  }

  /** NaN for a cell that is no whole number. */
  static double position(Rows row, int column) {
    try {
      double position = row.number(column);
      return position % 1 == 0 ? position : Double.NaN;
    } catch (RowProblem noNumber) {
      return Double.NaN;
    }
  }

  /**
   * The same for rows whose keys are equal but for the order of alleles. It makes no text of most
   * rows.
   */
  long hash(Rows row) {
    long ordered = 0;
    long either = 0;
    for (int c = 0; c < columns.length; c++) {
      if (forms[c] == KeyForm.ALLELE || (unordered && c < 2)) either += hash(row, c);
      else ordered = RandomStreams.hash(ordered, hash(row, c));
    }
    return RandomStreams.hash(ordered, either);
  }

  /** As {@link Rows#hashAhead}, which only a key of one cell that is taken as it is can use. */
  int hashAhead(Rows row, long[] hashes) {
    if (columns.length > 1 || forms[0] != KeyForm.SAME) {
      hashes[0] = hash(row);
      return 1;
    }
    int count = row.hashAhead(columns[0], hashes);
    for (int i = 0; i < count; i++)
      hashes[i] = RandomStreams.hash(RandomStreams.hash(0, hashes[i]), 0);
    return count;
  }

  private long hash(Rows row, int c) {
    if (forms[c] == KeyForm.POSITION) return Double.doubleToLongBits(position(row, columns[c]));
    long cell = row.hash(columns[c]);
    if (forms[c] == KeyForm.SAME || cell == 0) return cell;
    int slot = (int) cell & (CACHED - 1);
    if (cells[c][slot] != cell) {
      String spelt = spelt(row, columns[c], forms[c]);
      spellings[c][slot] = spelt.isEmpty() ? 0 : SparkInternals.hash(UTF8String.fromString(spelt));
    }
    cells[c][slot] = cell;
    return spellings[c][slot];
  }

  /** {@code needsFirst} makes it empty where the first cell is missing. */
  String key(Rows row, boolean needsFirst) {
    if (needsFirst && row.hash(columns[0]) == 0) return "";
    String[] spelt = new String[matched.length];
    for (int k = 0; k < spelt.length; k++)
      spelt[k] = spelt(row, columns[matched[k]], forms[matched[k]]);
    if (unordered) Arrays.sort(spelt, 0, 2);
    return String.join(Finding.SEPARATOR, spelt);
  }

  String shown(Rows row, int[] shown) {
    StringJoiner cells = new StringJoiner(Finding.SEPARATOR);
    for (int column : shown) cells.add(text(row, column).replace(Finding.SEPARATOR, " "));
    return cells.toString();
  }
}
