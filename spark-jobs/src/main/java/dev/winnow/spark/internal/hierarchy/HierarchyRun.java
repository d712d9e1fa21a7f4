package dev.winnow.spark.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.hierarchy.HierarchyOptions;
import dev.winnow.core.internal.hierarchy.HierarchyRules;
import dev.winnow.core.internal.hierarchy.TreeDecisions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hierarchy.Membership.Leftovers;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.hypotheses.PlaceColumns;
import dev.winnow.spark.internal.hypotheses.PlotMarks;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.RowMail;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import dev.winnow.spark.internal.traits.TraitInput;
import dev.winnow.spark.internal.traits.TraitTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * One run of {@code hierarchy}: give each test its groups, select from the top down, and tell the
 * rows.
 */
public final class HierarchyRun {
  public static final Command<HierarchyOptions, HierarchyFacts> COMMAND =
      Command.onTable(
          "hierarchy",
          "Selects genes, windows or traits first, and then the tests within them.",
          new HierarchyOptions(),
          InputKind.P_VALUES,
          HierarchyRun::run);

  /** The results of a block's rows. */
  private record TestResults(double[] keys, double[] adjusted, double[] rejected) {}

  private HierarchyRun() {}

  private static Outcome<HierarchyFacts> run(HierarchyOptions given, Table table) {
    Engine engine = table.engine();
    TraitInput traits = TraitInput.of(table, given, List.of(), own -> findPValues(own, given));
    Columns columns = traits.table.columns();
    boolean byPlace = given.regions != null || given.window != null;
    PlaceColumns places =
        byPlace
            ? PlaceColumns.find(
                traits.table,
                given.chromosomeColumn,
                given.positionColumn,
                given.regions != null ? "A BED file" : "A window")
            : null;
    if (places != null) engine.note("Places: " + places.describe(columns));
    int[] levels =
        byPlace || !given.levels.isEmpty()
            ? columns.require("--levels", given.levels)
            : new int[] {traits.trait};
    HierarchyOptions options =
        traits
            .reader
            .resolve(given)
            .with(
                copy -> {
                  copy.levels = Arrays.stream(levels).mapToObj(columns::name).toList();
                  copy.chromosomeColumn = places == null ? null : columns.name(places.chromosome());
                  copy.positionColumn = places == null ? null : columns.name(places.position());
                });
    Membership membership = Membership.askFor(options, traits, levels, places);
    PValueInput input = PValueInput.read(traits.table, options, traits.wanted, membership.genome);
    HypothesisTable tests = input.tests();
    Leftovers left =
        engine
            .parts(tests.blocks)
            .reduce(block -> membership.leftovers(block.data), Leftovers::merge);
    requireGroups(tests, left, options);
    warnOfReadyFigures(tests, given, options);

    SelectedGroups selected = SelectedGroups.of(tests, membership, options);
    JavaRDD<RowValues> answers =
        RowMail.toRows(selected.decisions().map(own -> own.tests), 1, tests.places());
    long rejected =
        engine.step(
            "Deciding", () -> Shuffles.count(answers, own -> countRejected(own, options.alpha)));
    PValueInput checked =
        input.under(
            options.with(
                copy -> copy.summedTotals = copy.statesEachTotal() ? selected.allTests() : 0));
    input.checking(
        () ->
            HierarchyRules.check(
                options,
                rejected,
                left.unlabelled,
                checked.checks(),
                tests::survey,
                engine.remarks));

    HierarchyFacts facts =
        new HierarchyFacts(
            tests.counts,
            options.alpha,
            requireNonNull(options.pColumn),
            requireNonNull(options.pScale),
            options.combine,
            left.unlabelled + left.outside,
            options.regions == null ? null : left.inSeveral,
            selected.groups(),
            selected.selected(),
            rejected,
            traits.count(tests),
            input.checks().divisor());
    Outcome<HierarchyFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, HierarchyRules.guarantee(options), facts);
    GroupRows groups =
        new GroupRows(
            tests,
            traits,
            membership,
            options,
            RowMail.toRows(
                selected.decisions().map(own -> own.groups),
                TreeDecisions.GROUP_WIDTH,
                tests.places()));
    JavaRDD<RowBlock<TestResults>> rows =
        RowMail.withBlocks(
            answers,
            tests.blocks,
            tests.places(),
            (block, own) -> results(block.keys(), membership.counts(block), own, options.alpha));
    outcome.tables.put("groups", groups.table(levels, true));
    outcome.tables.put("results", traits.results(tests.annotate(resultColumns(options), rows)));
    describe(facts, outcome.lines);
    outcome.lines.addAll(input.lines());
    outcome.drawings.add(report -> groups.draw(report, levels));
    HypothesisReport.add(
        outcome,
        tests,
        new PValuePlots(
            options.alpha,
            tests.counts.tested(),
            !options.statesEachTotal(),
            Double.NaN,
            Double.NaN,
            false,
            null),
        new PlotMarks(Double.NaN, List::of));
    new TraitTable(traits, input, null)
        .addTo(outcome, rows.map(block -> block.with(block.data.rejected)), new long[0]);
    return outcome;
  }

  /** The groups' own p-values are those of the tests only where the table has no others. */
  private static PValueReader findPValues(Table table, HierarchyOptions options) {
    Columns columns = table.columns();
    if (options.groupPColumn == null || options.pColumn != null)
      return PValueReader.find(table, options);
    int ready = columns.require("--group-p-column", options.groupPColumn);
    int[] others = columns.matching(c -> c != ready && ColumnNames.isPValue(columns.given(c)));
    if (others.length == 0) return PValueReader.find(table, options);
    Table rest = new ViewColumns(table).inputs(columns.matching(c -> c != ready), "").view();
    PValueColumn found = PValueReader.find(rest, options).pValues();
    return new PValueReader(
        PValueColumn.at(
            table, Producer.UNKNOWN, columns.require("--p-column", found.name), found.scale));
  }

  private static void requireGroups(
      HypothesisTable tests, Leftovers left, HierarchyOptions options) {
    if (left.unlabelled + left.outside < tests.counts.tested()) return;
    Checks.require(
        left.outside == 0,
        "No test lies in an interval of %s. Check that both name the chromosomes alike, and are of"
            + " one genome build.",
        options.regions);
    throw Checks.invalid(
        "No test has a group. Check %s.",
        options.levels.isEmpty() ? "--chromosome-column and --position-column" : "--levels");
  }

  /** The answers of a row that is in several groups come together, the smallest first. */
  private static long countRejected(RowValues answers, double alpha) {
    return IntStream.range(0, answers.size())
        .filter(
            i ->
                (i == 0 || answers.rows[i] != answers.rows[i - 1])
                    && answers.column(0)[i] <= PKey.of(alpha))
        .count();
  }

  private static TestResults results(double[] keys, int[] groups, RowValues answers, double alpha) {
    double[] adjusted = new double[keys.length];
    Arrays.fill(adjusted, Double.NaN);
    for (int i = answers.size() - 1; i >= 0; i--)
      adjusted[(int) answers.rows[i]] = answers.column(0)[i];
    double[] rejected = PKey.atMost(adjusted, alpha);
    for (int row = 0; row < keys.length; row++) {
      if (groups[row] > 0 && Double.isNaN(rejected[row])) rejected[row] = 0;
    }
    return new TestResults(keys, adjusted, rejected);
  }

  private static ResultColumns<TestResults> resultColumns(HierarchyOptions options) {
    ResultColumns<TestResults> columns =
        new ResultColumns<TestResults>()
            .pValue("p_adjusted", TestResults::adjusted)
            .flag("rejected", TestResults::rejected);
    if (options.pScale != PScale.P && options.pScale != PScale.Z)
      columns.negLog10("neg_log10_p_adjusted", TestResults::adjusted);
    return options.genomicControl == null ? columns : columns.pValue("p_gc", TestResults::keys);
  }

  private static void describe(HierarchyFacts facts, List<String> lines) {
    lines.add(facts.counts().line());
    if (facts.ungrouped() > 0)
      lines.add(Wording.format("Tests in no group, which are left out: %,d.", facts.ungrouped()));
    if (facts.inSeveralGroups() != null && facts.inSeveralGroups() > 0)
      lines.add(
          Wording.format(
              "Tests in several regions, which count in each: %,d.", facts.inSeveralGroups()));
    lines.add(
        Wording.format(
            "%,d of %s selected at level %s, and %s rejected within them.",
            facts.selectedGroups(),
            Wording.count(facts.groups(), "group"),
            Wording.plain(facts.alpha()),
            Wording.count(facts.rejected(), "test")));
  }

  private static void warnOfReadyFigures(
      HypothesisTable tests, HierarchyOptions given, HierarchyOptions options) {
    if (tests.counts.missing() > 0
        && (options.groupPColumn != null || options.totalTestsColumn != null))
      tests.engine.warn(
          Wording.format(
              "Rows without a p-value: %,d. A group that has no other row is not counted, whatever"
                  + " its own p-value or total, and too many are then selected. To count it, write"
                  + " 1 as a p-value.",
              tests.counts.missing()));
    if (options.totalTestsColumn != null
        && options.groupPColumn == null
        && given.pColumn == null
        && ColumnNames.isEmpirical(requireNonNull(options.pColumn)))
      tests.engine.warn(
          Wording.format(
              "By its name, %s already allows for the number of a group's tests, and"
                  + " --total-tests-column does so again. Name it with --group-p-column, or the"
                  + " tests' own p-values with --p-column.",
              options.pColumn));
  }
}
