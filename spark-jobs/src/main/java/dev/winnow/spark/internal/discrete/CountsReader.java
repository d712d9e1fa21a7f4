package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.Thousands;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a row's counts as a {@link CountTable}. A row that lacks one has no test. */
final class CountsReader implements HypothesisReader {
  private static final Pattern SHARE = Pattern.compile("(?i)freq[ct]|.*(percent|pct|%).*");

  private final DiscreteTest test;
  private final boolean failures;
  private final int[] columns;
  private final String[] names;

  /** For each cell, in the order of the options, its value in every row; NaN if a column has it. */
  private final double[] constants;

  CountsReader(Table table, DiscreteOptions options) {
    Engine engine = table.engine();
    Columns all = table.columns();
    test = requireNonNull(options.test);
    failures = options.trials == null;
    IntArrayList read = IntArrayList.of(all.require("--counts", options.counts));
    constants =
        new double
            [options.counts.size()
                + options.eachTrials().size()
                + (options.expected == null ? 0 : 1)];
    Arrays.fill(constants, Double.NaN);
    List<String> fixed = new ArrayList<>();
    for (String trials : options.eachTrials()) {
      if (isNumber(trials, all)) {
        constants[read.size() + fixed.size()] = Double.parseDouble(trials);
        fixed.add(trials);
      } else {
        read.add(all.require("--trials", trials));
      }
    }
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
    String counts =
        String.join(", ", names)
            + (fixed.isEmpty() ? "" : " out of " + String.join(" and ", fixed));
    engine.note(Wording.format("Test: %s, %s, on %s.", test, options.alternative, counts));
  }

  private static boolean isNumber(String trials, Columns all) {
    return trials.matches("\\d{1,9}|\\d(\\.\\d+)?[eE]\\+?\\d")
        && all.find(trials) < 0
        && !(all.isNumbered() && Double.parseDouble(trials) <= all.size());
  }

  @Override
  public int[] columns() {
    return columns;
  }

  @Override
  public int[] counts() {
    return columns;
  }

  @Override
  public int width() {
    return CountTable.WIDTH;
  }

  @Override
  public void read(Rows row, double[] values) {
    boolean missing = false;
    for (int cell = 0, c = 0; cell < constants.length; cell++) {
      values[cell] = Double.isNaN(constants[cell]) ? count(row, c++) : constants[cell];
      missing |= Double.isNaN(values[cell]);
    }
    CountTable table = new CountTable();
    try {
      if (!missing) set(table, values[0], values[1], values);
    } catch (InvalidInputException e) {
      throw new RowProblem(String.valueOf(e.getMessage()));
    }
    table.copyTo(values);
  }

  /** Reads the column at a place among {@link #columns}. */
  private double count(Rows row, int c) {
    double value = row.number(columns[c]) + 0.0;
    boolean expectation = test == DiscreteTest.POISSON && c == 1;
    if (Double.isNaN(value) || CountTable.isCount(value) || expectation) return value;
    throw new RowProblem(
        names[c]
            + " is "
            + RowProblem.show(row.text(columns[c]))
            + ". "
            + CountTable.COUNT_REMEDY
            + (Thousands.isAmbiguous(row.text(columns[c]).strip())
                ? " If that mark is of thousands, name it with --thousands."
                : "")
            + (value < 0 && PKey.isCode(value)
                ? " If that is a code for a missing count, write NA."
                : ""));
  }

  /** Takes the cells in the order of the options. */
  private void set(CountTable table, double count, double other, double[] cells) {
    if (test == DiscreteTest.FISHER && failures) table.setFisher(count, other, cells[2], cells[3]);
    else if (test == DiscreteTest.FISHER) table.setFisherOfTotals(count, cells[2], other, cells[3]);
    else if (test == DiscreteTest.POISSON) table.setPoisson(count, other);
    else table.setBinomial(count, failures ? count + other : other);
  }
}
