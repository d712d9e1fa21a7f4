package dev.winnow.spark.internal.compare;

import dev.winnow.core.internal.compare.Finding;
import dev.winnow.core.internal.compare.Finding.Standing;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.compare.RowKeys.KeyForm;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows of one standing from a result's table.
 *
 * @param side which of the two runs it is
 * @param shown the columns that {@code changes} shows
 * @param alleles their two columns, or none
 */
record FindingReader(
    int side, ResultLayout layout, RowKeys keys, boolean byId, int[] shown, int[] alleles)
    implements Serializable {
  private static final int AHEAD = 256;

  /** What was read of a block. */
  static final class ReadRows implements Serializable {
    final PackedFindings findings;

    /** The rows with a p-value, and the keys among them that are small enough to be wanted. */
    final long tests;

    final double[] small;

    ReadRows(PackedFindings findings, long tests, double[] small) {
      this.findings = findings;
      this.tests = tests;
      this.small = small;
    }
  }

  /**
   * @param filter the hashes of the rows that are wanted, and some more; null for all
   * @param level the keys up to this are gathered from all rows; NaN for none
   */
  Scan<ReadRows, long[]> scan(
      Table table, Standing wanted, @Nullable Broadcast<KeyFilter> filter, double level) {
    int[] read =
        IntStream.concat(layout.columns(), Arrays.stream(ArrayUtils.addAll(shown, alleles)))
            .filter(c -> c >= 0)
            .toArray();
    return Scan.run(
        table,
        new int[0],
        read,
        () -> new Gathering(wanted, filter == null ? null : filter.value(), level).of(this),
        block -> new long[] {block.findings.hashes.length, block.tests});
  }

  private record Gathering(Standing wanted, @Nullable KeyFilter filter, double level) {
    BlockBuilder<ReadRows> of(FindingReader reader) {
      return new BlockBuilder<>() {
        private final List<Finding> findings = new ArrayList<>();
        private final DoubleArrayList small = new DoubleArrayList();
        private long tests;
        private long rows;

        /** Of some rows from the last that was hashed: the hashes, and what the filter says. */
        private final long[] hashes = new long[filter == null ? 1 : AHEAD];

        private final long[] absent = new long[hashes.length];
        private int hashed;
        private int at;

        @Override
        public void add(Rows row) {
          long number = rows++;
          at = Math.min(at + 1, AHEAD);
          Standing standing = reader.layout.standing(row);
          if (standing == Standing.ABSENT) return;
          if (!Double.isNaN(level)) {
            double key = key(reader.layout.p(), row);
            if (!Double.isNaN(key)) tests++;
            if (key <= level) small.add(key);
          }
          if (standing != wanted) return;
          if (at >= hashed) {
            hashed = reader.keys.hashAhead(row, hashes);
            at = 0;
            if (filter != null) filter.findAbsent(hashes, hashed, absent);
          }
          if (absent[at] == 0) findings.add(reader.read(row, number, hashes[at], standing));
        }

        @Override
        public ReadRows take() {
          ReadRows taken = new ReadRows(new PackedFindings(findings), tests, small.toDoubleArray());
          findings.clear();
          small.clear();
          tests = 0;
          rows = 0;
          return taken;
        }
      };
    }
  }

  /**
   * Text that was copied from an input with decimal commas may not show its mark, but no p-value
   * has thousands.
   */
  private static double key(@Nullable PValueColumn column, Rows row) {
    if (column == null) return Double.NaN;
    try {
      return column.key(row);
    } catch (RowProblem problem) {
      String text = row.text(column.columns()[0]).strip();
      if (!text.matches("-?\\d+[,.]\\d{3}")) throw problem;
      return PKey.of(Double.parseDouble(text.replace(',', '.')), column.scale);
    }
  }

  private Finding read(Rows row, long number, long hash, Standing standing) {
    Finding found = new Finding();
    found.hash = hash;
    found.row = number;
    found.key = keys.key(row, byId);
    if (standing == Standing.REJECTED) found.shown = keys.shown(row, shown);
    if (alleles.length > 0)
      found.alleles =
          keys.spelt(row, alleles[0], KeyForm.ALLELE)
              + Finding.SEPARATOR
              + keys.spelt(row, alleles[1], KeyForm.ALLELE);
    if (layout.chromosome() >= 0 && layout.position() >= 0) {
      found.chromosome = keys.spelt(row, layout.chromosome(), KeyForm.CHROMOSOME);
      found.position = RowKeys.position(row, layout.position());
    }
    found.standing[side] = standing;
    found.p[side] = key(layout.p(), row);
    found.adjusted[side] = key(layout.adjusted(), row);
    return found;
  }
}
