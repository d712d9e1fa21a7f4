package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.hypotheses.ReportRows.ReportRowsBuilder;
import dev.winnow.spark.internal.io.detect.TermFilter;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.LabelDictionary.Coder;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Turns one partition's rows into {@link HypothesisBlock}s. */
final class HypothesisBlockBuilder
    implements BlockBuilder<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>> {
  /** How many rows were tested or skipped, and how many hold each term of a model. */
  static final class Tally implements Serializable {
    long tested;
    long skipped;
    final Map<String, Long> terms = new TreeMap<>();

    void countTerm(String term, long rows) {
      if (terms.size() < TermFilter.MAX_TERMS || terms.containsKey(term))
        terms.merge(term, rows, Long::sum);
    }

    static Tally sum(List<Tally> parts) {
      Tally all = new Tally();
      for (Tally part : parts) {
        all.tested += part.tested;
        all.skipped += part.skipped;
        part.terms.forEach(all::countTerm);
      }
      return all;
    }
  }

  private final HypothesisColumns wanted;
  private final int where;
  private final TermFilter terms;
  private final int[][] groupings;
  private final int[] idColumns;
  private final double[] scratch;
  private final DoubleArrayList[] values;
  private final IntArrayList[] groups;
  private final Coder[] coders;
  private final LongArrayList ids = new LongArrayList();
  private final @Nullable ReportRowsBuilder reportRows;
  private Tally tally = new Tally();

  HypothesisBlockBuilder(
      HypothesisColumns wanted,
      int where,
      TermFilter terms,
      int[] idColumns,
      ReportRows.@Nullable Sources shown) {
    this.wanted = wanted;
    reportRows = shown == null ? null : new ReportRowsBuilder(shown);
    this.where = where;
    this.terms = terms;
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
    if (selected && terms.column() >= 0) {
      String term = row.text(terms.column()).strip();
      // A variant that could not be tested may have no term.
      if (term.equals("ADD") || !Numbers.isMissing(term)) {
        tally.countTerm(term, 1);
        selected = terms.keeps(term);
      }
    }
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
    long id = idColumns.length == 0 ? 0 : row.hash(idColumns[0]);
    if (id == 0) return;
    for (int c = 1; c < idColumns.length; c++) id = RandomStreams.hash(id, row.hash(idColumns[c]));
    ids.add(id);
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
    tally = new Tally();
    return new Tuple2<>(block, taken);
  }
}
