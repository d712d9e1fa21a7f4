package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.report.TopK;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;

/**
 * The few rows of a block whose cells a report needs: those that it lists, and those that it may
 * plot.
 */
final class ReportRows implements Serializable {
  private static final double STRONG = 1e-3;
  private static final int WEAK_POINTS = 7_000;

  /** The columns that place and name a test; −1 for one that is absent. */
  record Sources(int chromosome, int position, int[] shown) implements Serializable {
    static Sources of(Table table) {
      Columns columns = table.columns();
      int[] chromosomes = columns.matching(c -> ColumnNames.isChromosome(columns.given(c)));
      int[] positions = ColumnNames.positions(columns);
      int[] ids = Producer.of(table).idColumns(columns);
      if (chromosomes.length == 0 || positions.length == 0) {
        int[] first = IntStream.range(0, Math.min(3, columns.size())).toArray();
        return new Sources(-1, -1, ids.length > 0 ? ids : first);
      }
      int[] shown = ArrayUtils.addAll(ids, chromosomes[0], positions[0]);
      return new Sources(chromosomes[0], positions[0], Arrays.stream(shown).distinct().toArray());
    }
  }

  /** Collects the rows that the report will show, for one partition. */
  static final class ReportRowsBuilder {
    private final Sources sources;
    private final IntArrayList plotted = new IntArrayList();
    private final DoubleArrayList positions = new DoubleArrayList();
    private final List<String> chromosomes = new ArrayList<>();
    private TopK<String[]> best = new TopK<>();
    private long tests;
    private int row;

    ReportRowsBuilder(Sources sources) {
      this.sources = sources;
    }

    /** Takes every row, with NaN for one without a test. */
    void add(Rows cells, double key) {
      if (best.wants(key))
        best.add(
            key, row, Arrays.stream(sources.shown).mapToObj(cells::text).toArray(String[]::new));
      // The tests so far are at most all, so this keeps every row that the final stride will want.
      if (sources.position >= 0 && !Double.isNaN(key) && isPlotted(row, key, stride(++tests)))
        place(cells);
      row++;
    }

    private void place(Rows cells) {
      try {
        positions.add(cells.number(sources.position));
        chromosomes.add(cells.text(sources.chromosome).strip());
        plotted.add(row);
      } catch (RowProblem noPosition) {
        // The job did not need it, so the point is only left out.
      }
    }

    ReportRows take() {
      ReportRows taken = new ReportRows(this);
      plotted.clear();
      positions.clear();
      chromosomes.clear();
      best = new TopK<>();
      row = 0;
      return taken;
    }
  }

  /** The rows with the smallest p-values, and their shown cells. */
  final long[] listed;

  final String[][] cells;
  private final int[] plotted;
  private final double[] positions;
  private final LabelDictionary chromosomes;

  private ReportRows(ReportRowsBuilder builder) {
    listed = builder.best.places();
    cells = builder.best.items().toArray(String[][]::new);
    plotted = builder.plotted.toIntArray();
    positions = builder.positions.toDoubleArray();
    chromosomes = new LabelDictionary(builder.chromosomes);
  }

  /** One row in this power of two is plotted whatever its p-value. */
  static long stride(long tests) {
    return Long.highestOneBit(tests / WEAK_POINTS + 1);
  }

  private static boolean isPlotted(int row, double key, long stride) {
    return key < STRONG || (row & (stride - 1)) == 0;
  }

  void plot(double[] keys, long stride, ManhattanGrid grid) {
    for (int i = 0; i < plotted.length; i++) {
      double key = keys[plotted[i]];
      if (isPlotted(plotted[i], key, stride))
        grid.add(chromosomes.get(i), positions[i], PKey.negLog10(key));
    }
  }

  /**
   * Finds the rows by another pass over a table, given their keys in blocks that line up with it.
   */
  static JavaRDD<RowBlock<ReportRows>> read(
      Table table, Sources sources, JavaRDD<RowBlock<double[]>> keys) {
    return table
        .open(Arrays.stream(sources.shown).sorted().toArray())
        .zipPartitions(
            keys,
            (cursors, blocks) -> {
              if (!cursors.hasNext()) return Collections.emptyIterator();
              Rows rows = cursors.next();
              ReportRowsBuilder builder = new ReportRowsBuilder(sources);
              return Pull.iterator(
                  () -> {
                    if (!blocks.hasNext()) return null;
                    RowBlock<double[]> block = blocks.next();
                    for (double key : block.data) {
                      if (!rows.next()) throw RowBlock.changed();
                      builder.add(rows, key);
                    }
                    return block.with(builder.take());
                  });
            });
  }
}
