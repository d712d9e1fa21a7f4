package dev.winnow.spark.internal.bounds;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.bounds.Calibration;
import dev.winnow.core.internal.bounds.NamedCondition;
import dev.winnow.core.internal.bounds.PlacedTests;
import dev.winnow.core.internal.bounds.PlacedTests.MemberVisitor;
import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.bounds.BedPlaces.BlockPlacing;
import dev.winnow.spark.internal.bounds.BedPlaces.Locator;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.KeyReader;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.Conditions.Condition;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntComparator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Answers for selections from a calibration. Any number of them take one pass over their columns.
 */
public final class Selections {
  /** A selection's name and bound. */
  public record NamedBound(String name, SelectionBound bound) {}

  /**
   * Lists a test's memberships. Selections are numbered by condition, label, interval and gene set,
   * in that order.
   */
  private record MemberLister(
      NumberColumn homes,
      List<NumberColumn> conditions,
      @Nullable LabelColumn labels,
      int firstInterval,
      @Nullable Locator intervals,
      int firstSet,
      @Nullable GeneSets sets,
      @Nullable NumberColumn genes)
      implements Memberships.Lister<HypothesisBlock> {
    @Override
    public void list(HypothesisBlock block, MemberVisitor visitor) {
      for (int row = 0; row < block.keys().length; row++) {
        if (!block.isTest(row)) continue;
        double key = block.keys()[row];
        int home = (int) homes.in(block)[row];
        for (int s = 0; s < conditions.size(); s++) {
          if (conditions.get(s).in(block)[row] == 1) visitor.visit(s, key, home);
        }
        if (labels != null) visitor.visit(conditions.size() + labels.in(block)[row], key, home);
        if (intervals != null)
          intervals.forEachAt(block, row, i -> visitor.visit(firstInterval + i, key, home));
        if (sets == null || genes == null || genes.in(block)[row] < 0) continue;
        for (int set : sets.file().value().setsOf((int) genes.in(block)[row]))
          visitor.visit(firstSet + set, key, home);
      }
    }
  }

  private final Table table;
  private final HypothesisTable placed;
  private final JavaRDD<RowBlock<PlacedTests>> blocks;
  private final SelectionOptions<?> options;
  private final Broadcast<Calibration> calibration;

  Selections(
      HypothesisTable placed,
      JavaRDD<RowBlock<PlacedTests>> blocks,
      SelectionOptions<?> options,
      Broadcast<Calibration> calibration) {
    table = placed.input;
    this.placed = placed;
    this.blocks = blocks;
    this.options = options;
    this.calibration = calibration;
  }

  /** The warnings of the calibration and of every query so far. */
  public List<String> warnings() {
    return table.engine().audit().warnings();
  }

  /** The selections of some conditions, then of a column's values, then of a BED file's lines. */
  public synchronized List<NamedBound> of(
      Map<String, String> conditions, @Nullable String by, @Nullable String bed) {
    List<NamedCondition> named =
        conditions.entrySet().stream()
            .map(one -> NamedCondition.of(one.getKey(), one.getValue()))
            .toList();
    return answer(SelectionPlan.of(table, options, named, by, bed, null));
  }

  List<NamedBound> answer(SelectionPlan plan) {
    return plan.isEmpty()
        ? List.of()
        : table
            .engine()
            .briefly(() -> bound(plan.conditions(), plan.by(), plan.bed(), plan.sets()));
  }

  private List<NamedBound> bound(
      List<NamedCondition> conditions,
      int by,
      @Nullable BedPlaces places,
      @Nullable GeneSets sets) {
    Stream<Condition> sql = conditions.stream().map(one -> new Condition("--select", one.sql()));
    Table flagged = new Conditions(table, sql.toList()).append();
    int end = flagged.columns().size();
    ResultColumns<PlacedTests> known =
        new ResultColumns<PlacedTests>()
            .number("winnow key", PlacedTests::keys)
            .number("winnow home", tests -> tests.tags(home -> home));
    HypothesisColumns wanted = new HypothesisColumns(new KeyReader(end));
    NumberColumn homes = wanted.number(end + 1);
    List<NumberColumn> flags =
        IntStream.range(table.columns().size(), end).mapToObj(wanted::number).toList();
    LabelColumn labels = by < 0 ? null : wanted.labels(by);
    BlockPlacing place = places == null ? null : places.askFor(wanted);
    NumberColumn genes = sets == null ? null : sets.askFor(wanted);
    HypothesisTable tests = placed.readAgain(flagged, known, blocks, wanted);

    List<String> names = new ArrayList<>(conditions.stream().map(NamedCondition::name).toList());
    if (labels != null)
      addNames(names, tests.groups(labels).labels.all(), table.columns().name(by));
    int firstInterval = names.size();
    Locator intervals = null;
    if (places != null) {
      addNames(names, List.of(places.bed().names), "bed");
      intervals = requireNonNull(place).locator(tests, places.bed());
      place.warnOfUnplaced(tests);
    }
    int firstSet = names.size();
    if (sets != null) {
      addNames(names, sets.file().value().names, "set");
      sets.review(tests, requireNonNull(genes));
    }
    MemberLister lister =
        new MemberLister(homes, flags, labels, firstInterval, intervals, firstSet, sets, genes);
    Engine engine = tests.engine;
    List<SelectionBound> bounds =
        engine.step(
            "Bounding selections",
            () -> Memberships.bounds(engine, tests.blocks, lister, names.size(), calibration));
    int[] order = IntStream.range(0, names.size()).toArray();
    int[] lines = places == null ? new int[0] : places.bed().lines;
    IntComparator byLine = (a, b) -> lines[a - firstInterval] - lines[b - firstInterval];
    IntArrays.mergeSort(order, firstInterval, firstSet, byLine);
    // A label whose rows are all missing or skipped selects nothing.
    return Arrays.stream(order)
        .filter(s -> s < flags.size() || s >= firstInterval || bounds.get(s).size() > 0)
        .mapToObj(s -> new NamedBound(names.get(s), bounds.get(s)))
        .toList();
  }

  /** A name that is empty or taken is preceded by where it comes from. */
  private static void addNames(List<String> names, List<String> more, String source) {
    Set<String> taken = new HashSet<>(names);
    taken.addAll(List.of("", SelectionOptions.ALL));
    for (String name : more) names.add(taken.contains(name) ? source + "=" + name : name);
  }

  /** The table {@code selections}. It rests on nothing cached. */
  public Table table(List<NamedBound> selections) {
    return new TableBuilder<NamedBound>()
        .text("selection", NamedBound::name)
        .count("size", one -> one.bound.size())
        .count("max_false", one -> one.bound.maxFalse())
        .count("min_true", one -> one.bound.minTrue())
        .number("max_fdp", one -> one.bound.maxFdp())
        .of(table.engine(), selections.stream());
  }
}
