package dev.winnow.spark.internal.bounds;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.io.input.GmtFile;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/** The gene sets of a GMT file, and the column of a table that names its tests. */
record GeneSets(Broadcast<GmtFile> file, int column) implements Serializable {
  static GeneSets of(String name, Table table, @Nullable String idColumn) {
    GmtFile file = GmtFile.read("--sets", name, table.engine().hadoop());
    Columns columns = table.columns();
    int column = idColumn != null ? columns.require("--id-column", idColumn) : find(table, file);
    table
        .engine()
        .note("The genes of " + name + " are looked for in " + columns.name(column) + ".");
    return new GeneSets(table.engine().share(file), column);
  }

  /** Of the ids and the columns of text, the one whose first cells have the most of the genes. */
  private static int find(Table table, GmtFile file) {
    int[] ids = Producer.of(table).idColumns(table.columns());
    int[] all =
        table
            .columns()
            .matching(c -> table.type(c) instanceof StringType || ArrayUtils.contains(ids, c));
    Checks.require(
        all.length > 0,
        "No column is seen to name the tests. Give --id-column, from: %s.",
        table.columns().listAll());
    List<List<String>> heads = table.peek(all);
    IntToDoubleFunction merit =
        c ->
            ArrayUtils.contains(ids, all[c])
                ? 0.5 + matches(heads.get(c), file)
                : Numbers.areText(heads.get(c))
                        || ColumnNames.namesRows(table.columns().given(all[c]), heads.get(c))
                    ? matches(heads.get(c), file)
                    : -1;
    return all[Vectors.largest(IntStream.range(0, all.length).mapToDouble(merit).toArray())];
  }

  private static int matches(List<String> cells, GmtFile file) {
    return (int) cells.stream().distinct().filter(cell -> file.numberOf(name(cell)) >= 0).count();
  }

  /** Each test's gene, or −1. */
  NumberColumn askFor(HypothesisColumns wanted) {
    return wanted.hint(column, (row, at) -> file.value().numberOf(name(row.text(at))));
  }

  void review(HypothesisTable tests, NumberColumn genes) {
    long found =
        tests
            .engine
            .parts(tests.blocks)
            .reduce(
                block -> {
                  BitSet seen = new BitSet();
                  Arrays.stream(genes.in(block.data))
                      .filter(gene -> gene >= 0)
                      .forEach(gene -> seen.set((int) gene));
                  return seen;
                },
                (all, next) -> {
                  all.or(next);
                  return all;
                })
            .cardinality();
    GmtFile sets = file.value();
    String message =
        Wording.format(
            "The column %s has %,d of the %s of %s, which are named like %s. If the names are of"
                + " another kind, give --id-column or other sets.",
            tests.input.columns().name(column),
            found,
            Wording.count(sets.genes(), "gene"),
            sets.file,
            RowProblem.show(sets.example()));
    Checks.require(found > 0, message);
    if (2 * found < sets.genes()) tests.engine.warn(message);
  }

  /** pandas writes a column of whole numbers with a decimal once it has a gap. */
  private static String name(String cell) {
    String name = cell.strip();
    return name.endsWith(".0") && Numbers.isNumber(name) ? StringUtils.removeEnd(name, ".0") : name;
  }
}
