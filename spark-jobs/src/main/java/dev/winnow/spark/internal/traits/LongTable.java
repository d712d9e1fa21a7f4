package dev.winnow.spark.internal.traits;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.PScale;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.hypotheses.PValueReader;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.NumberTable;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.ViewColumns;
import dev.winnow.spark.internal.table.ViewColumns.AddedCells;
import dev.winnow.spark.internal.table.ViewColumns.ViewSteps;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A wide table as a long one: a row for each cell that has a p-value, with the label of its column.
 *
 * @param label the column of those labels
 */
record LongTable(Table table, int label, List<String> labels, PValueReader reader) {
  static final String TRAIT = "trait";

  /** Each column that matches a glob is a trait. */
  static LongTable ofTraits(Table wide, String glob, @Nullable PScale scale) {
    Columns columns = wide.columns();
    Pattern pattern = columns.glob(glob);
    int[] found = columns.matching(c -> pattern.matcher(columns.name(c)).matches());
    Checks.require(
        found.length > 0,
        "--p-columns %s matches no column. Write * for the trait's name, and quote it. The columns"
            + " are: %s.",
        glob,
        columns.listAll());
    String[] traits =
        Arrays.stream(found)
            .mapToObj(c -> traitOf(pattern, columns.name(c)))
            .toArray(String[]::new);
    // A trait may itself be "adjusted", as BMIadjSMK is; that is no adjustment for many tests.
    int[] adjusted =
        Arrays.stream(found)
            .filter(
                c ->
                    ColumnNames.isAdjusted(
                        columns.name(c).replaceAll("(?<=[A-Z]{2})adj(?=[A-Z])", "")))
            .toArray();
    Checks.require(
        adjusted.length == 0,
        "--p-columns %s also matches %s, which by their names are adjusted already. Give a pattern"
            + " for the raw p-values alone, or rename those.",
        glob,
        columns.list(adjusted));
    NumberTable.requireDistinct(traits, TRAIT);
    wide.engine()
        .note(
            "Traits: "
                + Wording.count(found.length)
                + ", in the columns "
                + columns.list(found)
                + ".");
    ViewColumns view =
        new ViewColumns(wide)
            .inputs(ArrayUtils.removeElements(columns.matching(c -> true), found), "");
    return of(
        wide, view, TRAIT, found, traits, scale, "The columns that match --p-columns hold it.");
  }

  private static String traitOf(Pattern pattern, String name) {
    MatchResult match = pattern.matcher(name).results().findFirst().orElseThrow();
    String matched =
        IntStream.rangeClosed(1, match.groupCount())
            .mapToObj(group -> StringUtils.strip(match.group(group), "_. "))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("_"));
    return matched.isEmpty() ? name : matched;
  }

  /** A square matrix, whose rows and columns get two names. */
  static LongTable ofMatrix(Table square, List<String> names, @Nullable PScale scale) {
    Columns columns = square.columns();
    NumberTable rows = NumberTable.read(square, 0, new int[0], (row, column, value) -> {});
    long count = rows.scan.rows();
    Checks.require(
        count == columns.size() || count == columns.size() - 1,
        "--pairs names %s, which the input does not have; nor is it a square matrix, with %s and"
            + " %s. Choose from: %s.",
        String.join(" and ", names),
        Wording.count(count, "row"),
        Wording.count(columns.size(), "column"),
        columns.listAll());
    boolean named = count < columns.size();
    int[] cells = columns.matching(c -> c > 0 || !named);
    String[] header =
        NumberTable.requireDistinct(
            Arrays.stream(cells)
                .mapToObj(
                    c -> columns.isNumbered() ? String.valueOf(c + 1) : columns.given(c).strip())
                .toArray(String[]::new),
            "column");
    String[] rowNames = named ? NumberTable.requireDistinct(rows.rowNames(), "row") : header;
    if (named && columns.isNumbered()) header = rowNames;
    Checks.require(
        Set.of(header).equals(Set.of(rowNames)),
        "The matrix names its rows and columns differently, so its pairs cannot be matched. Name"
            + " them alike.");
    square.engine().note("A square matrix of " + Wording.count(count, "name") + ".");
    ViewColumns labelled = new ViewColumns(square);
    int label = labelled.text("winnow row");
    BlockPlaces places = rows.scan.places();
    Table table =
        labelled
            .inputs(cells, "")
            .view(
                new int[0],
                partitions ->
                    square
                        .engine()
                        .tasks(partitions)
                        .map(
                            partition ->
                                naming(rowNames, (int) places.firstRow(partition), label)));
    ViewColumns view = new ViewColumns(table);
    view.input(label, names.get(0));
    return of(
        table,
        view,
        names.get(1),
        IntStream.rangeClosed(1, cells.length).toArray(),
        header,
        requireNonNullElse(scale, PScale.P),
        "The cells of the matrix hold it.");
  }

  private static ViewSteps naming(String[] names, int firstRow, int label) {
    PrimitiveIterator.OfInt rows = IntStream.range(firstRow, names.length).iterator();
    return (base, cells) -> {
      if (!base.next()) return false;
      cells.texts[label] = names[rows.nextInt()];
      return true;
    };
  }

  private static LongTable of(
      Table wide,
      ViewColumns view,
      String labelName,
      int[] columns,
      String[] labels,
      @Nullable PScale scale,
      String reason) {
    Producer producer = Producer.of(wide);
    PValueColumn[] cells =
        Arrays.stream(columns)
            .mapToObj(c -> PValueColumn.at(wide, producer, c, scale))
            .toArray(PValueColumn[]::new);
    int label = view.text(labelName);
    int key = view.pValue("p_value");
    int[] needed = Stream.of(cells).flatMapToInt(cell -> Arrays.stream(cell.columns())).toArray();
    Table table =
        view.view(
            needed,
            partitions ->
                wide.engine()
                    .tasks(partitions)
                    .map(partition -> new Unpivot(cells, labels, label, key)));
    PScale shown =
        Stream.of(cells).filter(PValueColumn::isLogarithmic).findFirst().orElse(cells[0]).scale;
    return new LongTable(
        table,
        label,
        List.of(labels),
        PValueReader.of(PValueColumn.ofKeys(table.columns(), key, shown, reason), wide.engine()));
  }

  private static final class Unpivot implements ViewSteps {
    private final PValueColumn[] columns;
    private final String[] labels;
    private final int label;
    private final int key;
    private int next;

    Unpivot(PValueColumn[] columns, String[] labels, int label, int key) {
      this.columns = columns;
      this.labels = labels;
      this.label = label;
      this.key = key;
      next = columns.length;
    }

    @Override
    public boolean next(Rows base, AddedCells cells) throws IOException {
      do {
        if (next == columns.length) {
          if (!base.next()) return false;
          next = 0;
        }
        cells.texts[label] = labels[next];
        cells.numbers[key] = columns[next++].key(base);
      } while (Double.isNaN(cells.numbers[key]));
      return true;
    }
  }
}
