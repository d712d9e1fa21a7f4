package dev.winnow.spark.internal.io.arrow;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Carries an input's Arrow schema into its result. Arrow's readers also find it in a Parquet
 * footer, and take categories, durations and time zones from it.
 */
public final class ArrowNotes {
  /** The key in a Parquet footer. */
  private static final String KEY = "ARROW:schema";

  /** R's attributes describe the old columns, in a form that only R can extend. */
  private static final String R_ATTRIBUTES = "r";

  private ArrowNotes() {}

  static String encode(Schema schema) {
    return Base64.getEncoder().encodeToString(schema.serializeAsMessage());
  }

  static Schema decode(String text) throws IOException {
    InputStream in = new ByteArrayInputStream(Base64.getDecoder().decode(text));
    return MessageSerializer.deserializeSchema(new ReadChannel(Channels.newChannel(in)));
  }

  /** The schema as a Parquet footer would hold it. */
  static Map<String, String> of(Schema schema) {
    Map<String, String> notes = new HashMap<>(schema.getCustomMetadata());
    notes.put(KEY, encode(schema));
    return notes;
  }

  /** The Arrow schema in the notes; empty if there is none that any reader could use. */
  private static Optional<Schema> schema(Map<String, String> notes) {
    try {
      String text = notes.get(KEY);
      return text == null ? Optional.empty() : Optional.of(decode(text));
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  private static List<Field> fields(Map<String, String> notes) {
    return schema(notes).map(Schema::getFields).orElse(List.of());
  }

  /** For each column with durations, their units in words. Parquet itself has only their counts. */
  public static Map<String, String> durationUnits(Map<String, String> notes) {
    Map<String, String> units = new HashMap<>();
    for (Field field : fields(notes)) units.put(field.getName(), durationUnits(field));
    return units;
  }

  private static String durationUnits(Field field) {
    return field.getType() instanceof ArrowType.Duration duration
        ? " of " + duration.getUnit().name().toLowerCase(Locale.ROOT) + "s"
        : field.getChildren().stream().map(ArrowNotes::durationUnits).collect(Collectors.joining());
  }

  /** The notes of a Parquet file that is copied with more columns. */
  public static Map<String, String> extend(Map<String, String> notes, List<StructField> added) {
    Map<String, String> extended = metadata(notes, added, names(added));
    schema(notes).ifPresent(schema -> extended.put(KEY, encode(extend(schema, added))));
    return extended;
  }

  static Schema extend(Schema schema, List<StructField> added) {
    List<Field> fields = new ArrayList<>(schema.getFields());
    for (StructField field : added) fields.add(ArrowOutput.field(field.name(), field.dataType()));
    return new Schema(fields, metadata(schema.getCustomMetadata(), added, names(added)));
  }

  /** pandas notes the columns that it turned into folders too, with the types that they had. */
  private static Set<String> names(List<StructField> added) {
    return added.stream().map(StructField::name).collect(Collectors.toSet());
  }

  private static Map<String, String> metadata(
      Map<String, String> notes, List<StructField> columns, Set<String> converted) {
    Map<String, String> kept = new HashMap<>(notes);
    kept.keySet().removeAll(Set.of(KEY, R_ATTRIBUTES));
    kept.computeIfPresent(
        PandasNote.KEY, (key, note) -> PandasNote.describe(note, columns, converted));
    return kept;
  }

  /** The notes for Parquet that Spark writes of a table; none if they would add nothing. */
  public static Map<String, String> forParquet(Map<String, String> notes, StructType written) {
    Schema schema = converted(notes, written, true);
    return schema.equals(converted(Map.of(), written, true)) ? Map.of() : of(schema);
  }

  /**
   * The schema of cells that passed through Spark's types, with what still holds of the input's.
   */
  static Schema converted(Map<String, String> notes, StructType written, boolean parquet) {
    Map<String, Field> sources = new HashMap<>();
    for (Field field : fields(notes)) sources.putIfAbsent(field.getName(), field);
    List<Field> fields = new ArrayList<>();
    Set<String> changed = new HashSet<>();
    for (StructField column : written.fields()) {
      Field field = ArrowOutput.field(column.name(), column.dataType());
      Field source = sources.get(column.name());
      if (source != null) field = refine(field, source, parquet);
      if (source == null ? isText(field) : !sameKind(field, source)) changed.add(column.name());
      fields.add(field);
    }
    String pandas = notes.get(PandasNote.KEY);
    Map<String, String> kept = pandas == null ? Map.of() : Map.of(PandasNote.KEY, pandas);
    return new Schema(fields, metadata(kept, List.of(written.fields()), changed));
  }

  private static Field refine(Field plain, Field source, boolean parquet) {
    ArrowType type = plain.getType();
    if (type instanceof ArrowType.Timestamp time
        && source.getType() instanceof ArrowType.Timestamp given
        && time.getTimezone() != null
        && given.getTimezone() != null)
      type = new ArrowType.Timestamp(time.getUnit(), given.getTimezone());
    // Parquet keeps categories in the order in which they occur, which would falsify ordered ones.
    DictionaryEncoding encoding = source.getDictionary();
    boolean categories = parquet && encoding != null && !encoding.isOrdered() && isText(source);
    if (categories && encoding.getIndexType().getBitWidth() < Integer.SIZE)
      encoding = new DictionaryEncoding(encoding.getId(), false, null);
    List<Field> children = new ArrayList<>(plain.getChildren());
    if (children.size() == source.getChildren().size()) {
      for (int c = 0; c < children.size(); c++)
        children.set(c, refine(children.get(c), source.getChildren().get(c), parquet));
    }
    // The metadata of a field can name an extension, which needs the very type that it had.
    boolean intact = categories || (encoding == null && sameTypes(type, children, source));
    Map<String, String> metadata = intact ? source.getMetadata() : null;
    FieldType refined =
        new FieldType(plain.isNullable(), type, categories ? encoding : null, metadata);
    return new Field(plain.getName(), refined, children);
  }

  private static boolean sameTypes(ArrowType type, List<Field> children, Field source) {
    List<Field> given = source.getChildren();
    if (!type.equals(source.getType()) || children.size() != given.size()) return false;
    for (int c = 0; c < children.size(); c++) {
      Field child = children.get(c);
      if (!sameTypes(child.getType(), child.getChildren(), given.get(c))) return false;
    }
    return true;
  }

  /** Whether pandas can still cast the column to the type that it noted. */
  private static boolean sameKind(Field written, Field source) {
    if (!written.getChildren().isEmpty() || written.getType() instanceof ArrowType.Int)
      return sameTypes(written.getType(), written.getChildren(), source);
    return isText(source) || written.getType().getTypeID() == source.getType().getTypeID();
  }

  private static boolean isText(Field field) {
    ArrowType type = field.getType();
    return type instanceof ArrowType.Utf8
        || type instanceof ArrowType.LargeUtf8
        || type instanceof ArrowType.Utf8View;
  }
}
