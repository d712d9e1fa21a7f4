package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.HypothesisBlockBuilder.Tally;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.ReportRows.Sources;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.sort.RowMail;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.Conditions.Condition;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A table's tests, read once into cached blocks, and the way back to its rows. */
public final class HypothesisTable {
  private static final int FEW_LABELS = 10_000;

  public final Table input;
  public final Engine engine;
  public final JavaRDD<RowBlock<HypothesisBlock>> blocks;
  public final RowCounts counts;

  /** The columns that divide the tests into families; none if they are one. */
  final int[] by;

  /** The columns that a report shows, and whether the blocks hold its rows. */
  final Sources sources;

  final boolean holdsReportRows;
  private final Scan<?, ?> scan;
  private final HypothesisColumns wanted;
  private final List<Groups> groups;

  /** Keys drawn evenly from the rows, if they are one family and as they were read; else none. */
  public final double[] sample;

  private HypothesisTable(
      Table input,
      HypothesisColumns wanted,
      Scan<?, ?> scan,
      RowCounts counts,
      JavaRDD<RowBlock<HypothesisBlock>> blocks,
      List<Groups> groups,
      double[] sample) {
    this.sample = sample;
    this.input = input;
    engine = input.engine();
    this.wanted = wanted;
    by = wanted.families;
    sources = Sources.of(input, wanted);
    holdsReportRows = gathers(engine, wanted);
    this.scan = scan;
    this.blocks = blocks;
    this.groups = groups;
    this.counts = counts;
  }

  /**
   * Reads the rows that meet a condition, and that hold the variant's own term where a model has
   * several.
   */
  public static HypothesisTable read(
      Table table, @Nullable String where, HypothesisColumns wanted) {
    Engine engine = table.engine();
    if (wanted.families.length == 0 && wanted.trait < 0 && table.files() > 1)
      engine.note(
          "The files are one table, and one family unless --by divides it. If they are different"
              + " traits, run once for each, or pass --trait-from-file where the command has it.");
    Producer producer = Producer.of(table);
    // An id that names a group recurs by design.
    int[] named = producer.idColumns(table.columns());
    int[] ids =
        wanted.pairs != null || ArrayUtils.removeElements(named, wanted.levels).length == 0
            ? new int[0]
            : named;
    if (ids.length == 0 && wanted.traitFromFile && wanted.pairs == null)
      ids = Sources.of(table, wanted).places();
    Scan<Tuple2<HypothesisBlock, Tally>, Tally> scan = scan(table, producer, where, wanted, ids);
    Tally tally = Tally.sum(scan.tallies());
    requireTests(scan.rows(), tally, engine);
    if (ids.length > 0)
      RepeatedIds.check(table, blocks(scan), tally.ids, ids, wanted.traitFromFile);
    for (RowCheck check : tally.checks) check.report(scan.rows(), engine);
    return grouped(table, wanted, scan);
  }

  /** Reads the keys that a job has put in a table of its own, which needs no checks. */
  public static HypothesisTable ofKeys(Table table, int column) {
    HypothesisColumns wanted = new HypothesisColumns(new KeyReader(column));
    return grouped(
        table,
        wanted,
        Scan.run(
            table,
            new int[] {column},
            () -> new HypothesisBlockBuilder(wanted, -1, new RowCheck[0], new int[0], null),
            Tuple2::_2));
  }

  /** Scans on a guess at the rows to keep, and again if the checks show that it was wrong. */
  private static Scan<Tuple2<HypothesisBlock, Tally>, Tally> scan(
      Table table, Producer producer, @Nullable String where, HypothesisColumns wanted, int[] ids) {
    Engine engine = table.engine();
    Conditions conditions =
        new Conditions(table, where == null ? List.of() : List.of(new Condition("--where", where)));
    Table flagged = conditions.append();
    int flag = where == null ? -1 : table.columns().size();
    Optional<ModelTerms> terms = ModelTerms.find(table, producer, where);
    int term = terms.map(own -> own.column).orElse(-1);
    List<RowCheck> checks = checks(table, producer, wanted, ids, where == null);
    if (!conditions.mention(term)
        && !ArrayUtils.contains(ArrayUtils.addAll(wanted.families, wanted.levels), term))
      terms.ifPresent(own -> checks.add(0, own));
    // An id may recur in another family, or under another term.
    int[] identity =
        ids.length == 0
            ? ids
            : Stream.of(ids, wanted.families, wanted.levels, new int[] {term, wanted.trait})
                .flatMapToInt(Arrays::stream)
                .filter(c -> c >= 0 && !(wanted.wide && c == wanted.trait))
                .distinct()
                .toArray();
    int[] needed =
        IntStream.concat(wanted.all(), Arrays.stream(ArrayUtils.addAll(identity, flag, term)))
            .toArray();
    Sources shown = gathers(engine, wanted) ? Sources.of(table, wanted) : null;
    int[] unchecked =
        Stream.concat(
                Stream.of(wanted.hints(), shown == null ? new int[0] : shown.shown()),
                checks.stream().map(RowCheck::columns))
            .flatMapToInt(Arrays::stream)
            .toArray();
    RowCheck[] guesses = checks.toArray(RowCheck[]::new);
    while (true) {
      RowCheck[] tried = guesses;
      Scan<Tuple2<HypothesisBlock, Tally>, Tally> scan =
          Scan.run(
              flagged,
              needed,
              unchecked,
              () -> new HypothesisBlockBuilder(wanted, flag, tried, identity, shown),
              Tuple2::_2);
      guesses = Tally.sum(scan.tallies()).checks;
      if (Stream.of(guesses).noneMatch(RowCheck::reconsider)) return scan;
      scan.release();
    }
  }

  private static boolean gathers(Engine engine, HypothesisColumns wanted) {
    return engine.expectsReport() && wanted.reader instanceof PValueReader && wanted.pairs == null;
  }

  private static List<RowCheck> checks(
      Table table, Producer producer, HypothesisColumns wanted, int[] ids, boolean allRows) {
    List<RowCheck> checks = new ArrayList<>(wanted.checks);

    checks.add(TotalRows.of(table, ids, wanted.reader.counts()));
    if (wanted.pairs == null
        && producer == Producer.UNKNOWN
        && !producer.isAssociationStudy(table.columns()))
      MirroredPairs.find(table, wanted.reader.columns()).ifPresent(checks::add);
    if (wanted.families.length == 0 && wanted.trait < 0 && allRows && wanted.levels.length == 0)
      checks.addAll(MixedTraits.find(table.columns()));
    return checks;
  }

  private static void requireTests(long rows, Tally tally, Engine engine) {
    Checks.require(
        rows > 0, "There are no tests: the input has no rows. Check the job that wrote it.");
    Checks.require(
        tally.tested > 0,
        "There are no tests: of %s, %,d have no value and %,d are filtered out. Check the columns"
            + " that you named%s.%s",
        Wording.count(rows, "row"),
        rows - tally.skipped,
        tally.skipped,
        tally.skipped > 0 ? ", and --where" : "",
        engine.audit().plainWarnings().stream()
            .filter(warning -> warning.startsWith("--where"))
            .map(warning -> " " + warning)
            .collect(Collectors.joining()));
  }

  /** Numbers the groups alike in all partitions. */
  private static HypothesisTable grouped(
      Table table, HypothesisColumns wanted, Scan<Tuple2<HypothesisBlock, Tally>, Tally> scan) {
    Engine engine = table.engine();
    Tally tally = Tally.sum(scan.tallies());
    JavaRDD<RowBlock<HypothesisBlock>> blocks = blocks(scan);
    long repeats = 0;
    if (wanted.pairs != null) {
      JavaRDD<RowValues> rows = wanted.pairs.repeats(engine, blocks, scan.places(), tally.tested);
      repeats = engine.step("Matching pairs", () -> Shuffles.count(rows, own -> (long) own.size()));
      blocks =
          engine.keep(
              RowMail.withBlocks(
                  rows, blocks, scan.places(), (block, own) -> block.skipping(own.rows)));
    }
    JavaRDD<RowBlock<HypothesisBlock>> coded = blocks;
    IntStream groupings = IntStream.range(0, wanted.groupings.size());
    List<Groups> groups =
        engine.step("Grouping", () -> groupings.mapToObj(g -> Groups.collect(coded, g)).toList());
    if (!groups.isEmpty()) {
      Broadcast<LabelDictionary[]> labels =
          engine.share(groups.stream().map(own -> own.labels).toArray(LabelDictionary[]::new));
      blocks = blocks.mapPartitions(own -> Groups.renumber(own, labels.value()), true);
      // A few labels are looked up in each pass, which is quicker than a second cache.
      if (groups.stream().anyMatch(own -> own.size() > FEW_LABELS)) engine.keep(blocks);
    }
    long missing = scan.rows() - tally.tested - tally.skipped;
    RowCounts counts =
        new RowCounts(scan.rows(), tally.tested - repeats, missing, tally.skipped + repeats);
    double[] sample =
        wanted.families.length > 0 || wanted.pairs != null
            ? new double[0]
            : scan.tallies().stream().flatMapToDouble(own -> Arrays.stream(own.sample)).toArray();
    return new HypothesisTable(table, wanted, scan, counts, blocks, groups, sample);
  }

  private static JavaRDD<RowBlock<HypothesisBlock>> blocks(
      Scan<Tuple2<HypothesisBlock, Tally>, Tally> scan) {
    return scan.blocks().map(block -> block.with(block.data._1()));
  }

  /**
   * Reads the rows again, for other columns. {@code wider} is the input, perhaps with hidden
   * columns; the {@code known} columns are numbered after its last.
   */
  public <B> HypothesisTable readAgain(
      Table wider, ResultColumns<B> known, JavaRDD<RowBlock<B>> values, HypothesisColumns wanted) {
    return grouped(
        input,
        wanted,
        Scan.run(
            scan.appendHidden(wider, known, values),
            wanted.all().toArray(),
            wanted.hints(),
            () -> new HypothesisBlockBuilder(wanted, -1, new RowCheck[0], new int[0], null),
            Tuple2::_2));
  }

  /** The same tests with other keys, which are cached. */
  HypothesisTable withKeys(Kernel<HypothesisBlock, double[]> keys) {
    JavaRDD<RowBlock<HypothesisBlock>> changed =
        engine.keep(map(block -> block.withKeys(keys.apply(block))));
    return new HypothesisTable(input, wanted, scan, counts, changed, groups, new double[0]);
  }

  /** What a function makes of each block, in blocks that line up with the input. */
  public <B> JavaRDD<RowBlock<B>> map(Kernel<HypothesisBlock, B> kernel) {
    return blocks.map(block -> block.with(kernel.apply(block.data)));
  }

  public BlockPlaces places() {
    return scan.places();
  }

  public Groups groups(LabelColumn labels) {
    return groups.get(labels.place());
  }

  public boolean isInFamilies() {
    return by.length > 0;
  }

  /** The families, where there are several. */
  public Groups families() {
    return groups.get(0);
  }

  /** The tests in each family. */
  public long[] familySizes() {
    return isInFamilies() ? families().tests : new long[] {counts.tested()};
  }

  /** The input with result columns, whose blocks line up with {@link #blocks}. */
  public <B> Table annotate(ResultColumns<B> columns, JavaRDD<RowBlock<B>> values) {
    return scan.append(columns, values);
  }

  /** What the checks need of all tests together, from one pass. */
  public PValueSurvey survey() {
    return this.engine
        .parts(blocks)
        .fold(
            (all, block) -> {
              PValueSurvey survey = all == null ? new PValueSurvey() : all;
              survey.addUnsorted(block.data.keys(), new int[0]);
              return survey;
            },
            PValueSurvey::merge);
  }

  /** Another table with the same rows, and after its columns a hidden one of the tests' keys. */
  public Table keysBeside(Table sameRows) {
    return scan.beside(
        sameRows,
        new ResultColumns<HypothesisBlock>().number("winnow key", HypothesisBlock::keys),
        blocks);
  }
}
