package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.Tuple2;

/** The tables of a job run with {@code --by}, whose rows start with their group's labels. */
public final class GroupTable {
  private GroupTable() {}

  /** The end of a guarantee's sentence. */
  public static String scope(int[] by) {
    return by.length == 0 ? "." : ", within each group and not over all of them.";
  }

  /**
   * The table {@code groups}. Takes, in the order of the groups, each one's number and its cells
   * for {@code figures}.
   */
  public static Table of(
      Table input,
      int[] by,
      Groups groups,
      List<StructField> figures,
      JavaRDD<Tuple2<Integer, Object[]>> cells) {
    List<StructField> fields =
        Stream.concat(
                Stream.of("rows", "tested", "missing")
                    .map(name -> Table.field(name, DataTypes.LongType)),
                figures.stream())
            .toList();
    Broadcast<long[][]> sizes = input.engine().share(new long[][] {groups.rows, groups.tests});
    return labelled(
        input,
        by,
        groups,
        fields,
        cells.map(
            group -> {
              long rows = sizes.value()[0][group._1()];
              long tests = sizes.value()[1][group._1()];
              return new Tuple2<>(
                  group._1(),
                  Stream.concat(Stream.of(rows, tests, rows - tests), Arrays.stream(group._2()))
                      .toArray());
            }));
  }

  /** Any rows, each with its group's number. NaN becomes an empty cell. */
  public static Table labelled(
      Table input,
      int[] by,
      Groups groups,
      List<StructField> own,
      JavaRDD<Tuple2<Integer, Object[]>> cells) {
    List<StructField> fields = new ArrayList<>();
    for (int column : by)
      fields.add(Table.field(input.columns().name(column), DataTypes.StringType));
    for (StructField field : own) {
      boolean taken =
          Arrays.stream(by)
              .anyMatch(column -> input.columns().name(column).equalsIgnoreCase(field.name()));
      fields.add(taken ? Table.field("winnow_" + field.name(), field.dataType()) : field);
    }
    Broadcast<LabelDictionary> labels = input.engine().share(groups.labels);
    int width = by.length;
    return FrameTable.of(
        input.engine(),
        fields,
        cells.map(
            group -> {
              List<Object> row = new ArrayList<>(labels.value().cells(group._1(), width));
              for (Object cell : group._2())
                row.add(cell instanceof Double number && number.isNaN() ? null : cell);
              return row.toArray();
            }));
  }
}
