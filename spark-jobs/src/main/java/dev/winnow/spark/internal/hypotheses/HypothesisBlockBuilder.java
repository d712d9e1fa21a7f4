package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.hypotheses.ReportRows.ReportRowsBuilder;
import dev.winnow.spark.internal.io.detect.TermFilter;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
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
  /** What became of some rows. */
  static final class Tally implements Serializable {
    private static final long serialVersionUID = 1;
    long tested;
    long skipped;
    final Map<String, Long> terms = new TreeMap<>();

    void countTerm(String term, long rows) {
      if (terms.size() < TermFilter.MAX_TERMS || terms.containsKey(term))
        terms.merge(term, rows, Long::sum);
    }

    Tally add(Tally other) {
      tested += other.tested;
      skipped += other.skipped;
      other.terms.forEach(this::countTerm);
      return this;
    }
  }

  private final HypothesisReader reader;
  private final int where;
  private final TermFilter terms;
  private final int[][] groupings;
  private final int[] idColumns;
  private final double[] scratch;
  private final DoubleArrayList[] values;
  private final IntArrayList[] groups;
  private final List<Object2IntOpenHashMap<String>> codes = new ArrayList<>();
  private final List<List<String>> newLabels = new ArrayList<>();
  private final LongArrayList ids = new LongArrayList();
  private final @Nullable ReportRowsBuilder highlights;
  private Tally tally = new Tally();

  HypothesisBlockBuilder(
      HypothesisReader reader,
      int where,
      TermFilter terms,
      int[][] groupings,
      int[] idColumns,
      ReportRows.@Nullable Sources shown) {
    this.reader = reader;
    highlights = shown == null ? null : new ReportRowsBuilder(shown);
    this.where = where;
    this.terms = terms;
    this.groupings = groupings;
    this.idColumns = idColumns;
    scratch = new double[reader.width()];
    values =
        Stream.generate(DoubleArrayList::new).limit(scratch.length).toArray(DoubleArrayList[]::new);
    groups =
        Stream.generate(IntArrayList::new).limit(groupings.length).toArray(IntArrayList[]::new);
    for (int g = 0; g < groupings.length; g++) {
      codes.add(new Object2IntOpenHashMap<>());
      newLabels.add(new ArrayList<>());
    }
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
    if (selected) reader.read(row, scratch);
    else tally.skipped++;
    boolean test = selected && !Double.isNaN(scratch[0]);
    for (int v = 0; v < values.length; v++) values[v].add(test ? scratch[v] : Double.NaN);
    for (int g = 0; g < groups.length; g++)
      groups[g].add(selected ? code(g, LabelDictionary.of(row, groupings[g])) : -1);
    if (highlights != null) highlights.add(row, test ? scratch[0] : Double.NaN);
    if (!test) return;
    tally.tested++;
    long id = idColumns.length == 0 ? 0 : row.hash(idColumns[0]);
    if (id == 0) return;
    for (int c = 1; c < idColumns.length; c++) id = RandomStreams.hash(id, row.hash(idColumns[c]));
    ids.add(id);
  }

  private int code(int grouping, String label) {
    Object2IntOpenHashMap<String> known = codes.get(grouping);
    int code = known.getOrDefault(label, -1);
    if (code >= 0) return code;
    if (known.size() == Groups.MAX_GROUPS) throw new RowProblem(Groups.TOO_MANY);
    newLabels.get(grouping).add(label);
    known.put(label, known.size());
    return known.size() - 1;
  }

  @Override
  public Tuple2<HypothesisBlock, Tally> take() {
    HypothesisBlock block =
        new HypothesisBlock(
            Arrays.stream(values).map(DoubleArrayList::toDoubleArray).toArray(double[][]::new),
            Arrays.stream(groups).map(IntArrayList::toIntArray).toArray(int[][]::new),
            newLabels.stream().map(LabelDictionary::new).toArray(LabelDictionary[]::new),
            ids.toLongArray(),
            highlights == null ? null : highlights.take());
    Arrays.stream(values).forEach(DoubleArrayList::clear);
    Arrays.stream(groups).forEach(IntArrayList::clear);
    newLabels.forEach(List::clear);
    ids.clear();
    Tally taken = tally;
    tally = new Tally();
    return new Tuple2<>(block, taken);
  }
}
