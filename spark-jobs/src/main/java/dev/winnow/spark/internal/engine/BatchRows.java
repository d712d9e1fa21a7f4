package dev.winnow.spark.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecutionRDD;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Reads a plain scan of columnar files from its batches, which Spark would first copy row by row.
 */
final class BatchRows {
  /** The types for which a batch's row has every method that Winnow calls. */
  private static final Set<DataType> PLAIN =
      Set.of(
          DataTypes.DoubleType,
          DataTypes.FloatType,
          DataTypes.LongType,
          DataTypes.IntegerType,
          DataTypes.BooleanType,
          DataTypes.StringType);

  private BatchRows() {}

  /** Empty unless the query only reads columns of plain types, perhaps under other names. */
  static Optional<JavaRDD<InternalRow>> of(QueryExecution query) {
    if (!(query.executedPlan() instanceof WholeStageCodegenExec stage)) return Optional.empty();
    SparkPlan below = stage.child() instanceof ProjectExec names ? names.child() : stage.child();
    if (!(below instanceof ColumnarToRowExec copy
        && copy.child() instanceof InputAdapter input
        && input.child() instanceof FileSourceScanExec scan
        && Stream.of(scan.schema().fields()).allMatch(field -> PLAIN.contains(field.dataType()))
        && (below == stage.child() || onlyRenames(stage.child(), scan)))) return Optional.empty();
    JavaRDD<InternalRow> rows =
        scan.executeColumnar().toJavaRDD().flatMap(ColumnarBatch::rowIterator);
    return Optional.of(new SQLExecutionRDD(rows.rdd(), scan.conf()).toJavaRDD());
  }

  private static boolean onlyRenames(SparkPlan project, SparkPlan scan) {
    List<String> sources = new ArrayList<>();
    project.mapExpressions(
        column -> {
          Expression source = column instanceof Alias alias ? alias.child() : column;
          sources.add(source instanceof AttributeReference read ? read.name() : null);
          return column;
        });
    return sources.equals(Arrays.asList(scan.schema().fieldNames()));
  }
}
