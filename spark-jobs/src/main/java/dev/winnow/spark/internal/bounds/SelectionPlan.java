package dev.winnow.spark.internal.bounds;

import dev.winnow.core.internal.bounds.NamedCondition;
import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The selections that are asked for, with their columns found and their files read. {@code by} is
 * −1 for none.
 */
public record SelectionPlan(
    List<NamedCondition> conditions, int by, @Nullable BedPlaces bed, @Nullable GeneSets sets) {
  /** Those of a run's options. */
  public static SelectionPlan of(Table table, SelectionOptions<?> options) {
    String warning =
        "The selection %s is named like a column. What stands before the first = of --select is a"
            + " name, and no part of the condition.";
    for (NamedCondition one : options.select) {
      if (table.columns().find(one.name()) >= 0)
        table.engine().warn(Wording.format(warning, one.name()));
    }
    return of(table, options, options.select, options.selectBy, options.selectBed, options.sets);
  }

  static SelectionPlan of(
      Table table,
      SelectionOptions<?> options,
      List<NamedCondition> conditions,
      @Nullable String by,
      @Nullable String bed,
      @Nullable String sets) {
    return new SelectionPlan(
        conditions,
        by == null ? -1 : table.columns().require("--select-by", by),
        bed == null ? null : BedPlaces.of("--select-bed", bed, table, options),
        sets == null ? null : GeneSets.of(sets, table, options.idColumn));
  }

  boolean isEmpty() {
    return conditions.isEmpty() && by < 0 && bed == null && sets == null;
  }

  /** A copy of the options with the columns that were found. */
  public <O extends SelectionOptions<O>> O resolve(O options, Columns columns) {
    return (bed == null ? options : bed.resolve(options, columns))
        .with(copy -> copy.idColumn = sets == null ? null : columns.name(sets.column()));
  }
}
