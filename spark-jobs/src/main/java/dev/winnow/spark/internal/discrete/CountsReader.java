package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads a row's counts as a {@link CountTable}. A row that lacks one has no test. */
final class CountsReader implements HypothesisReader {
  private static final Pattern SHARE = Pattern.compile("(?i)freq[ct]|.*(percent|pct|%).*");

  private final DiscreteTest test;
  private final boolean failures;
  private final int[] columns;
  private final String[] names;

  /** The trials of every row; NaN if a column has them. */
  private final double trials;

  CountsReader(Table table, DiscreteOptions options) {
    Engine engine = table.engine();
    Columns all = table.columns();
    test = requireNonNull(options.test);
    failures = options.trials == null;
    IntArrayList read = IntArrayList.of(all.require("--counts", options.counts));
    boolean constant =
        options.trials != null
            && options.trials.matches("\\d{1,9}")
            && all.find(options.trials) < 0
            && !(all.isNumbered() && Integer.parseInt(options.trials) <= all.size());
    trials = constant ? Double.parseDouble(requireNonNull(options.trials)) : Double.NaN;
    if (options.trials != null && !constant) read.add(all.require("--trials", options.trials));
    for (int column : read) {
      Checks.require(
          !SHARE.matcher(all.name(column)).matches(),
          "The column %s holds percentages, by its name. %s",
          all.name(column),
          CountTable.COUNT_REMEDY);
    }
    if (all.isNumbered() && all.size() == 6 && read.contains(3))
      engine.warn(
          "If this is a Bismark coverage file, column 4 is a percentage; its counts are columns"
              + " 5 and 6.");
    if (options.expected != null) read.add(all.require("--expected", options.expected));
    columns = read.toIntArray();
    Checks.require(
        Arrays.stream(columns).distinct().count() == columns.length,
        "One column is named twice among %s. Name a different column for each count.",
        all.list(columns));
    names = Arrays.stream(columns).mapToObj(all::name).toArray(String[]::new);
    String counts = String.join(", ", names) + (constant ? " out of " + options.trials : "");
    engine.note(Wording.format("Test: %s, %s, on %s.", test, options.alternative, counts));
  }

  @Override
  public int[] columns() {
    return columns;
  }

  @Override
  public int width() {
    return CountTable.WIDTH;
  }

  @Override
  public void read(Rows row, double[] values) {
    boolean missing = false;
    for (int c = 0; c < columns.length; c++) {
      values[c] = row.number(columns[c]) + 0.0;
      missing |= Double.isNaN(values[c]);
      boolean expectation = test == DiscreteTest.POISSON && c == 1;
      if (Double.isNaN(values[c]) || CountTable.isCount(values[c]) || expectation) continue;
      String shown = RowProblem.show(row.text(columns[c]));
      throw new RowProblem(names[c] + " is " + shown + ". " + CountTable.COUNT_REMEDY);
    }
    CountTable table = new CountTable();
    try {
      if (!missing) set(table, values[0], values[1], values);
    } catch (InvalidInputException e) {
      throw new RowProblem(String.valueOf(e.getMessage()));
    }
    table.copyTo(values);
  }

  /** Takes the cells in the order of the options. */
  private void set(CountTable table, double count, double other, double[] cells) {
    if (test == DiscreteTest.FISHER) table.setFisher(count, other, cells[2], cells[3]);
    else if (test == DiscreteTest.POISSON) table.setPoisson(count, other);
    else table.setBinomial(count, failures ? count + other : columns.length == 2 ? other : trials);
  }
}
