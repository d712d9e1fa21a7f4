package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.posthoc.Calibration;
import dev.winnow.core.internal.posthoc.ForestBound;
import dev.winnow.core.internal.posthoc.NamedCondition;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Answers for selections from a calibration. Any number of them take one pass over their columns.
 */
public final class Selections {
  private static final String ALL = PosthocOptions.ALL;

  /** A selection's name and bound. */
  public record Named(String name, SelectionBound bound) {}

  /** Reads numbers, of which the first is a key. */
  private record NumbersReader(List<Integer> numbers) implements HypothesisReader {
    @Override
    public int[] columns() {
      return numbers.stream().mapToInt(c -> c).toArray();
    }

    @Override
    public int width() {
      return numbers.size();
    }

    @Override
    public void read(Rows row, double[] values) {
      values[0] = row.number(numbers.get(0));
      for (int v = 1; v < values.length && !Double.isNaN(values[0]); v++)
        values[v] = row.number(numbers.get(v));
    }
  }

  private final Table table;
  private final PosthocOptions spec;
  private final Placement placement;
  private final Broadcast<Calibration> calibration;

  Selections(
      Table table, PosthocOptions spec, Placement placement, Broadcast<Calibration> calibration) {
    this.table = table;
    this.spec = spec;
    this.placement = placement;
    this.calibration = calibration;
  }

  /** Those of the calibration and of every query so far. */
  public List<String> warnings() {
    return table.engine().warnings();
  }

  /** The selections of some conditions, then of a column's values, then of a BED file's lines. */
  public synchronized List<Named> of(
      Map<String, String> conditions, @Nullable String by, @Nullable String bed) {
    return answer(
        conditions,
        by == null ? -1 : table.columns().require("--select-by", by),
        bed == null ? null : BedPlaces.of("--select-bed", bed, table, spec));
  }

  List<Named> answer(Map<String, String> conditions, int by, @Nullable BedPlaces loci) {
    if (conditions.isEmpty() && by < 0 && loci == null) return List.of();
    return table
        .engine()
        .briefly(() -> bound(read(conditions, by, loci), conditions.keySet(), by, loci));
  }

  /**
   * The numbers are key, home, each condition and position; the groupings are label and chromosome.
   */
  private HypothesisTable read(Map<String, String> conditions, int by, @Nullable BedPlaces loci) {
    Table flagged =
        new Conditions(
                table,
                conditions.values().stream()
                    .map(sql -> new Conditions.Condition("--select", sql))
                    .toList())
            .append();
    int key = flagged.columns().size();
    List<Integer> numbers = new ArrayList<>(List.of(key, key + 1));
    IntStream.range(table.columns().size(), key).forEach(numbers::add);
    List<int[]> groupings = new ArrayList<>();
    if (by >= 0) groupings.add(new int[] {by});
    if (loci != null) {
      numbers.add(loci.position());
      groupings.add(new int[] {loci.chromosome()});
    }
    return placement
        .tests()
        .readAgain(flagged, placement.blocks(), 2, new NumbersReader(numbers), groupings);
  }

  private List<Named> bound(
      HypothesisTable tests, Set<String> conditions, int by, @Nullable BedPlaces loci) {
    Engine engine = tests.engine;
    List<String> names = new ArrayList<>(conditions);
    int flags = names.size();
    if (by >= 0) {
      Groups groups = tests.groups(0);
      for (int g = 0; g < groups.size(); g++) {
        String label = groups.labels.get(g);
        names.add(
            label.isEmpty() || label.equals(ALL) || conditions.contains(label)
                ? table.columns().name(by) + "=" + label
                : label);
      }
    }
    int firstLocus = names.size();
    int grouping = by < 0 ? 0 : 1;
    int[] chromosomes = loci == null ? new int[0] : loci.match(tests.groups(grouping), engine);
    Broadcast<BedFile> bed = loci == null ? null : engine.share(loci.bed());
    if (loci != null) {
      BedPlaces.warnOfUnplaced(tests, grouping, flags + 2);
      Set<String> taken = new HashSet<>(names);
      for (String name : loci.bed().names)
        names.add(name.equals(ALL) || taken.contains(name) ? "bed=" + name : name);
    }
    Memberships.Lister<HypothesisBlock> lister =
        (block, visitor) -> {
          BedFile intervals = bed == null ? null : bed.value();
          for (int row = 0; row < block.values[0].length; row++) {
            if (!block.isTest(row)) continue;
            double key = block.values[0][row];
            int home = (int) block.values[1][row];
            for (int s = 0; s < flags; s++) {
              if (block.values[s + 2][row] == 1) visitor.visit(s, key, home);
            }
            if (by >= 0) visitor.visit(flags + block.groups[0][row], key, home);
            if (intervals != null)
              intervals.forEachAt(
                  chromosomes[block.groups[grouping][row]],
                  block.values[flags + 2][row],
                  i -> visitor.visit(firstLocus + i, key, home));
          }
        };
    SelectionBound[] bounds =
        engine.step("Bounding selections", () -> bounds(tests, lister, names.size()));
    int[] order = IntStream.range(0, names.size()).toArray();
    if (loci != null)
      IntArrays.mergeSort(
          order,
          firstLocus,
          order.length,
          (a, b) -> loci.bed().lines[a - firstLocus] - loci.bed().lines[b - firstLocus]);
    // A label whose rows are all missing or skipped selects nothing.
    return Arrays.stream(order)
        .filter(s -> s < flags || s >= firstLocus || bounds[s].size() > 0)
        .mapToObj(s -> new Named(names.get(s), bounds[s]))
        .toList();
  }

  private SelectionBound[] bounds(
      HypothesisTable tests, Memberships.Lister<HypothesisBlock> lister, int count) {
    Broadcast<Calibration> shared = calibration;
    long[][] counted =
        Memberships.reduce(
            tests.blocks,
            lister,
            count,
            counts -> {
              long size = counts.total();
              ForestBound byRegions = shared.value().byRegions;
              return new long[] {size, byRegions == null ? size : byRegions.maxFalse(counts)};
            });
    long[] real =
        shared.value().byKeys == null
            ? new long[count]
            : Memberships.minTrue(tests.engine, tests.blocks, lister, count, shared);
    return IntStream.range(0, count)
        .mapToObj(
            s ->
                counted[s].length == 0
                    ? new SelectionBound(0, 0)
                    : new SelectionBound(
                        counted[s][0], Math.min(counted[s][1], counted[s][0] - real[s])))
        .toArray(SelectionBound[]::new);
  }

  /** {@code selection, size, max_false, min_true, max_fdp}. It rests on nothing cached. */
  public Table table(List<Named> selections) {
    return FrameTable.of(
        table.engine(),
        List.of(
            Table.field("selection", DataTypes.StringType),
            Table.field("size", DataTypes.LongType),
            Table.field("max_false", DataTypes.LongType),
            Table.field("min_true", DataTypes.LongType),
            Table.field("max_fdp", DataTypes.DoubleType)),
        selections.stream()
            .map(
                s ->
                    new Object[] {
                      s.name,
                      s.bound.size(),
                      s.bound.maxFalse(),
                      s.bound.minTrue(),
                      s.bound.maxFdp()
                    })
            .toList());
  }

  static Map<String, String> byName(List<NamedCondition> conditions) {
    Map<String, String> named = new LinkedHashMap<>();
    conditions.forEach(one -> named.put(one.name(), one.sql()));
    return named;
  }
}
