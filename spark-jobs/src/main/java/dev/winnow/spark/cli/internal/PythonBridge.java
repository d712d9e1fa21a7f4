package dev.winnow.spark.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.compare.FindingsChangedException;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.options.Options;
import dev.winnow.spark.internal.bounds.Selections;
import dev.winnow.spark.internal.cli.Commands;
import dev.winnow.spark.internal.cli.Parser;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * One run, as the Python package sees it. Options come as on the command line, so that each has one
 * check. Bad input, and doubt in a strict run, are returned as their exception, since PySpark
 * rewraps those that are thrown.
 */
public final class PythonBridge {
  private final Command<?, ?> command;
  private final Outcome<?> outcome;

  private PythonBridge(Command<?, ?> command, Outcome<?> outcome) {
    this.command = command;
    this.outcome = outcome;
  }

  private static Object checked(Command<?, ?> command, Supplier<Object> work) {
    try {
      return work.get();
    } catch (GuaranteeInDoubtException | FindingsChangedException e) {
      return e;
    } catch (Exception e) {
      return OptionNames.inPython(
          command.defaults().getClass(),
          Failures.invalidInput(e).orElseThrow(() -> Failures.unchecked(e)));
    }
  }

  /** {@code input} is a DataFrame, or the session for a command without one. */
  public static Object run(String name, List<String> options, Object input) {
    Command<?, ?> command = Commands.named(name);
    return checked(
        command, () -> new PythonBridge(command, start(command, options, input, List.of())));
  }

  /** Each of the results is the name of a folder, or a run. */
  public static Object runOnResults(
      String name, List<String> options, SparkSession session, List<Object> results) {
    Command<?, ?> command = Commands.named(name);
    List<?> given =
        results.stream()
            .map(result -> result instanceof PythonBridge run ? run.outcome : result)
            .toList();
    return checked(
        command, () -> new PythonBridge(command, start(command, options, session, given)));
  }

  @SuppressWarnings("unchecked")
  private static <O extends Options<O>> Outcome<?> start(
      Command<O, ?> command, List<String> options, Object input, List<?> results) {
    SparkSession session =
        input instanceof Dataset<?> table ? table.sparkSession() : (SparkSession) input;
    return command.run(
        Parser.options(command, options), session, () -> (Dataset<Row>) input, results);
  }

  public static String version() {
    return Json.winnowVersion();
  }

  public String summary() {
    return Json.text(outcome.summary(List.of(), List.copyOf(outcome.tables.keySet())));
  }

  public Dataset<Row> table(String name) {
    return requireNonNull(outcome.tables.get(name)).toDataFrame();
  }

  public @Nullable String file(String name) {
    return outcome.files.get(name);
  }

  /** The finding and its guarantee. */
  public String text() {
    List<String> lines = new ArrayList<>(outcome.lines);
    lines.add(outcome.guarantee());
    lines.addAll(outcome.engine.audit().doubts());
    return String.join("\n", lines);
  }

  public String warnings() {
    return Json.compact(outcome.engine.audit().warnings());
  }

  public Object report() {
    return checked(command, () -> outcome.report(outcome.summary(List.of(), List.of())));
  }

  public void writeGraphMl(String file) throws IOException {
    try (OutputStream out = Files.newOutputStream(java.nio.file.Path.of(file))) {
      outcome.attached(GraphMl.class).write(out);
    }
  }

  /** More selections of {@code posthoc}, as a DataFrame. */
  public Object select(
      List<String> names, List<String> conditions, @Nullable String by, @Nullable String bed) {
    Selections selections = outcome.attached(Selections.class);
    Map<String, String> named = new LinkedHashMap<>();
    for (int s = 0; s < names.size(); s++) named.put(names.get(s), conditions.get(s));
    return checked(command, () -> selections.table(selections.of(named, by, bed)).toDataFrame());
  }

  public void close() {
    outcome.engine.close();
  }
}
