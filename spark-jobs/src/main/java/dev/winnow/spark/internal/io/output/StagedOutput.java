package dev.winnow.spark.internal.io.output;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.Format;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * A file or folder of a result that is written but not yet published. Its files stay where they
 * were written until then, since an object store copies whatever it renames.
 *
 * @param files where each file is now, by its path within the output folder
 */
public record StagedOutput(String name, Map<String, Path> files) {
  static StagedOutput file(String name, Path written) {
    return new StagedOutput(name, Map.of(name, written));
  }

  static StagedOutput folder(String name, List<Path> parts, Format format) {
    Map<String, Path> files = new LinkedHashMap<>();
    for (Path part : parts)
      files.put(Wording.format("%s/part-%05d.%s", name, files.size(), format), part);
    return new StagedOutput(name, files);
  }
}
