package dev.winnow.spark.internal.io.parquet;

import dev.winnow.spark.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * How the values of a Parquet field become cells in Spark's form. Lists and maps follow the
 * format's LogicalTypes.md, with its rules for older files.
 *
 * @param name the type as a user is told it. Files agree where their names of a type do.
 */
record ParquetCells(DataType type, String name, Function<Slot, Converter> converter) {
  /** Where a value goes. A slot of a row takes numbers without a box. */
  @FunctionalInterface
  interface Slot {
    void set(Object value);

    default void setBoolean(boolean value) {
      set(value);
    }

    default void setInt(int value) {
      set(value);
    }

    default void setLong(long value) {
      set(value);
    }

    default void setDouble(double value) {
      set(value);
    }
  }

  ParquetCells named(String other) {
    return new ParquetCells(type, other, converter);
  }

  static List<ParquetCells> ofFields(GroupType group, ParquetValues values) {
    return group.getFields().stream().map(field -> ofField(field, values)).toList();
  }

  /** A field of a row or struct. One that repeats is a list, which its group gathers. */
  private static ParquetCells ofField(Type field, ParquetValues values) {
    ParquetCells one = of(field, values);
    return field.isRepetition(Type.Repetition.REPEATED) ? one.listed(one.converter) : one;
  }

  private ParquetCells listed(Function<Slot, Converter> list) {
    return new ParquetCells(DataTypes.createArrayType(type), "array<" + name + ">", list);
  }

  private static ParquetCells of(Type field, ParquetValues values) {
    if (field.isPrimitive()) return values.of(field.asPrimitiveType());
    GroupType group = field.asGroupType();
    LogicalTypeAnnotation meaning = group.getLogicalTypeAnnotation();
    if (group.getFieldCount() == 1 && group.getType(0).isRepetition(Type.Repetition.REPEATED)) {
      Type entry = group.getType(0);
      if (meaning instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation)
        return list(group.getName(), entry, values);
      if (String.valueOf(meaning).startsWith("MAP")
          && !entry.isPrimitive()
          && entry.asGroupType().getFieldCount() == 2) return map(entry.asGroupType(), values);
    }
    List<ParquetCells> parts = ofFields(group, values);
    return new ParquetCells(
        schema(group, parts),
        IntStream.range(0, parts.size())
            .mapToObj(p -> group.getFieldName(p) + ":" + parts.get(p).name)
            .collect(Collectors.joining(",", "struct<", ">")),
        slot -> struct(group, parts, cells -> slot.set(new GenericInternalRow(cells))));
  }

  static StructType schema(GroupType group, List<ParquetCells> fields) {
    return new StructType(
        IntStream.range(0, fields.size())
            .mapToObj(f -> Table.field(group.getFieldName(f), fields.get(f).type))
            .toArray(StructField[]::new));
  }

  private static ParquetCells list(String name, Type entry, ParquetValues values) {
    boolean bare =
        entry.isPrimitive()
            || entry.asGroupType().getFieldCount() != 1
            || entry.getName().equals("array")
            || entry.getName().equals(name + "_tuple");
    ParquetCells item = bare ? of(entry, values) : ofField(entry.asGroupType().getType(0), values);
    return item.listed(
        slot -> {
          List<Object> items = new ArrayList<>();
          Converter each =
              bare
                  ? item.converter.apply(items::add)
                  : struct(entry.asGroupType(), List.of(item), cells -> items.add(cells[0]));
          return group(
              List.of(each), items::clear, () -> slot.set(new GenericArrayData(items.toArray())));
        });
  }

  private static ParquetCells map(GroupType entry, ParquetValues values) {
    ParquetCells key = ofField(entry.getType(0), values);
    ParquetCells value = ofField(entry.getType(1), values);
    return new ParquetCells(
        DataTypes.createMapType(key.type, value.type),
        "map<" + key.name + "," + value.name + ">",
        slot -> {
          List<Object[]> pairs = new ArrayList<>();
          return group(
              List.of(struct(entry, List.of(key, value), pairs::add)),
              pairs::clear,
              () ->
                  slot.set(
                      new ArrayBasedMapData(
                          new GenericArrayData(pairs.stream().map(pair -> pair[0]).toArray()),
                          new GenericArrayData(pairs.stream().map(pair -> pair[1]).toArray()))));
        });
  }

  private static GroupConverter struct(
      GroupType group, List<ParquetCells> parts, Consumer<Object[]> done) {
    Object[] cells = new Object[parts.size()];
    IntFunction<Slot> slots = p -> value -> cells[p] = value;
    Runnable clear = () -> Arrays.fill(cells, null);
    return fields(group, parts, slots, clear, () -> done.accept(cells.clone()));
  }

  /** Puts each field of a group into its slot, between the two actions. */
  static GroupConverter fields(
      GroupType group,
      List<ParquetCells> parts,
      IntFunction<Slot> slots,
      Runnable before,
      Runnable after) {
    List<Converter> converters = new ArrayList<>();
    Runnable end = after;
    for (int p = 0; p < parts.size(); p++) {
      Slot slot = slots.apply(p);
      if (!group.getType(p).isRepetition(Type.Repetition.REPEATED)) {
        converters.add(parts.get(p).converter.apply(slot));
        continue;
      }
      List<Object> items = new ArrayList<>();
      converters.add(parts.get(p).converter.apply(items::add));
      Runnable rest = end;
      end =
          () -> {
            slot.set(new GenericArrayData(items.toArray()));
            items.clear();
            rest.run();
          };
    }
    return group(converters, before, end);
  }

  private static GroupConverter group(List<Converter> children, Runnable before, Runnable after) {
    return new GroupConverter() {
      @Override
      public Converter getConverter(int field) {
        return children.get(field);
      }

      @Override
      public void start() {
        before.run();
      }

      @Override
      public void end() {
        after.run();
      }
    };
  }
}
