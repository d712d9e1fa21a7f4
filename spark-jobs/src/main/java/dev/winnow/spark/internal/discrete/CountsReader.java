package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.hypotheses.HypothesisReader;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Reads a row's counts as the table that {@link ExactTest} describes. A row that lacks one has no
 * test.
 */
final class CountsReader implements HypothesisReader {
  private static final long serialVersionUID = 1;
  private static final Pattern SHARE = Pattern.compile("(?i)freq[ct]|.*(percent|pct|%).*");

  private final DiscreteTest test;
  private final boolean failures;
  private final int[] columns;
  private final String[] names;

  /** The trials of every row; NaN if a column has them. */
  private final double trials;

  CountsReader(Table table, DiscreteOptions spec, DiscreteTest test) {
    Columns all = table.columns();
    this.test = test;
    failures = spec.trials == null;
    IntArrayList read = IntArrayList.of(all.require("--counts", spec.counts));
    boolean constant =
        spec.trials != null
            && spec.trials.matches("\\d{1,9}")
            && all.find(spec.trials) < 0
            && !(all.isNumbered() && Integer.parseInt(spec.trials) <= all.size());
    trials = constant ? Double.parseDouble(requireNonNull(spec.trials)) : Double.NaN;
    if (spec.trials != null && !constant) read.add(all.require("--trials", spec.trials));
    for (int column : read) {
      Checks.require(
          !SHARE.matcher(all.name(column)).matches(),
          "The column "
              + all.name(column)
              + " holds percentages, by its name. "
              + ExactTest.COUNT_REMEDY);
    }
    if (all.isNumbered() && all.size() == 6 && read.contains(3))
      table
          .engine()
          .warn(
              "If this is a Bismark coverage file, column 4 is a percentage; its counts are columns"
                  + " 5 and 6.");
    if (spec.expected != null) read.add(all.require("--expected", spec.expected));
    columns = read.toIntArray();
    Checks.require(
        Arrays.stream(columns).distinct().count() == columns.length,
        "One column is named twice among "
            + all.list(columns)
            + ". Name a different column for each count.");
    names = Arrays.stream(columns).mapToObj(all::name).toArray(String[]::new);
    table
        .engine()
        .note(
            "Test: "
                + test
                + ", "
                + spec.alternative
                + ", on "
                + String.join(", ", names)
                + (constant ? " out of " + spec.trials : "")
                + ".");
  }

  @Override
  public int[] columns() {
    return columns;
  }

  @Override
  public int width() {
    return ExactTest.WIDTH;
  }

  @Override
  public void read(Rows row, double[] table) {
    boolean missing = false;
    for (int c = 0; c < columns.length; c++) {
      table[c] = row.number(columns[c]) + 0.0;
      missing |= Double.isNaN(table[c]);
      if (Double.isNaN(table[c])
          || ExactTest.isCount(table[c])
          || (test == DiscreteTest.POISSON && c == 1)) continue;
      throw new RowProblem(
          names[c]
              + " is "
              + RowProblem.show(row.text(columns[c]))
              + ". "
              + ExactTest.COUNT_REMEDY);
    }
    try {
      if (missing) table[0] = Double.NaN;
      else if (test == DiscreteTest.FISHER)
        ExactTest.fisher(table[0], table[1], table[2], table[3], table);
      else if (test == DiscreteTest.POISSON) ExactTest.poisson(table[0], table[1], table);
      else
        ExactTest.binomial(
            table[0],
            failures ? table[0] + table[1] : columns.length == 2 ? table[1] : trials,
            table);
    } catch (InvalidInputException e) {
      throw new RowProblem(String.valueOf(e.getMessage()));
    }
  }
}
