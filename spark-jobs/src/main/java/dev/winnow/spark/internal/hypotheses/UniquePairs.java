package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.SparkInternals;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.sort.RowMail;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Keeps the first row of each unordered pair. A pair is known by two hashes, so that only those are
 * shuffled.
 */
record UniquePairs(NumberColumn first, NumberColumn second) implements Serializable {
  private static final int FIRST = 0;
  private static final int SECOND = 1;
  private static final int KEY = 2;

  /** The two orders of a pair may differ by this share, from rounding. */
  private static final double ROUNDING = 1e-3;

  /** Skips the diagonal, and rows that lack one of the names. */
  private static final class OffDiagonal implements RowCheck {
    private final int[] columns;
    private long unnamed;

    OffDiagonal(int... columns) {
      this.columns = columns;
    }

    @Override
    public int[] columns() {
      return columns;
    }

    @Override
    public RowCheck fresh() {
      return new OffDiagonal(columns);
    }

    @Override
    public boolean keeps(Rows row) {
      String one = row.text(columns[0]).strip();
      String other = row.text(columns[1]).strip();
      if (one.isEmpty() || other.isEmpty()) unnamed++;
      return !one.isEmpty() && !other.isEmpty() && !one.equals(other);
    }

    @Override
    public void merge(RowCheck later) {
      unnamed += ((OffDiagonal) later).unnamed;
    }

    @Override
    public void report(long rows, Engine engine) {
      if (unnamed > 0)
        engine.warn(
            Wording.format("Rows that lack a name of their pair, and are skipped: %,d.", unnamed));
    }
  }

  /** {@code apart} are the columns in which the rows of one pair must agree. */
  static UniquePairs askFor(int one, int other, int[] apart, HypothesisColumns wanted) {
    wanted.checks.add(new OffDiagonal(one, other));
    return new UniquePairs(
        wanted.hint(one, (row, at) -> hash(row, one, other, apart, FIRST)),
        wanted.hint(other, (row, at) -> hash(row, one, other, apart, SECOND)));
  }

  /** From the names as text, since the two columns may differ in type. */
  private static double hash(Rows row, int one, int other, int[] apart, long seed) {
    long a = SparkInternals.hash(UTF8String.fromString(row.text(one).strip()));
    long b = SparkInternals.hash(UTF8String.fromString(row.text(other).strip()));
    long hash = RandomStreams.hash(RandomStreams.hash(seed, Math.min(a, b)), Math.max(a, b));
    for (int column : apart) hash = RandomStreams.hash(hash, row.hash(column));
    return RowValues.ofHash(hash);
  }

  /** The rows that repeat an earlier one's pair, for each partition of the table. */
  JavaRDD<RowValues> repeats(
      Engine engine, JavaRDD<RowBlock<HypothesisBlock>> blocks, BlockPlaces places, long tests) {
    int parts = (int) (tests / SortedShards.capacity(engine, tests) + 1);
    JavaRDD<RowValues> together =
        RowMail.route(
            blocks.map(block -> entries(block.data, places.firstRow(block))),
            KEY + 1,
            parts,
            (own, i) -> Math.floorMod(Double.hashCode(own.column(FIRST)[i]), parts));
    return engine.keep(RowMail.toRows(together.map(UniquePairs::repeatsAmong), 0, places));
  }

  private RowValues entries(HypothesisBlock block, long firstRow) {
    RowValuesBuilder entries = new RowValuesBuilder(KEY + 1);
    for (int row = 0; row < block.keys().length; row++) {
      if (block.isTest(row))
        entries.add(firstRow + row, first.in(block)[row], second.in(block)[row], block.keys()[row]);
    }
    return entries.build();
  }

  private static RowValues repeatsAmong(RowValues entries) {
    RowValues sorted = entries.select(entries.orderBy(FIRST, SECOND));
    RowValuesBuilder repeats = new RowValuesBuilder(0);
    double[] keys = sorted.column(KEY);
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.column(FIRST)[i] != sorted.column(FIRST)[i - 1]
          || sorted.column(SECOND)[i] != sorted.column(SECOND)[i - 1]) continue;
      if (keys[i] != keys[i - 1] && !(Math.abs(PKey.ratio(keys[i], keys[i - 1]) - 1) <= ROUNDING))
        throw Checks.invalid(
            "One pair has two p-values, %s and %s, in the rows %,d and %,d of the table of pairs."
                + " Write NA for the one that is no test; or leave out --pairs, if the two orders"
                + " are different tests.",
            Numbers.formatKey(keys[i - 1]),
            Numbers.formatKey(keys[i]),
            sorted.rows[i - 1] + 1,
            sorted.rows[i] + 1);
      repeats.add(sorted.rows[i]);
    }
    return repeats.build();
  }
}
