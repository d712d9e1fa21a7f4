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

  /**
   * The columns that place and name a test; −1 for one that is absent. Tests that are {@code
   * linked} come in peaks.
   */
  record Sources(int chromosome, int position, int[] shown, boolean linked)
      implements Serializable {
    static Sources of(Table table, HypothesisColumns wanted) {
      Columns columns = table.columns();
      int[] chromosomes =
          wanted.places != null
              ? new int[] {wanted.places.chromosome()}
              : columns.matching(c -> ColumnNames.isChromosome(columns.given(c)));
      int[] positions =
          wanted.places != null
              ? new int[] {wanted.places.position()}
              : ColumnNames.positions(columns);
      Producer producer = Producer.of(table);
      int[] ids = producer.idColumns(columns);
      boolean placed = chromosomes.length > 0 && positions.length > 0;
      int[] shown =
          placed
              ? ArrayUtils.addAll(ids, chromosomes[0], positions[0])
              : ids.length > 0 ? ids : IntStream.range(0, Math.min(3, columns.size())).toArray();
      shown =
          Arrays.stream(ArrayUtils.add(shown, wanted.trait))
              .filter(c -> c >= 0)
              .distinct()
              .toArray();
      return placed
          ? new Sources(chromosomes[0], positions[0], shown, producer.isAssociationStudy(columns))
          : new Sources(-1, -1, shown, false);
    }

    int[] places() {
      return position < 0 ? new int[0] : new int[] {chromosome, position};
    }
  }

  /** Collects the rows that the report will show, for one partition. */
  static final class ReportRowsBuilder {
    private final Sources sources;
    private final IntArrayList plotted = new IntArrayList();
    private final DoubleArrayList positions = new DoubleArrayList();
    private final List<String> chromosomes = new ArrayList<>();
    private TopK<String[]> best = new TopK<>();
    private Peaks peaks = new Peaks();
    private long tests;
    private int row;

    ReportRowsBuilder(Sources sources) {
      this.sources = sources;
    }

    /** Takes every row, with NaN for one without a test. */
    void add(Rows cells, double key) {
      if (best.wants(key)) best.add(key, row, shown(cells));
      // The tests so far are at most all, so this keeps every row that the final stride will want.
      if (sources.position >= 0 && !Double.isNaN(key) && isPlotted(row, key, stride(++tests)))
        place(cells, key);
      row++;
    }

    private String[] shown(Rows cells) {
      return Arrays.stream(sources.shown).mapToObj(cells::text).toArray(String[]::new);
    }

    private void place(Rows cells, double key) {
      try {
        positions.add(cells.number(sources.position));
        chromosomes.add(cells.text(sources.chromosome).strip());
        plotted.add(row);
        if (sources.linked && key < STRONG)
          peaks.add(
              chromosomes.get(chromosomes.size() - 1),
              positions.topDouble(),
              key,
              row,
              () -> shown(cells));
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
      peaks = new Peaks();
      row = 0;
      return taken;
    }
  }

  /** The rows with the smallest p-values, and their shown cells. */
  final long[] listed;

  final String[][] cells;
  final Peaks peaks;
  private final int[] plotted;
  private final double[] positions;
  private final LabelDictionary chromosomes;

  private ReportRows(ReportRowsBuilder builder) {
    peaks = builder.peaks.trimmed();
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
