package dev.winnow.spark.internal.tests;

import dev.winnow.spark.io.internal.FrameTable;
import dev.winnow.spark.io.internal.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/**
 * The {@code groups} table of a job run with {@code --by}: the labels, then each family's figures.
 */
public final class GroupTable {
  private GroupTable() {}

  /** Takes, in the order of the groups, each one's number and its cells for {@code figures}. */
  public static Table of(
      Table input,
      int[] by,
      Groups groups,
      List<StructField> figures,
      JavaRDD<Tuple2<Integer, Object[]>> cells) {
    List<StructField> own = new ArrayList<>();
    for (String name : List.of("rows", "tested", "missing"))
      own.add(Table.field(name, DataTypes.LongType));
    own.addAll(figures);
    List<StructField> fields = new ArrayList<>();
    for (int column : by)
      fields.add(Table.field(input.columns().name(column), DataTypes.StringType));
    for (StructField field : own) {
      boolean taken =
          Arrays.stream(by)
              .anyMatch(column -> input.columns().name(column).equalsIgnoreCase(field.name()));
      fields.add(taken ? Table.field("winnow_" + field.name(), field.dataType()) : field);
    }
    Broadcast<Groups> shared = input.engine().share(groups);
    int width = by.length;
    return FrameTable.of(
        input.engine(),
        fields,
        cells.map(
            group -> {
              Groups all = shared.value();
              int g = group._1();
              List<Object> row = new ArrayList<>(all.labels.cells(g, width));
              row.addAll(List.of(all.rows[g], all.tests[g], all.rows[g] - all.tests[g]));
              for (Object cell : group._2())
                row.add(cell instanceof Double number && number.isNaN() ? null : cell);
              return row.toArray();
            }));
  }
}
