package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.hypotheses.ReportRows.ReportRowsBuilder;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.LabelDictionary.Coder;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Turns one partition's rows into {@link HypothesisBlock}s. */
final class HypothesisBlockBuilder
    implements BlockBuilder<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>> {
  /**
   * How many rows were tested or skipped, how many ids they had, and what the checks saw of them.
   */
  static final class Tally implements Serializable {
    long tested;
    long skipped;
    long ids;

    /** Of one block only: some of its keys, which spare a sort its own pass for them. */
    double[] sample = new double[0];

    final RowCheck[] checks;

    Tally(RowCheck[] like) {
      checks = Stream.of(like).map(RowCheck::fresh).toArray(RowCheck[]::new);
    }

    static Tally sum(List<Tally> parts) {
      Tally all = new Tally(parts.isEmpty() ? new RowCheck[0] : parts.get(0).checks);
      for (Tally part : parts) {
        all.tested += part.tested;
        all.skipped += part.skipped;
        all.ids += part.ids;
        for (int c = 0; c < all.checks.length; c++) all.checks[c].merge(part.checks[c]);
      }
      return all;
    }
  }

  private final HypothesisColumns wanted;
  private final int where;

  private final int[][] groupings;
  private final int[] idColumns;
  private final double[] scratch;
  private final DoubleArrayList[] values;
  private final IntArrayList[] groups;
  private final Coder[] coders;
  private final LongArrayList ids = new LongArrayList();
  private final @Nullable ReportRowsBuilder reportRows;
  private Tally tally;
  private long lastPosition = -1;

  HypothesisBlockBuilder(
      HypothesisColumns wanted,
      int where,
      RowCheck[] checks,
      int[] idColumns,
      ReportRows.@Nullable Sources shown) {
    this.wanted = wanted;
    reportRows = shown == null ? null : new ReportRowsBuilder(shown);
    this.where = where;
    tally = new Tally(checks);
    groupings = wanted.groupings.toArray(int[][]::new);
    this.idColumns = idColumns;
    scratch = new double[wanted.width()];
    values =
        Stream.generate(DoubleArrayList::new).limit(scratch.length).toArray(DoubleArrayList[]::new);
    groups =
        Stream.generate(IntArrayList::new).limit(groupings.length).toArray(IntArrayList[]::new);
    coders = Stream.generate(Coder::new).limit(groupings.length).toArray(Coder[]::new);
  }

  @Override
  public void add(Rows row) {
    boolean selected = where < 0 || row.number(where) == 1;
    for (RowCheck check : tally.checks) selected = selected && check.keeps(row);
    if (!selected) tally.skipped++;
    boolean test = selected && wanted.read(row, scratch);
    for (int v = 0; v < values.length; v++) values[v].add(test ? scratch[v] : Double.NaN);
    for (int g = 0; g < groups.length; g++) {
      int code = selected ? coders[g].code(LabelDictionary.of(row, groupings[g])) : -1;
      if (code == Groups.MAX_GROUPS) throw new RowProblem(Groups.TOO_MANY);
      groups[g].add(code);
    }
    if (reportRows != null) reportRows.add(row, test ? scratch[0] : Double.NaN);
    if (!test) return;
    tally.tested++;
    for (RowCheck check : tally.checks) check.see(row, scratch[0]);
    // The tests of one row of a wide table have its id once.
    long id = idColumns.length == 0 || row.position() == lastPosition ? 0 : row.hash(idColumns[0]);
    lastPosition = row.position();
    if (id == 0) return;
    for (int c = 1; c < idColumns.length; c++) id = RandomStreams.hash(id, row.hash(idColumns[c]));
    ids.add(id);
    tally.ids++;
  }

  @Override
  public Tuple2<HypothesisBlock, Tally> take() {
    HypothesisBlock block =
        new HypothesisBlock(
            Arrays.stream(values).map(DoubleArrayList::toDoubleArray).toArray(double[][]::new),
            Arrays.stream(groups).map(IntArrayList::toIntArray).toArray(int[][]::new),
            wanted.families.length > 0,
            Stream.of(coders).map(Coder::take).toArray(LabelDictionary[]::new),
            ids.toLongArray(),
            reportRows == null ? null : reportRows.take());
    Arrays.stream(values).forEach(DoubleArrayList::clear);
    Arrays.stream(groups).forEach(IntArrayList::clear);

    ids.clear();
    Tally taken = tally;
    taken.sample = SortedShards.sample(block.keys());
    tally = new Tally(taken.checks);
    return new Tuple2<>(block, taken);
  }
}
