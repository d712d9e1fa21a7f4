package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Suggestion;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** The columns that place a table's tests on the genome, for a job that cannot do without. */
public record PlaceColumns(int chromosome, int position) {
  /** Finds those that are not named. {@code who} is what needs them, for a message. */
  public static PlaceColumns find(
      Table table, @Nullable String chromosome, @Nullable String position, String who) {
    Columns columns = table.columns();
    return new PlaceColumns(
        find(
            columns,
            "--chromosome-column",
            chromosome,
            columns.matching(c -> ColumnNames.isChromosome(columns.given(c))),
            who),
        find(columns, "--position-column", position, ColumnNames.positions(columns), who));
  }

  private static int find(
      Columns columns, String option, @Nullable String given, int[] found, String who) {
    if (given != null) return columns.require(option, given);
    if (found.length == 1) return found[0];
    String message =
        Wording.format(
            "%s needs each test's place, and it is not clear which column to use. Give %s, from:"
                + " %s.",
            who, option, found.length > 1 ? columns.list(found) : columns.listAll());
    throw found.length == 0
        ? new InvalidInputException(message)
        : Suggestion.ask(
            message,
            "take " + columns.list(new int[] {found[0]}),
            option + "=" + columns.choice(found[0]));
  }

  public String describe(Columns columns) {
    return columns.name(chromosome) + " and " + columns.name(position) + ", counted from 1.";
  }
}
