package dev.winnow.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.io.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Options in a file: lines of {@code name = value}, where a name is an option's without its dashes,
 * or {@code input}.
 */
final class JobFile {
  private static final int MAX_BYTES = 16 << 20;

  private record Entry(int line, String name, String value) {}

  private final String file;
  private final List<Entry> entries = new ArrayList<>();

  private JobFile(String file, List<String> lines) {
    this.file = file;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replace("\ufeff", "").strip();
      if (line.isEmpty() || line.startsWith("#")) continue;
      String[] parts = line.split("=", 2);
      Checks.require(
          parts.length == 2,
          "%s line %s is not of the form name = value. Correct it, or start it with # to make it a"
              + " comment.",
          file,
          i + 1);
      String value = parts[1].strip();
      if (value.matches("\"[^\"]*\"")) value = value.substring(1, value.length() - 1);
      String name = parts[0].strip().toLowerCase(Locale.ROOT).replaceFirst("^--", "");
      entries.add(new Entry(i + 1, name.replace('_', '-'), value));
    }
  }

  /** Takes the Spark settings of the command line, which may say how to reach the file. */
  static JobFile read(String file, Map<String, String> settings) {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(bytes(file, settings));
      return new JobFile(file, UTF_8.newDecoder().decode(bytes).toString().lines().toList());
    } catch (CharacterCodingException e) {
      throw new InvalidInputException(
          "--config " + file + " is not UTF-8 text. Save it as UTF-8.", e);
    } catch (IOException e) {
      throw new InvalidInputException(
          Wording.format(
              "--config %s cannot be read (%s). Check the path and its permissions.",
              file, Failures.rootMessage(e)),
          e);
    }
  }

  private static byte[] bytes(String file, Map<String, String> settings) throws IOException {
    if (!file.contains(":/")) {
      try (InputStream in = Files.newInputStream(java.nio.file.Path.of(file))) {
        return in.readNBytes(MAX_BYTES);
      }
    }
    // Not Hadoop's cached instance, which would then lack the settings that the file itself has.
    Path path = new Path(file);
    try (FileSystem fs = FileSystem.newInstance(path.toUri(), SparkHost.hadoop(settings));
        InputStream in = fs.open(path)) {
      return in.readNBytes(MAX_BYTES);
    }
  }

  /** The file's options that the command line does not give, followed by the command line. */
  List<String> before(ParseResult given, List<String> args) {
    List<String> merged = new ArrayList<>();
    for (Entry entry : entries) {
      String where = file + " line " + entry.line + ": ";
      OptionSpec option = given.commandSpec().findOption("--" + entry.name);
      if (entry.name.equals("format-version")) {
        Checks.require(
            entry.value.equals(String.valueOf(Json.FORMAT_VERSION)),
            "%sformat version %s is not one that this Winnow reads. Use a newer Winnow.",
            where,
            entry.value);
      } else if (entry.name.equals("input")) {
        if (given.matchedPositionals().isEmpty()) merged.add(entry.value);
      } else if (option == null || Set.of("config", "help", "version").contains(entry.name)) {
        throw Checks.invalid(
            "%s%s is not an option for a job file. See %s --help.",
            where, entry.name, given.commandSpec().qualifiedName());
      } else if (entry.name.equals("conf") || !given.hasMatchedOption(option)) {
        // Spark settings merge key by key, since the later one wins.
        merged.add("--" + entry.name + "=" + entry.value);
      }
    }
    merged.addAll(args);
    return merged;
  }
}
