package dev.winnow.spark.internal.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The text columns that folders named {@code key=value} give a file's rows, and their values. */
record FolderColumns(List<String> names, Map<String, String> values) implements Serializable {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  /**
   * The columns of each file, from the folders below the one that all roots share. A column that
   * the files hold themselves is not added again.
   */
  static List<FolderColumns> of(
      List<InputFile> files, List<Path> roots, Collection<String> stored) {
    int depth =
        roots.stream().mapToInt(root -> sharedDepth(roots.get(0), root)).min().orElseThrow();
    List<Map<String, String>> pairs =
        files.stream().map(file -> pairs(file.path(), depth)).toList();
    List<String> names =
        pairs.stream()
            .flatMap(own -> own.keySet().stream())
            .distinct()
            .filter(name -> !stored.contains(name))
            .toList();
    return pairs.stream().map(own -> new FolderColumns(names, own)).toList();
  }

  private static String[] steps(Path path) {
    return path.toUri().getPath().split("/", -1);
  }

  private static int sharedDepth(Path one, Path other) {
    int differs = Arrays.mismatch(steps(one), steps(other));
    return differs < 0 ? steps(one).length : differs;
  }

  private static Map<String, String> pairs(Path file, int depth) {
    Map<String, String> pairs = new LinkedHashMap<>();
    String[] steps = steps(file);
    for (int s = depth; s < steps.length - 1; s++) {
      int sign = steps[s].indexOf('=');
      if (sign > 0)
        pairs.put(unescape(steps[s].substring(0, sign)), unescape(steps[s].substring(sign + 1)));
    }
    return pairs;
  }

  private static String unescape(String text) {
    HexFormat hex = HexFormat.of().withPrefix("%");
    Matcher escapes = ESCAPES.matcher(text);
    return escapes.replaceAll(
        run -> Matcher.quoteReplacement(new String(hex.parseHex(run.group()), UTF_8)));
  }

  @Nullable String value(int column) {
    String value = values.get(names.get(column));
    return NULL.equals(value) ? null : value;
  }

  List<StructField> fields() {
    return names.stream().map(name -> Table.field(name, DataTypes.StringType)).toList();
  }
}
