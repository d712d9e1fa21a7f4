package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.HypothesisOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.KnownFormat;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.detect.TermFilter;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Conditions;
import dev.winnow.spark.internal.table.ResultColumn;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Scan;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** A table's tests, read once into cached blocks, and the way back to its rows. */
public final class HypothesisTable {
  public final Engine engine;
  public final JavaRDD<RowBlock<HypothesisBlock>> blocks;
  public final long tested;

  private final Scan<?, ?> scan;
  private final long skipped;
  private final Groups[] groups;

  private HypothesisTable(
      Engine engine,
      Scan<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>, ?> scan,
      HypothesisBlockBuilder.Tally tally,
      int groupings) {
    this.engine = engine;
    this.scan = scan;
    tested = tally.tested;
    skipped = tally.skipped;
    JavaRDD<RowBlock<HypothesisBlock>> read = blocks(scan);
    groups =
        engine.step(
            "Grouping",
            () ->
                IntStream.range(0, groupings)
                    .mapToObj(g -> Groups.collect(read, g))
                    .toArray(Groups[]::new));
    if (groupings == 0) {
      blocks = read;
    } else {
      Broadcast<Groups[]> shared = engine.share(groups);
      blocks =
          engine.keep(
              read.mapPartitions(partition -> Groups.renumber(partition, shared.value()), true));
    }
  }

  private static JavaRDD<RowBlock<HypothesisBlock>> blocks(
      Scan<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>, ?> scan) {
    return scan.blocks().map(block -> block.with(block.data._1()));
  }

  /** Finds the p-values, says what was found, and records it in the options. */
  public static PValueColumn findPValues(Table table, HypothesisOptions<?> spec) {
    KnownFormat format = KnownFormat.of(table);
    PValueColumn found = PValueColumn.of(table, format, spec.pColumn, spec.pScale);
    table
        .engine()
        .note(
            (format == KnownFormat.UNKNOWN ? "" : "Format: " + format.title() + ". ")
                + "P-values: "
                + found.describe()
                + ", on the scale "
                + found.scale
                + ".");
    spec.pColumn = found.name;
    spec.pScale = found.scale;
    return found;
  }

  /**
   * Reads the rows that meet {@code --where}.
   *
   * @param families the columns that divide the tests into families; if there are any, they are the
   *     first grouping
   * @param groupings other sets of columns whose labels the job needs
   */
  public static HypothesisTable read(
      Table table,
      HypothesisOptions<?> spec,
      HypothesisReader reader,
      int[] families,
      List<int[]> groupings) {
    Engine engine = table.engine();
    Columns columns = table.columns();
    if (families.length == 0 && table.files() > 1)
      engine.note(
          "The files are one table, and one family unless --by divides it. If they are different"
              + " traits, run once for each.");
    List<Conditions.Condition> filter =
        spec.where == null ? List.of() : List.of(new Conditions.Condition("--where", spec.where));
    int where = filter.isEmpty() ? -1 : columns.size();
    Conditions conditions = new Conditions(table, filter);
    Table flagged = conditions.append();
    int[][] labelled =
        Stream.concat(Stream.of(families).filter(by -> by.length > 0), groupings.stream())
            .toArray(int[][]::new);
    KnownFormat format = KnownFormat.of(table);
    int[] ids = format.idColumns(columns);

    TermFilter terms = TermFilter.guess(columns, format);
    int termColumn = terms.column();
    if (conditions.mention(termColumn) || Arrays.stream(families).anyMatch(c -> c == termColumn))
      terms = TermFilter.NONE;
    // An id may recur in another family, or under another term.
    int[] identity =
        ids.length == 0
            ? ids
            : Stream.of(ids, families, new int[] {termColumn})
                .flatMapToInt(Arrays::stream)
                .filter(c -> c >= 0)
                .toArray();
    ReportRows.Sources shown =
        engine.expectsReport() && reader.givesKeys() ? ReportRows.Sources.of(table) : null;
    int[] needed =
        Stream.concat(
                Stream.of(reader.columns(), identity, new int[] {where, termColumn}),
                Stream.of(labelled))
            .flatMapToInt(Arrays::stream)
            .toArray();
    while (true) {
      TermFilter guess = terms;
      Scan<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>, HypothesisBlockBuilder.Tally>
          scan =
              Scan.run(
                  flagged,
                  needed,
                  shown == null ? new int[0] : shown.shown(),
                  () -> new HypothesisBlockBuilder(reader, where, guess, labelled, identity, shown),
                  Tuple2::_2);
      HypothesisBlockBuilder.Tally tally = new HypothesisBlockBuilder.Tally();
      for (HypothesisBlockBuilder.Tally part : scan.tallies()) tally.add(part);
      terms = guess.settle(tally.terms, engine);
      if (!terms.equals(guess)) continue;
      if (terms.additiveOnly() && tally.terms.size() > 1)
        engine.note("Only the rows with TEST = ADD are tests.");
      requireTests(scan.rows(), tally);
      if (ids.length > 0) RepeatedIds.warn(engine, blocks(scan), tally.tested, columns.list(ids));
      int[] phenotypes = columns.matching(c -> ColumnNames.isPhenotype(columns.given(c)));
      if (families.length == 0 && phenotypes.length > 0 && filter.isEmpty()) {
        engine.warn(
            "All rows are one family, whatever their "
                + columns.name(phenotypes[0])
                + ". To keep those apart, use --by where the command has it, or --where.");
      }
      return new HypothesisTable(engine, scan, tally, labelled.length);
    }
  }

  /**
   * Reads the rows again, with other columns. After those of {@code wider}, which is the table
   * perhaps with hidden columns, come so many {@code known} ones, whose blocks line up with {@link
   * #blocks}.
   */
  public HypothesisTable readAgain(
      Table wider,
      JavaRDD<RowBlock<double[][]>> known,
      int width,
      HypothesisReader reader,
      List<int[]> groupings) {
    int[][] labelled = groupings.toArray(int[][]::new);
    Scan<Tuple2<HypothesisBlock, HypothesisBlockBuilder.Tally>, HypothesisBlockBuilder.Tally>
        again =
            Scan.run(
                withHidden(wider, known, width),
                Stream.concat(Stream.of(reader.columns()), groupings.stream())
                    .flatMapToInt(Arrays::stream)
                    .toArray(),
                () ->
                    new HypothesisBlockBuilder(
                        reader, -1, TermFilter.NONE, labelled, new int[0], null),
                Tuple2::_2);
    return new HypothesisTable(
        engine,
        again,
        again.tallies().stream()
            .reduce(new HypothesisBlockBuilder.Tally(), HypothesisBlockBuilder.Tally::add),
        labelled.length);
  }

  /**
   * The table, perhaps with more columns already, and the first columns of some blocks that line up
   * with {@link #blocks}.
   */
  private Table withHidden(Table wider, JavaRDD<RowBlock<double[][]>> known, int width) {
    return scan.appendHidden(
        wider,
        IntStream.range(0, width).mapToObj(c -> ResultColumn.number("winnow value " + c)).toList(),
        known);
  }

  /**
   * The table, whose rows are checked against some blocks that line up with {@link #blocks} as they
   * are read.
   */
  Table checked(JavaRDD<RowBlock<double[][]>> known) {
    return scan.append(List.of(), known);
  }

  private static void requireTests(long rows, HypothesisBlockBuilder.Tally tally) {
    Checks.require(
        rows > 0, "There are no tests: the input has no rows. Check the job that wrote it.");
    Checks.require(
        tally.tested > 0,
        "There are no tests: of "
            + Wording.count(rows, "row")
            + ", "
            + Wording.count(rows - tally.skipped)
            + " have no value and "
            + Wording.count(tally.skipped)
            + " are filtered out. Check the columns that you named"
            + (tally.skipped > 0 ? ", and --where." : "."));
  }

  public BlockPlaces places() {
    return scan.places();
  }

  public Groups groups(int grouping) {
    return groups[grouping];
  }

  /** The input with result columns, whose blocks line up with {@link #blocks}. */
  public Table annotate(List<ResultColumn> columns, JavaRDD<RowBlock<double[][]>> values) {
    return scan.append(columns, values);
  }

  /** Records what became of the rows. */
  public void report(Outcome outcome) {
    long missing = scan.rows() - tested - skipped;
    outcome
        .fact("rows", scan.rows())
        .fact("tested", tested)
        .fact("missing", missing)
        .fact("skipped", skipped);
    outcome.lines.add(
        Wording.count(scan.rows(), "row")
            + ": "
            + Wording.count(tested)
            + " tested, "
            + Wording.count(missing)
            + " missing, "
            + Wording.count(skipped)
            + " skipped.");
  }
}
