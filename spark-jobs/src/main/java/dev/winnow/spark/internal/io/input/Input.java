package dev.winnow.spark.internal.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.StoreStream;
import dev.winnow.spark.internal.io.arrow.ArrowInput;
import dev.winnow.spark.internal.io.parquet.ParquetFooter;
import dev.winnow.spark.internal.io.parquet.ParquetInput;
import dev.winnow.spark.internal.io.text.TextFile;
import dev.winnow.spark.internal.io.text.TextTable;
import dev.winnow.spark.internal.io.text.Workbook;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/**
 * The one way in for files: lists them, judges each by its first bytes, and makes one table of
 * them.
 */
public final class Input {
  private enum Kind {
    TEXT,
    WORKBOOK,
    PARQUET,
    ARROW
  }

  /** Reads the head of one file. */
  @FunctionalInterface
  public interface HeadReader<T> {
    T read(InputFile file) throws IOException;
  }

  private final Configuration hadoop;
  private final List<Path> roots;
  private final List<InputFile> files;
  private final Kind kind;

  public Input(List<String> arguments, Configuration hadoop) {
    this.hadoop = hadoop;
    try {
      Listing listing = Listing.of(arguments, hadoop);
      files = listing.files();
      roots = listing.roots();
    } catch (IOException e) {
      throw new InvalidInputException(
          "The input cannot be listed ("
              + e.getMessage()
              + "). Check the path and its permissions.",
          e);
    }
    List<Kind> kinds = heads(files, this::kind);
    kind = kinds.get(0);
    for (int i = 1; i < files.size(); i++) {
      Checks.require(
          kinds.get(i) == kind,
          files.get(0).name()
              + " is "
              + Wording.of(kind)
              + " but "
              + files.get(i).name()
              + " is "
              + Wording.of(kinds.get(i))
              + ". Name files of one kind, with a glob if need be.");
    }
  }

  private Kind kind(InputFile file) throws IOException {
    String start;
    try (InputStream in = file.open(hadoop)) {
      start = new String(in.readNBytes(8), ISO_8859_1);
    }
    Checks.require(
        !start.isEmpty(), file.name() + " is empty. Check the job that wrote it, or leave it out.");
    Checks.require(
        !start.startsWith("\u00d0\u00cf\u0011\u00e0"),
        file.name()
            + " is an old or encrypted Excel workbook. Save it as a plain .xlsx or as CSV.");
    Checks.require(
        !start.startsWith("FEA1\0"),
        file.name()
            + " is in version 1 of Feather. Write it again with a current version of arrow.");
    Checks.require(
        !start.startsWith("PARE") || !endsWith(file, "PARE"),
        file.name() + ParquetFooter.ENCRYPTED);
    if (start.matches("(?s)PAR1[\\x00\\x15\\x19].*")) return Kind.PARQUET;
    if (start.startsWith("ARROW1\0") || start.startsWith("\u00ff\u00ff\u00ff\u00ff"))
      return Kind.ARROW;
    return start.startsWith("PK\u0003\u0004") ? Kind.WORKBOOK : Kind.TEXT;
  }

  private boolean endsWith(InputFile file, String magic) throws IOException {
    try (FSDataInputStream in = file.open(hadoop)) {
      in.seek(file.length() - magic.length());
      return new String(in.readNBytes(magic.length()), ISO_8859_1).equals(magic);
    }
  }

  /** Reads the heads of many files at once, and reports the first that fails. */
  public static <T> List<T> heads(List<InputFile> files, HeadReader<T> reader) {
    List<Supplier<T>> results =
        files.parallelStream()
            .<Supplier<T>>map(
                file -> {
                  try {
                    T head = reader.read(file);
                    return () -> head;
                  } catch (IOException | RuntimeException e) {
                    return () -> {
                      throw explain(file, e);
                    };
                  }
                })
            .toList();
    return results.stream().map(Supplier::get).toList();
  }

  private static RuntimeException explain(InputFile file, Exception e) {
    try {
      StoreStream.rethrowFailure(e);
    } catch (IOException failure) {
      return new UncheckedIOException(failure);
    }
    if (e instanceof InvalidInputException invalid) return invalid;
    return new InvalidInputException(
        e instanceof RowProblem
            ? file.name() + ": " + e.getMessage()
            : file.name()
                + " cannot be read ("
                + e.getMessage()
                + "). Check that it is whole and that you may read it.",
        e);
  }

  public Table read(Engine engine, ReadOptions options) {
    Checks.require(
        options.sheet == null || kind == Kind.WORKBOOK,
        "--sheet is for workbooks, and " + files.get(0).name() + " is none. Leave it out.");
    if (options.skip != null) Checks.atLeast("--skip", options.skip, 0);

    return switch (kind) {
      case TEXT -> TextTable.of(engine, heads(files, file -> TextFile.of(file, options, hadoop)));
      case WORKBOOK ->
          TextTable.of(
              engine,
              files.stream()
                  .map(
                      file ->
                          heads(List.of(file), one -> Workbook.read(one, options, hadoop)).get(0))
                  .toList());
      case PARQUET -> ParquetInput.read(engine, files, roots);
      case ARROW -> ArrowInput.read(engine, files);
    };
  }

  public List<InputFile> files() {
    return files;
  }

  public boolean isText() {
    return kind == Kind.TEXT || kind == Kind.WORKBOOK;
  }

  public void requireUnchanged() throws IOException {
    for (InputFile file : files) file.requireUnchanged(hadoop);
  }

  /** Stops unless every file has the columns of the first, once names are folded. */
  public static void requireSameColumns(
      List<InputFile> files, List<List<String>> columns, UnaryOperator<String> fold) {
    List<String> first = columns.get(0);
    for (int f = 1; f < files.size(); f++) {
      List<String> other = columns.get(f);
      for (int c = 0; c < Math.max(first.size(), other.size()); c++) {
        String expected = c < first.size() ? first.get(c) : "absent";
        String found = c < other.size() ? other.get(c) : "absent";
        if (c >= Math.min(first.size(), other.size())
            || !fold.apply(expected).equals(fold.apply(found))) {
          throw new InvalidInputException(
              "Column "
                  + (c + 1)
                  + " is "
                  + RowProblem.show(expected)
                  + " in "
                  + files.get(0).name()
                  + " but "
                  + RowProblem.show(found)
                  + " in "
                  + files.get(f).name()
                  + ". Several inputs are one table: name only files with the same columns.");
        }
      }
    }
  }

  /** "a.tsv", or "a.tsv and 21 more files". */
  public static String describe(List<InputFile> files) {
    return files.get(0).name()
        + (files.size() == 1 ? "" : " and " + Wording.count(files.size() - 1, "more file"));
  }
}
