package dev.winnow.spark.internal.io;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.IOFunction;
import org.apache.hadoop.fs.Path;

/**
 * The files that together are one table, in order.
 *
 * @param roots for each argument, the path that it names, or the part of a glob before its first
 *     wildcard
 */
public record InputFiles(List<InputFile> files, List<Path> roots) {
  /** Reads the heads of many files at once, and reports the first that fails. */
  public <T> List<T> heads(IOFunction<InputFile, T> reader) {
    List<Supplier<T>> results = files.parallelStream().map(file -> attempt(file, reader)).toList();
    return results.stream().map(Supplier::get).toList();
  }

  /** Reads the heads one after another, for files that take much memory, until one fails. */
  public <T> List<T> headsInTurn(IOFunction<InputFile, T> reader) {
    return files.stream().map(file -> attempt(file, reader).get()).toList();
  }

  /** Reads a head now, but throws a failure only when the head is asked for. */
  private static <T> Supplier<T> attempt(InputFile file, IOFunction<InputFile, T> reader) {
    try {
      T head = reader.apply(file);
      return () -> head;
    } catch (IOException | RuntimeException e) {
      return () -> {
        throw explain(file, e);
      };
    }
  }

  private static RuntimeException explain(InputFile file, Exception e) {
    try {
      StoreStream.rethrowFailure(e);
    } catch (IOException failure) {
      return new UncheckedIOException(failure);
    }
    if (e instanceof InvalidInputException invalid) return invalid;
    if (e instanceof RowProblem)
      return new InvalidInputException(file.name() + ": " + e.getMessage(), e);
    String template = "%s cannot be read (%s). Check that it is whole and that you may read it.";
    return new InvalidInputException(Wording.format(template, file.name(), e.getMessage()), e);
  }

  /** Stops unless every file has the columns of the first, once names are folded. */
  public void requireSameColumns(List<List<String>> columns, UnaryOperator<String> fold) {
    List<String> first = columns.get(0);
    for (int f = 1; f < files.size(); f++) {
      List<String> other = columns.get(f);
      for (int c = 0; c < Math.max(first.size(), other.size()); c++) {
        String expected = c < first.size() ? first.get(c) : "absent";
        String found = c < other.size() ? other.get(c) : "absent";
        if (c >= Math.min(first.size(), other.size())
            || !fold.apply(expected).equals(fold.apply(found))) {
          throw Checks.invalid(
              "Column %s is %s in %s but %s in %s. Several inputs are one table: name only files"
                  + " with the same columns.",
              c + 1,
              RowProblem.show(expected),
              files.get(0).name(),
              RowProblem.show(found),
              files.get(f).name());
        }
      }
    }
  }

  /** "a.tsv", or "a.tsv and 21 more files". */
  public String describe() {
    return files.get(0).name()
        + (files.size() == 1 ? "" : " and " + Wording.count(files.size() - 1, "more file"));
  }

  public long bytes() {
    return files.stream().mapToLong(InputFile::length).sum();
  }
}
