package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.CellReader;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The columns that place a table's tests on the genome. Nobody asked for them, so a cell that
 * cannot be read is only missing.
 *
 * @param position −1 if the table has none, and then {@code positions} is null
 */
public record GenomeColumns(
    int chromosome, int position, NumberColumn chromosomes, @Nullable NumberColumn positions)
    implements Serializable {
  /** Reads a chromosome's code, and remembers it by the cell's hash so as to make no text. */
  private static final class ChromosomeReader implements CellReader {
    private final long[] hashes = new long[256];
    private final double[] codes = new double[256];
    private final boolean canonical;

    ChromosomeReader(boolean canonical) {
      this.canonical = canonical;
    }

    @Override
    public double read(Rows row, int column) {
      long hash = row.hash(column);
      if (hash == 0) return -1;
      int slot = (int) hash & 255;
      if (hashes[slot] != hash) {
        String name = row.text(column).strip();
        codes[slot] = canonical ? Genome.canonicalCode(name) : Genome.code(name);
      }
      hashes[slot] = hash;
      return codes[slot];
    }
  }

  /** Finds the columns and asks for them; null if the table names no chromosome. */
  static @Nullable GenomeColumns askFor(Table table, HypothesisColumns wanted) {
    int chromosome = chromosome(table);
    if (chromosome < 0) return null;
    int position = position(table);
    NumberColumn chromosomes = wanted.hint(chromosome, new ChromosomeReader(false));
    return new GenomeColumns(
        chromosome,
        position,
        chromosomes,
        position < 0 ? null : wanted.hint(position, GenomeColumns::readPosition));
  }

  /**
   * Asks for columns on which the results rest. Text that is no position is then an error, and a
   * negative one is missing.
   */
  public static GenomeColumns askFor(PlaceColumns places, HypothesisColumns wanted) {
    wanted.places = places;
    return new GenomeColumns(
        places.chromosome(),
        places.position(),
        wanted.hint(places.chromosome(), new ChromosomeReader(true)),
        wanted.hint(
            places.position(),
            (row, column) -> {
              double position = row.number(column);
              if (position % 1 > 0 || position >= 0x1p53)
                throw new RowProblem(
                    "the position is "
                        + RowProblem.show(row.text(column))
                        + ". Give whole numbers of bases, or check --position-column.");
              return position < 0 ? Double.NaN : position;
            }));
  }

  /**
   * Whether the table has places, and its first rows do not follow them. Only then must they be
   * read to find a test's neighbours.
   */
  public static boolean isOutOfOrder(Table table) {
    int chromosome = chromosome(table);
    int position = position(table);
    if (chromosome < 0 || position < 0) return false;
    List<List<String>> head =
        table.peek(Math.min(chromosome, position), Math.max(chromosome, position));
    List<String> names = head.get(chromosome < position ? 0 : 1);
    double[] places =
        head.get(chromosome < position ? 1 : 0).stream()
            .mapToDouble(cell -> NumberUtils.toDouble(cell, Double.NaN))
            .toArray();
    long onward =
        IntStream.range(1, places.length)
            .filter(
                row -> names.get(row).equals(names.get(row - 1)) && places[row] >= places[row - 1])
            .count();
    return onward < 0.9 * places.length;
  }

  private static int chromosome(Table table) {
    Columns columns = table.columns();
    return firstReadable(table, columns.matching(c -> ColumnNames.isChromosome(columns.given(c))));
  }

  private static int position(Table table) {
    Columns columns = table.columns();
    return firstReadable(
        table, ArrayUtils.add(ColumnNames.positions(columns), columns.find("start")));
  }

  private static int firstReadable(Table table, int[] columns) {
    return Arrays.stream(columns)
        .filter(
            c ->
                c >= 0
                    && (table.type(c) instanceof NumericType
                        || table.type(c) instanceof StringType))
        .findFirst()
        .orElse(-1);
  }

  private static double readPosition(Rows row, int column) {
    try {
      double position = row.number(column);
      return Double.isFinite(position) ? position : Double.NaN;
    } catch (RowProblem notANumber) {
      return Double.NaN;
    }
  }

  /** A block's tests with their places, if {@code genome} is not null. */
  public static TestRows rows(
      @Nullable GenomeColumns genome, HypothesisBlock block, long firstRow) {
    double[] none = new double[0];
    if (genome == null) return new TestRows(firstRow, block.keys(), none, none);
    return new TestRows(
        firstRow,
        block.keys(),
        genome.chromosomes.in(block),
        genome.positions == null ? none : genome.positions.in(block));
  }
}
