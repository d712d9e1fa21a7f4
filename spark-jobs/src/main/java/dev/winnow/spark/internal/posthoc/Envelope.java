package dev.winnow.spark.internal.posthoc;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.ForestBound;
import dev.winnow.core.internal.posthoc.ForestDivision.Subforest;
import dev.winnow.core.internal.posthoc.HomeCounts;
import dev.winnow.core.internal.posthoc.SimesBound;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedIndex;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/**
 * The bound on the k smallest p-values. The head, with every k, is worked out on the driver. Beyond
 * it k grows by a hundredth at a time, and on to the end of its ties, so that each set is given by
 * a cut in the p-values.
 */
final class Envelope {
  private static final int HEAD = 100_000;

  private final LongArrayList sizes = new LongArrayList();
  private final DoubleArrayList keys = new DoubleArrayList();
  private final LongArrayList bounds = new LongArrayList();

  Envelope(
      Engine engine,
      JavaRDD<RowBlock<double[][]>> placed,
      SortedTests sorted,
      Broadcast<Calibration> calibration) {
    long m = sorted.all.size();
    long head = Math.min(m, HEAD);
    long[] ranks =
        LongStream.concat(
                LongStream.iterate(head, k -> k < m, k -> k + k / 100 + 1), LongStream.of(m))
            .toArray();
    double[] cuts =
        sorted
            .all
            .map(
                run ->
                    Arrays.stream(ranks)
                        .mapToDouble(run::keyOfRank)
                        .filter(key -> !Double.isNaN(key))
                        .toArray())
            .stream()
            .flatMapToDouble(Arrays::stream)
            .distinct()
            .toArray();
    SortedRun smallest = head(engine, placed, cuts[0], (int) head);
    int[] first = calibration.value().envelope(smallest);
    for (int i = 0; i < first.length; i++) add(i + 1, smallest.keys[i], first[i]);
    if (head < m) addTail(sorted, calibration, cuts);
  }

  private void add(long size, double key, long bound) {
    sizes.add(size);
    keys.add(key);
    bounds.add(bound);
  }

  /** The smallest keys, of which the last is known, with their homes. Ties go by input order. */
  private static SortedRun head(
      Engine engine, JavaRDD<RowBlock<double[][]>> placed, double last, int size) {
    List<long[]> counts =
        placed
            .map(
                block ->
                    new long[] {
                      block.id(),
                      Arrays.stream(block.data[0]).filter(key -> key < last).count(),
                      Arrays.stream(block.data[0]).filter(key -> key == last).count()
                    })
            .collect();
    long room = size - counts.stream().mapToLong(count -> count[1]).sum();
    HashMap<Long, Long> quotas = new HashMap<>();
    for (long[] count : counts) {
      quotas.put(count[0], room);
      room -= count[2];
    }
    Broadcast<HashMap<Long, Long>> shared = engine.share(quotas);
    List<double[][]> parts =
        placed
            .map(
                block -> {
                  long quota = requireNonNull(shared.value().get(block.id()));
                  IntArrayList rows = new IntArrayList();
                  for (int row = 0; row < block.rows(); row++) {
                    if (block.data[0][row] < last || (block.data[0][row] == last && quota-- > 0))
                      rows.add(row);
                  }
                  return Arrays.stream(block.data)
                      .map(column -> KeySort.gather(column, rows.toIntArray()))
                      .toArray(double[][]::new);
                })
            .collect();
    return SortedRun.sort(
        parts.stream().flatMapToDouble(part -> Arrays.stream(part[0])).toArray(),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part[1])).toArray());
  }

  private void addTail(SortedTests sorted, Broadcast<Calibration> calibration, double[] cuts) {
    Subforest top = sorted.division.top;
    ForestBound byRegions = calibration.value().byRegions;
    // Column 0 is for tests outside the top, and the last is the most that the keys alone show.
    int width = top.regions.length + 2;
    long[][] steps = new long[cuts.length][width];
    for (long[][] run : sorted.all.map(run -> steps(run, cuts, width, calibration.value()))) {
      for (int j = 0; j < run.length; j++) {
        for (int c = 0; c < run[j].length; c++)
          steps[j][c] = c == width - 1 ? Math.max(steps[j][c], run[j][c]) : steps[j][c] + run[j][c];
      }
    }
    List<long[]> real =
        sorted.mapBundles(
            (bundle, run) -> {
              BitSet shown =
                  requireNonNull(calibration.value().byRegions)
                      .on(bundle.forest, bundle.regions)
                      .real(run);
              long[] counts = new long[cuts.length];
              shown.stream().forEach(i -> counts[SortedIndex.countBelow(cuts, run.keys[i])]++);
              return counts;
            });
    ForestBound upper = byRegions == null ? null : byRegions.on(top.forest, top.regions);
    HomeCounts doubtful = new HomeCounts();
    long size = 0;
    long shown = 0;
    for (int j = 0; j < cuts.length; j++) {
      for (int c = 0; c < width - 1; c++) {
        size += steps[j][c];
        doubtful.add(c - 1, steps[j][c]);
      }
      for (int b = 0; b < real.size(); b++)
        doubtful.add(sorted.division.bundles[b].above, -real.get(b)[j]);
      shown = Math.max(shown, steps[j][width - 1]);
      if (size > sizes.getLong(sizes.size() - 1))
        add(size, cuts[j], Math.min(size - shown, upper == null ? size : upper.maxFalse(doubtful)));
    }
  }

  /** What a run holds between each cut and the one before; empty where it holds nothing. */
  private static long[][] steps(SortedRun run, double[] cuts, int width, Calibration calibration) {
    long[][] steps = new long[cuts.length][0];
    for (int i = 0, j = 0; i < run.keys.length; i++) {
      while (run.keys[i] > cuts[j]) j++;
      if (steps[j].length == 0) steps[j] = new long[width];
      steps[j][run.tags.length == 0 ? 0 : (int) run.tags[i] + 1]++;
      if (calibration.byKeys instanceof SimesBound simes)
        steps[j][width - 1] = Math.max(steps[j][width - 1], simes.shown(run.rank(i), run.keys[i]));
    }
    return steps;
  }

  Figure figure() {
    Figure figure =
        new Figure(
            "Real findings among the smallest p-values",
            "The whole curve holds at once, so k may be chosen after seeing it.",
            "The k smallest p-values",
            "Real findings, at least");
    figure.logX = true;
    int last = sizes.size() - 1;
    return figure.add(
        "",
        Figure.Mark.LINE,
        IntStream.concat(
                IntStream.iterate(
                    0, i -> i < last, i -> i < HEAD ? Math.min(HEAD, i + i / 100 + 1) : i + 1),
                IntStream.of(last))
            .mapToObj(
                i ->
                    new double[] {
                      (double) sizes.getLong(i), (double) (sizes.getLong(i) - bounds.getLong(i))
                    }));
  }

  SelectionBound all() {
    return new SelectionBound(sizes.getLong(sizes.size() - 1), bounds.getLong(bounds.size() - 1));
  }

  /** {@code k, p, max_false}. With p-values too small for a double, {@code neg_log10_p} too. */
  Table table(Engine engine) {
    List<StructField> fields =
        new ArrayList<>(
            List.of(
                Table.field("k", DataTypes.LongType),
                Table.field("p", DataTypes.DoubleType),
                Table.field("max_false", DataTypes.LongType)));
    if (keys.doubleStream().anyMatch(PKey::isTiny))
      fields.add(Table.field("neg_log10_p", DataTypes.DoubleType));
    Broadcast<long[][]> counts =
        engine.share(new long[][] {sizes.toLongArray(), bounds.toLongArray()});
    Broadcast<double[]> cuts = engine.share(keys.toDoubleArray());
    return FrameTable.of(
        engine,
        fields,
        sizes.size(),
        i ->
            new Object[] {
              counts.value()[0][i],
              PKey.toDouble(cuts.value()[i]),
              counts.value()[1][i],
              PKey.negLog10(cuts.value()[i])
            });
  }
}
