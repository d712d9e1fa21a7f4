package dev.winnow.spark.internal.io.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds Parquet files that belong to a Delta, Iceberg or Hudi table, which keeps deleted rows. */
final class TableLogs {
  private static final String DELTA_LOG = "_delta_log";
  private static final String REMEDY =
      " Load the table with Spark and call Winnow's API, or export it as Parquet.";

  private TableLogs() {}

  /** Stops where deleted rows would be tested, and warns where they might be. */
  static void check(Engine engine, List<InputFile> files) {
    Map<Path, List<InputFile>> byTable = new LinkedHashMap<>();
    for (InputFile file : files) {
      for (Path folder = file.path().getParent(); folder != null; folder = folder.getParent()) {
        byTable.computeIfAbsent(folder, key -> new ArrayList<>()).add(file);
        // Partitions, and the folders in which those formats keep data files.
        if (!folder.getName().matches(".+=.*|\\p{Alnum}{2}|data|_change_data")) break;
      }
    }
    byTable.forEach((folder, own) -> check(engine, folder, own));
  }

  private static void check(Engine engine, Path folder, List<InputFile> files) {
    String table = Storage.show(folder);
    if (holds(engine, folder, DELTA_LOG)) {
      Set<String> live = liveFiles(engine, folder);
      for (InputFile file : files) {
        if (live.contains(file.uri().getPath())) continue;
        throw Checks.invalid(
            "%s is a Delta table, and its file %s may hold deleted rows.%s",
            table, file.path().getName(), REMEDY);
      }
      engine.warn(
          table
              + " is a Delta table. These files hold no deleted rows now, but will after an update."
              + REMEDY);
    } else if (holds(engine, folder, ".hoodie") || isIceberg(engine, folder)) {
      engine.warn(
          table
              + " is a Hudi or Iceberg table, whose files may hold deleted rows. Those are tested"
              + " too."
              + REMEDY);
    }
  }

  /** False also where the user may read the files but not look around them. */
  private static boolean holds(Engine engine, Path folder, String name) {
    try {
      return Storage.of(folder, engine.hadoop()).exists(new Path(folder, name));
    } catch (IOException forbidden) {
      return false;
    }
  }

  private static boolean isIceberg(Engine engine, Path folder) {
    try {
      if (!holds(engine, folder, "metadata")) return false;
      FileSystem fs = Storage.of(folder, engine.hadoop());
      List<String> names = Storage.names(fs, new Path(folder, "metadata"));
      return names.stream().anyMatch(name -> name.endsWith(".metadata.json"));
    } catch (IOException noFolder) {
      return false;
    }
  }

  /** The files that the log's commits show to be current and whole; none if it cannot be read. */
  private static Set<String> liveFiles(Engine engine, Path table) {
    Set<String> live = new HashSet<>();
    Path log = new Path(table, DELTA_LOG);
    try {
      FileSystem fs = Storage.of(log, engine.hadoop());
      for (String name : Storage.names(fs, log)) {
        if (!name.matches("\\d{20}\\.json")) continue;
        try (InputStream in = fs.open(new Path(log, name))) {
          for (JsonNode action :
              new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(in).readAll()) {
            JsonNode file = action.path(action.has("add") ? "add" : "remove");
            if (!file.has("path")) continue;
            String path =
                new Path(table, new Path(URI.create(file.get("path").asText()))).toUri().getPath();
            if (action.has("add") && !file.hasNonNull("deletionVector")) live.add(path);
            else live.remove(path);
          }
        }
      }
      return live;
    } catch (IOException | IllegalArgumentException unreadable) {
      return Set.of();
    }
  }
}
