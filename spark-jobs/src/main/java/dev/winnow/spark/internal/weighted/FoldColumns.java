package dev.winnow.spark.internal.weighted;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.weighted.FoldRows;
import dev.winnow.core.internal.weighted.Folds;
import dev.winnow.core.internal.weighted.WeightedOptions;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The columns that the folds of a table's tests can be keyed on. Each is null where it is absent or
 * not needed.
 */
record FoldColumns(@Nullable LabelColumn labels, int id, @Nullable NumberColumn ids)
    implements Serializable {
  /** {@code source} is the column of the covariate or the groups. */
  static FoldColumns askFor(
      WeightedOptions options, Table table, int source, HypothesisColumns wanted) {
    Columns columns = table.columns();
    if (options.foldBy != null) {
      // A column that is named like the choice was meant before there was one.
      boolean byRow =
          options.foldBy.equalsIgnoreCase(WeightedOptions.BY_ROW)
              && columns.find(options.foldBy) < 0;
      return new FoldColumns(
          byRow ? null : wanted.labels(columns.require("--fold-by", options.foldBy)), -1, null);
    }
    // Of the two ids of a QTL pair the first is the gene, whose tests are linked.
    int id =
        Arrays.stream(Producer.of(table).idColumns(columns))
            .filter(c -> c != source)
            .findFirst()
            .orElse(-1);
    if (id < 0 || !options.hasFolds()) return new FoldColumns(null, -1, null);
    return new FoldColumns(
        null,
        id,
        wanted.hint(id, (row, at) -> row.hash(at) == 0 ? Double.NaN : FoldRows.id(row.text(at))));
  }

  FoldRows rows(HypothesisBlock block, TestRows tests, double[] values) {
    return new FoldRows(
        tests,
        values,
        ids == null ? new double[0] : ids.in(block),
        labels == null ? new int[0] : labels.in(block));
  }

  Folds folds(WeightedOptions options, PValueInput input, Partitioned<FoldRows> rows, int source) {
    if (labels != null) return Folds.byLabel(options, input.tests().groups(labels).tests);
    if (options.foldBy != null) return Folds.byRow(options);
    GenomeColumns genome = input.genome();
    boolean groupsAreChromosomes = genome != null && genome.chromosome() == source;
    return Folds.choose(
        options, input.layout(), rows, groupsAreChromosomes, input.tests().engine.remarks);
  }

  /** What the summary says that the folds are keyed on; null for a method without folds. */
  @Nullable String name(Folds folds, WeightedOptions options, PValueInput input) {
    Columns columns = input.tests().input.columns();
    return switch (folds.basis) {
      case ABSENT -> null;
      case LABELS -> options.foldBy;
      case CHROMOSOMES -> columns.name(requireNonNull(input.genome()).chromosome());
      case RUNS -> "runs of " + columns.name(requireNonNull(input.genome()).position());
      case IDS -> columns.name(id).isEmpty() ? "row names" : columns.name(id);
      case VALUES -> "values";
      case ROWS -> WeightedOptions.BY_ROW;
    };
  }
}
