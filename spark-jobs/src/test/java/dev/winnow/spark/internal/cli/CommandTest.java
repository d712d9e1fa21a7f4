package dev.winnow.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.core.Reference;
import dev.winnow.spark.SparkTest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands on files in a folder of the test's own. */
public abstract class CommandTest extends SparkTest {
  @TempDir protected Path folder;
  private int runs;

  /** What a command did. */
  public record Ran(int status, String out, String err, Path output) {
    public Ran succeeds() {
      assertThat(status).as(err).isZero();
      return this;
    }

    /** One message with these words, status 2, and nothing left behind. */
    public void isRefused(String... words) {
      assertThat(status).as(out + err).isEqualTo(2);
      assertThat(err.substring(err.indexOf("Error: "))).hasLineCount(1).contains(words);
      assertThat(output).doesNotExist();
    }

    public JsonNode summary() throws IOException {
      return new ObjectMapper().readTree(succeeds().output.resolve("summary.json").toFile());
    }

    /** All warnings, as one text. */
    public String warnings() throws IOException {
      return String.join(
          "\n", new ObjectMapper().convertValue(summary().get("warnings"), String[].class));
    }

    public long count(String fact) throws IOException {
      return summary().required(fact).asLong();
    }

    public String text(String table) throws IOException {
      return Files.readString(succeeds().output.resolve(table + ".tsv"));
    }

    public Reference table(String name) {
      return Reference.read(succeeds().output.resolve(name + ".tsv"), "\t");
    }
  }

  /** Runs a command with a new output folder. */
  protected Ran winnow(Object... args) {
    return winnowTo(folder.resolve("out" + ++runs), args);
  }

  protected static Ran winnowTo(Path output, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    List<String> words = new ArrayList<>(Arrays.stream(args).map(Object::toString).toList());
    if (!words.contains("--output")) words.addAll(List.of("--output", output.toString()));
    int status =
        new Cli(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8))
            .run(words.toArray(String[]::new));
    return new Ran(status, out.toString(UTF_8), err.toString(UTF_8), output);
  }

  protected Path file(String name, String text) throws IOException {
    return file(name, text.getBytes(UTF_8));
  }

  protected Path file(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), bytes);
  }

  /** Runs a command on a file of this text. */
  protected Ran on(String text, String command, Object... options) throws IOException {
    return winnow(
        Stream.concat(Stream.of(command, file("in" + runs + ".txt", text)), Stream.of(options))
            .toArray());
  }

  /** A header, and so many rows that a function makes of their numbers. */
  protected static String rows(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  /** Comma-separated text as a Parquet file with the types that Spark infers. */
  protected Path parquet(String text) throws IOException {
    Path target = folder.resolve("typed" + ++runs);
    spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .option("nullValue", "NA")
        .csv(file("source" + runs + ".csv", text).toString())
        .write()
        .parquet(target.toString());
    return target;
  }

  protected Ran adjust(String text, Object... options) throws IOException {
    return on(text, "adjust", options);
  }
}
