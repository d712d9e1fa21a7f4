package dev.winnow.spark.internal.io.arrow;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * The JSON in which pandas notes a table's index and types. Without it the index comes back as a
 * column, and nullable integers as rounded floats.
 */
final class PandasNote {
  static final String KEY = "pandas";

  private static final String OBJECT = "object";
  private static final Map<DataType, String> TYPES =
      Map.ofEntries(
          Map.entry(DataTypes.DoubleType, "float64"),
          Map.entry(DataTypes.ShortType, "int16"),
          Map.entry(DataTypes.IntegerType, "int32"),
          Map.entry(DataTypes.LongType, "int64"),
          Map.entry(DataTypes.BooleanType, "bool"));

  /** Python writes NaN as it is. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  private PandasNote() {}

  /**
   * The note with an entry for each of these columns, and with the new types of those that were
   * converted; null if it is no such note.
   */
  static @Nullable String describe(String text, List<StructField> columns, Set<String> converted) {
    try {
      if (!(JSON.readTree(text) instanceof ObjectNode note
          && note.path("columns") instanceof ArrayNode entries)) return null;
      Map<String, ObjectNode> noted = new HashMap<>();
      for (JsonNode entry : entries) {
        if (entry instanceof ObjectNode own)
          noted.put(own.path(own.has("field_name") ? "field_name" : "name").asText(), own);
      }
      for (StructField column : columns) {
        ObjectNode entry = noted.get(column.name());
        if (entry != null && !converted.contains(column.name())) continue;
        if (entry == null)
          entry = entries.addObject().put("name", column.name()).put("field_name", column.name());
        String type = TYPES.getOrDefault(column.dataType(), OBJECT);
        boolean nullable =
            type.startsWith("int") && entry.path("numpy_type").asText().matches("U?Int\\d+");
        entry.put("pandas_type", type).put("numpy_type", nullable ? "I" + type.substring(1) : type);
        entry.putNull("metadata");
      }
      // pandas would fail to read a new name as a number or tuple, where the old names are those.
      JsonNode labels = note.path("column_indexes");
      if (labels.size() != 1
          || !labels.path(0).path("pandas_type").asText().matches("unicode|object"))
        note.putArray("column_indexes");
      return JSON.writeValueAsString(note);
    } catch (JsonProcessingException e) {
      return null;
    }
  }
}
