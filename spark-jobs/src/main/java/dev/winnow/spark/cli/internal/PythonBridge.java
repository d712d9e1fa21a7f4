package dev.winnow.spark.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.winnow.spark.internal.cli.Commands;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.posthoc.Selections;
import dev.winnow.spark.internal.report.ReportPage;
import dev.winnow.spark.internal.simulate.SimulateSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * One run, as the Python package sees it. Options come as on the command line, so that each has one
 * check. Bad input is returned as its exception, since PySpark rewraps those that are thrown.
 */
public final class PythonBridge {
  private final Outcome outcome;

  private PythonBridge(Outcome outcome) {
    this.outcome = outcome;
  }

  private static Object checked(Supplier<Object> work) {
    try {
      return work.get();
    } catch (Exception e) {
      return Failures.invalidInput(e).orElseThrow(() -> Failures.unchecked(e));
    }
  }

  /** {@code input} is a DataFrame, or for {@code simulate} the session. */
  @SuppressWarnings("unchecked")
  public static Object run(String command, List<String> options, Object input) {
    return checked(
        () -> {
          Object spec = requireNonNull(Commands.ALL.get(command)).get();
          Commands.parse(new CommandLine(spec), options, "", "");
          return new PythonBridge(
              spec instanceof JobSpec job
                  ? job.run((Dataset<Row>) input)
                  : ((SimulateSpec) spec).run(new Engine((SparkSession) input)));
        });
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
    return String.join("\n", outcome.lines) + "\n" + outcome.guarantee();
  }

  public String warnings() {
    return Json.compact(outcome.engine.warnings());
  }

  public Object report() {
    return checked(() -> ReportPage.of(outcome, outcome.summary(List.of(), List.of())));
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
    return checked(() -> selections.table(selections.of(named, by, bed)).toDataFrame());
  }

  public void close() {
    outcome.engine.close();
  }
}
