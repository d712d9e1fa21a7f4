package dev.winnow.spark.io.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder of a result that is written but not yet published. Its files stay where they
 * were written until then, since an object store copies whatever it renames.
 *
 * @param files where each is now, by its path within the output folder
 */
public record Staged(String name, Map<String, Path> files) {
  public static Staged file(String name, Path written) {
    return new Staged(name, Map.of(name, written));
  }

  static Staged folder(String name, List<Path> parts, Format format) {
    Map<String, Path> files = new LinkedHashMap<>();
    for (Path part : parts)
      files.put(String.format(Locale.ROOT, "%s/part-%05d.%s", name, files.size(), format), part);
    return new Staged(name, files);
  }
}
