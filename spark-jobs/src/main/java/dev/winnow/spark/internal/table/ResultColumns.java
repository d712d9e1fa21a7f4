package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.spark.internal.table.ResultColumn.ColumnKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * The columns that a job adds to its input, each with what gives its values in a block of type
 * {@code B}. NaN is an empty cell.
 */
public final class ResultColumns<B> {
  final List<ResultColumn> columns = new ArrayList<>();
  private final List<Kernel<B, double[]>> values = new ArrayList<>();

  public ResultColumns<B> number(String name, Kernel<B, double[]> numbers) {
    return add(name, ColumnKind.NUMBER, numbers);
  }

  public ResultColumns<B> count(String name, Kernel<B, double[]> wholeNumbers) {
    return add(name, ColumnKind.COUNT, wholeNumbers);
  }

  public ResultColumns<B> pValue(String name, Kernel<B, double[]> keys) {
    return add(name, ColumnKind.P_VALUE, keys);
  }

  public ResultColumns<B> negLog10(String name, Kernel<B, double[]> keys) {
    return number(name, block -> Arrays.stream(keys.apply(block)).map(PKey::negLog10).toArray());
  }

  /** Takes 1 for true and 0 for false. */
  public ResultColumns<B> flag(String name, Kernel<B, double[]> flags) {
    return add(name, ColumnKind.FLAG, flags);
  }

  private ResultColumns<B> add(String name, ColumnKind kind, Kernel<B, double[]> column) {
    columns.add(new ResultColumn(name, kind));
    values.add(column);
    return this;
  }

  JavaRDD<RowBlock<double[][]>> in(JavaRDD<RowBlock<B>> blocks) {
    List<Kernel<B, double[]>> all = values;
    return blocks.map(
        block ->
            block.with(
                all.stream().map(column -> column.apply(block.data)).toArray(double[][]::new)));
  }
}
