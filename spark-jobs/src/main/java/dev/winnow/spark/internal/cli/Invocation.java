package dev.winnow.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.io.input.Input;
import dev.winnow.spark.internal.io.output.OutputFolder;
import dev.winnow.spark.internal.io.output.StagedOutput;
import dev.winnow.spark.internal.io.output.TableWriter;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.ReportPage;
import dev.winnow.spark.internal.simulate.SimulateSpec;
import dev.winnow.spark.internal.table.Format;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Parameters;

/** One command with all its options: read, run, write, publish. */
final class Invocation {
  /** The inputs as they were typed. */
  static final class Inputs {
    @Parameters(
        paramLabel = "INPUT",
        description = "Files, folders or globs, which together are one table.")
    List<String> names = new ArrayList<>();
  }

  final Object spec;
  final RunOptions run = new RunOptions();
  private final ReadOptions read = new ReadOptions();
  private final Inputs inputs = new Inputs();

  /** Takes a {@link JobSpec} or a {@link SimulateSpec}. */
  Invocation(Object spec) {
    this.spec = spec;
  }

  Map<String, Object> mixins() {
    Map<String, Object> mixins = new LinkedHashMap<>(Map.of("run", run));
    if (spec instanceof JobSpec) {
      mixins.put("read", read);
      mixins.put("inputs", inputs);
    }
    return mixins;
  }

  void execute(PrintStream out, PrintStream err) {
    if (spec instanceof JobSpec job) {
      Checks.require(
          !inputs.names.isEmpty(),
          "No input is named. Give a file, folder or glob after the command.");
      job.writesTo(String.valueOf(run.output));
      job.check();
    }
    String folder = run.output;
    if (folder == null)
      throw new InvalidInputException(
          "No output is named. Give a folder for the result with --output DIR.");
    try (SparkHost spark = new SparkHost(run.master, run.conf);
        Progress progress = new Progress(spark.context, err, run.quiet);
        Engine engine = new Engine(spark.context, progress::note)) {
      Outcome outcome = engine.described(JobSpec.title(spec), () -> produce(engine, folder));
      progress.clear();
      for (String warning : engine.warnings()) err.println("Warning: " + warning);
      if (run.quiet) return;
      outcome.lines.forEach(out::println);
      if (spec instanceof JobSpec) out.println(outcome.guarantee());
      out.println(
          "Written to "
              + folder
              + " in "
              + String.format(Locale.ROOT, "%.1f", engine.seconds())
              + " s.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The tables are worth more than their picture, so only bad input stops the run here. */
  private static void draw(Outcome outcome, JsonNode summary) {
    try {
      outcome.files.put(ReportPage.FILE, ReportPage.of(outcome, summary));
    } catch (Exception e) {
      if (Failures.invalidInput(e).isPresent()) throw e;
      outcome.engine.warn("There is no report, but the tables are whole. " + Failures.describe(e));
    }
  }

  private Outcome produce(Engine engine, String folder) {
    Configuration hadoop = engine.hadoop();
    Input input = spec instanceof JobSpec ? new Input(inputs.names, hadoop) : null;
    List<InputFile> files = input == null ? List.of() : input.files();
    Format format =
        run.format != null
            ? run.format
            : input == null || input.isText() ? Format.TSV : Format.PARQUET;
    run.format = format;
    if (!run.noReport) engine.expectReport();
    try (OutputFolder output = OutputFolder.open(folder, run.overwrite, files, hadoop)) {
      Outcome outcome =
          input == null
              ? ((SimulateSpec) spec).run(engine)
              : ((JobSpec) spec).run(input.read(engine, read));
      TableWriter writer = new TableWriter(format, run.partitioned, run.excelSafe);
      List<StagedOutput> written = new ArrayList<>();
      outcome.tables.forEach(
          (name, table) -> written.add(writer.write(table, name, output.staging())));
      List<String> sources = files.stream().map(InputFile::fullName).toList();
      Object[] options = input == null ? new Object[] {run} : new Object[] {read, run};
      if (outcome.has(GraphMl.class) && outcome.number("discoveries") <= GraphMl.MAX_EDGES) {
        try (OutputStream bytes =
            Storage.create(new Path(output.staging(), GraphMl.FILE), hadoop)) {
          outcome.attached(GraphMl.class).write(bytes);
        }
        written.add(StagedOutput.file(GraphMl.FILE, new Path(output.staging(), GraphMl.FILE)));
      } else if (outcome.has(GraphMl.class)) {
        engine.note(
            "No GraphML is written for more than "
                + Wording.count(GraphMl.MAX_EDGES, "edge")
                + ".");
      }
      if (!run.noReport && output.holdsForeign(ReportPage.FILE))
        engine.warn(
            "No report is written, since the output holds a report.html that is not Winnow's. Move"
                + " it away to get one.");
      else if (!run.noReport) draw(outcome, outcome.summary(sources, names(written), options));
      for (Map.Entry<String, String> file : outcome.files.entrySet()) {
        try (OutputStream bytes =
            Storage.create(new Path(output.staging(), file.getKey()), hadoop)) {
          bytes.write(file.getValue().getBytes(UTF_8));
        }
        written.add(StagedOutput.file(file.getKey(), new Path(output.staging(), file.getKey())));
      }
      if (input != null) input.requireUnchanged();
      output.publish(written, Json.text(outcome.summary(sources, names(written), options)));
      outcome.afterSaving.forEach(Runnable::run);
      return outcome;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> names(List<StagedOutput> outputs) {
    return outputs.stream().map(StagedOutput::name).toList();
  }
}
