package dev.winnow.spark.internal.io.input;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.io.text.TextFile;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** A small text file that an option names. */
final class SideFile {
  private SideFile() {}

  /** Its lines, unpacked and decoded as a table's are. */
  static List<String> lines(String option, String file, Configuration hadoop) {
    Path path = Storage.parse(file, hadoop);
    List<String> lines = new ArrayList<>();
    try (FSDataInputStream raw = Storage.of(path, hadoop).open(path)) {
      TextFile.eachLine(raw, Storage.of(path, hadoop).getFileStatus(path).getLen(), lines::add);
    } catch (RowProblem problem) {
      throw new InvalidInputException(option + " " + file + ": " + problem.getMessage(), problem);
    } catch (IOException e) {
      String template = "%s %s cannot be read (%s). Check the path, and that the file is whole.";
      throw new InvalidInputException(Wording.format(template, option, file, e.getMessage()), e);
    }
    return lines;
  }
}
