package dev.winnow.spark.internal.hierarchy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.hierarchy.HierarchyOptions;
import dev.winnow.core.internal.hierarchy.MemberColumns;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.PlaceColumns;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.traits.TraitInput;
import it.unimi.dsi.fastutil.doubles.Double2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Finds the groups of each test. A label travels as its hash, so that no list of all labels is ever
 * made.
 */
final class Membership implements Serializable {
  /**
   * How many tests lack a label or a place, how many others lie in no region, and how many in
   * several.
   */
  static final class Leftovers implements Serializable {
    long unlabelled;
    long outside;
    long inSeveral;

    Leftovers merge(Leftovers other) {
      unlabelled += other.unlabelled;
      outside += other.outside;
      inSeveral += other.inSeveral;
      return this;
    }
  }

  final MemberColumns layout;

  /** Null unless the groups are windows or regions. */
  final @Nullable GenomeColumns genome;

  final @Nullable Broadcast<BedFile> regions;
  private final long window;

  /** The number in the BED file of each chromosome, by its code. */
  private final Double2IntOpenHashMap inFile = new Double2IntOpenHashMap();

  /**
   * The columns of the blocks that a member's values are copied from, by their places among those;
   * null for the others.
   */
  private final @Nullable NumberColumn[] copied;

  private Membership(
      HierarchyOptions options,
      @Nullable GenomeColumns genome,
      @Nullable Broadcast<BedFile> regions) {
    this.genome = genome;
    this.regions = regions;
    layout = MemberColumns.of(options);
    window = requireNonNullElse(options.window, 0L);
    copied = new NumberColumn[layout.width()];
    inFile.defaultReturnValue(-1);
    if (regions != null)
      regions
          .value()
          .chromosomes()
          .forEach(name -> inFile.put(Genome.canonicalCode(name), regions.value().numberOf(name)));
  }

  /** {@code places} is null unless the groups are windows or regions. */
  static Membership askFor(
      HierarchyOptions options, TraitInput input, int[] levels, @Nullable PlaceColumns places) {
    Table table = input.table;
    Engine engine = table.engine();
    HypothesisColumns wanted = input.wanted;
    Membership groups =
        new Membership(
            options,
            places == null ? null : GenomeColumns.askFor(places, wanted),
            options.regions == null
                ? null
                : engine.share(BedFile.read("--regions", options.regions, engine.hadoop())));
    wanted.levels = levels;
    for (int level = 0; level < levels.length; level++)
      groups.copied[groups.layout.label(level)] = wanted.hint(levels[level], Membership::label);
    if (options.totalTestsColumn != null) groups.copied[groups.layout.total()] = input.totals();
    if (options.groupPColumn != null) {
      int column = table.columns().require("--group-p-column", options.groupPColumn);
      boolean logs =
          options.pScale != PScale.P
              && options.pScale != PScale.Z
              && ColumnNames.isLogarithm(table.columns().given(column));
      PValueColumn ready =
          PValueColumn.at(table, Producer.UNKNOWN, column, logs ? options.pScale : null);
      engine.note(
          Wording.format(
              "The groups' p-values: %s, on the scale %s.", ready.describe(), ready.scale));
      Arrays.stream(ready.columns())
          .filter(c -> c >= 0)
          .forEach(
              c ->
                  groups.copied[groups.layout.groupKey()] =
                      wanted.hint(c, (row, at) -> ready.key(row)));
    }
    return groups;
  }

  static double label(Rows row, int column) {
    long hash = row.hash(column);
    return hash == 0 ? Double.NaN : RowValues.ofHash(hash);
  }

  /** A member for each group that each test of a block is in. */
  RowValues members(HypothesisBlock block, long firstRow) {
    RowValuesBuilder members = new RowValuesBuilder(layout.width());
    double[] values = new double[layout.width()];
    for (int row = 0; row < block.keys().length; row++) {
      if (!fill(block, row, values)) continue;
      long number = firstRow + row;
      if (regions == null) members.add(number, values);
      else
        forEachRegion(
            block,
            row,
            region -> {
              values[layout.label(0)] = region;
              members.add(number, values);
            });
    }
    return members.build();
  }

  /**
   * The number of groups that each row is in; −1 for a test that lacks a label or a place, and 0
   * for a row without a test.
   */
  int[] counts(HypothesisBlock block) {
    int[] counts = new int[block.keys().length];
    double[] values = new double[layout.width()];
    for (int row = 0; row < counts.length; row++) {
      int at = row;
      if (!fill(block, row, values)) counts[row] = block.isTest(row) ? -1 : 0;
      else if (regions == null) counts[row] = 1;
      else forEachRegion(block, row, region -> counts[at]++);
    }
    return counts;
  }

  Leftovers leftovers(HypothesisBlock block) {
    Leftovers left = new Leftovers();
    int[] counts = counts(block);
    for (int row = 0; row < counts.length; row++) {
      if (counts[row] < 0) left.unlabelled++;
      else if (counts[row] > 1) left.inSeveral++;
      else if (counts[row] == 0 && block.isTest(row)) left.outside++;
    }
    return left;
  }

  /** False if the row lacks any of its values. */
  private boolean fill(HypothesisBlock block, int row, double[] values) {
    if (!block.isTest(row)) return false;
    values[MemberColumns.KEY] = block.keys()[row];
    for (int place = 0; place < values.length; place++) {
      NumberColumn column = copied[place];
      if (column != null) values[place] = column.in(block)[row];
    }
    if (layout.family() >= 0) values[layout.family()] = block.families()[row];
    if (genome != null) {
      double chromosome = genome.chromosomes().in(block)[row];
      double position = requireNonNull(genome.positions()).in(block)[row];
      if (chromosome < 0 || Double.isNaN(position)) return false;
      values[layout.label(0)] =
          window == 0
              ? 0
              : RowValues.ofHash(RandomStreams.hash((long) chromosome, windowOf(position)));
    }
    return MemberColumns.isWhole(values);
  }

  private long windowOf(double position) {
    return Math.floorDiv((long) position - 1, window);
  }

  /** The first base of the window that holds a position. */
  long windowStart(double position) {
    return windowOf(position) * window + 1;
  }

  private void forEachRegion(HypothesisBlock block, int row, IntConsumer visit) {
    GenomeColumns places = requireNonNull(genome);
    requireNonNull(regions)
        .value()
        .forEachAt(
            inFile.get(places.chromosomes().in(block)[row]),
            requireNonNull(places.positions()).in(block)[row],
            visit);
  }
}
