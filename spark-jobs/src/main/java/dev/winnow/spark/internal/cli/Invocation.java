package dev.winnow.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Options;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.input.InputSource;
import dev.winnow.spark.internal.io.input.SparkSource;
import dev.winnow.spark.internal.io.output.CatalogTable;
import dev.winnow.spark.internal.io.output.OutputFolder;
import dev.winnow.spark.internal.io.output.StagedOutput;
import dev.winnow.spark.internal.io.output.TableWriter;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.FinishedRun;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.ReportPage;
import dev.winnow.spark.internal.table.Format;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.ParseResult;

/** One command with all its options: read, run, write, publish. */
final class Invocation<O extends Options<O>> {
  private final Command<O, ?> command;
  private final O options;
  private final RunOptions run;
  private final ReadOptions read;
  private final List<String> inputs;

  Invocation(Command<O, ?> command, ParseResult given) {
    this.command = command;
    run = runOptions(given);
    O typed = command.defaults().with(copy -> Parser.fill(copy, given));
    options = typed.forOutput(String.valueOf(run.output));
    read = Parser.fill(new ReadOptions(), given);
    read.expected = requireNonNullElse(command.expected(), read.expected);
    inputs = command.expected() != null ? given.matchedPositionalValue(0, List.of()) : List.of();
  }

  static RunOptions runOptions(ParseResult given) {
    return (RunOptions)
        requireNonNull(given.commandSpec().mixins().get(Parser.RUN_OPTIONS)).userObject();
  }

  void execute(PrintStream out, PrintStream err) {
    Checks.require(
        !command.readsTable() || !inputs.isEmpty() || run.inputTable != null,
        "No input is named. Give a file, folder or glob after the command.");
    Checks.require(
        run.inputTable == null || command.readsTable(),
        "%s reads no table. Leave --input-table out.",
        command.name());
    Checks.require(
        run.inputTable == null || inputs.isEmpty(),
        "Both files and --input-table are named. Leave one out.");
    Checks.require(
        !command.readsResults() || inputs.size() == 2,
        "%s takes two result folders, and has %s. Give the old one, and then the new.",
        command.name(),
        inputs.size());
    // Before Spark starts, which takes seconds. The run itself gives the warnings.
    options.checkOnTable();
    String folder = run.output;
    if (folder == null)
      throw new InvalidInputException(
          "No output is named. Give a folder for the result with --output DIR.");
    try (SparkHost spark = new SparkHost(run.master, run.conf);
        Progress progress = new Progress(spark.context, err, run.quiet);
        Engine engine = new Engine(spark.context, progress::note)) {
      engine.onStep(progress::begin);
      Outcome<?> outcome = engine.described(command.title(), () -> produce(engine, folder));
      progress.clear();
      print(outcome, folder, out, err);
      outcome.failIfAsked();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void print(Outcome<?> outcome, String folder, PrintStream out, PrintStream err) {
    Audit audit = outcome.engine.audit();
    // Where both streams go to one terminal, a failed check stands only once, by the guarantee.
    boolean once = !run.quiet && Boolean.getBoolean("winnow.oneTerminal");
    for (String warning : once ? audit.plainWarnings() : audit.warnings())
      err.println("Warning: " + warning);
    if (run.quiet) return;
    outcome.lines.forEach(out::println);
    if (options instanceof MethodOptions<?>) out.println(outcome.guarantee());
    audit.doubts().forEach(out::println);
    if (audit.isInDoubt())
      out.println("  If you know better, pass --accept " + audit.failedIds() + ".");
    out.printf(Locale.ROOT, "Written to %s in %.1f s.%n", folder, outcome.engine.seconds());
  }

  private Outcome<?> produce(Engine engine, String folder) {
    Optional<InputSource> input = source(engine);
    CatalogTable saved =
        run.saveTable == null
            ? null
            : CatalogTable.open(
                engine.catalogSession(), run.saveTable, run.overwrite, run.inputTable);
    List<FinishedRun> runs =
        command.readsResults()
            ? inputs.stream().map(name -> FinishedRun.open(name, engine)).toList()
            : List.of();
    List<InputFile> files =
        input
            .map(InputSource::files)
            .orElseGet(() -> runs.stream().map(own -> requireNonNull(own.summaryFile)).toList());
    List<String> sources =
        input
            .map(InputSource::names)
            .orElseGet(() -> files.stream().map(InputFile::fullName).toList());
    if (!runs.isEmpty()) OutputFolder.requireOutside(folder, files, engine.hadoop());
    boolean text =
        input.map(InputSource::isText).orElseGet(() -> runs.isEmpty() || runs.get(1).isText());
    Format format = requireNonNullElse(run.format, text ? Format.TSV : Format.PARQUET);
    if (!run.noReport) engine.expectReport();
    try (OutputFolder output = OutputFolder.open(folder, run.overwrite, files, engine.hadoop())) {
      Outcome<?> outcome =
          command.run(
              options,
              engine,
              new Command.Given(() -> input.orElseThrow().read(engine, read), runs));
      List<StagedOutput> written = new ArrayList<>();
      Supplier<JsonNode> summary = () -> summary(outcome, sources, written, format);
      TableWriter writer = new TableWriter(format, run.partitioned, run.excelSafe);
      for (String name : outcome.tables.keySet())
        written.add(writer.write(outcome.table(name), name, output.staging()));
      if (outcome.has(GraphMl.class))
        export(outcome.attached(GraphMl.class), engine, output, written);
      if (!run.noReport) draw(outcome, output, summary.get());
      for (Map.Entry<String, String> file : outcome.files.entrySet())
        written.add(
            output.stage(file.getKey(), bytes -> bytes.write(file.getValue().getBytes(UTF_8))));
      for (InputFile file : files) file.requireUnchanged(engine.hadoop());
      output.publish(written, Json.text(summary.get()));
      if (saved != null) save(outcome, saved);
      outcome.afterSaving.forEach(Runnable::run);
      return outcome;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<InputSource> source(Engine engine) {
    if (!command.readsTable()) return Optional.empty();
    return Optional.of(
        run.inputTable != null
            ? SparkSource.inCatalog(run.inputTable)
            : InputSource.of(inputs, engine.hadoop()));
  }

  /** Comes last, so that a run which fails in any way leaves the table as it was. */
  private void save(Outcome<?> outcome, CatalogTable saved) {
    if (outcome.fails()) {
      outcome.engine.warn("The table " + run.saveTable + " is not saved, since the run fails.");
    } else {
      saved.save(outcome.table(outcome.mainTable()));
      outcome.engine.note("Saved " + outcome.mainTable() + " as the table " + run.saveTable + ".");
    }
  }

  private static void export(
      GraphMl graph, Engine engine, OutputFolder output, List<StagedOutput> written)
      throws IOException {
    if (graph.edgeCount() <= GraphMl.MAX_EDGES)
      written.add(output.stage(GraphMl.FILE, graph::write));
    else
      engine.note(
          "No GraphML is written for more than " + Wording.count(GraphMl.MAX_EDGES, "edge") + ".");
  }

  /** The tables are worth more than their picture, so only bad input stops the run here. */
  private static void draw(Outcome<?> outcome, OutputFolder output, JsonNode summary)
      throws IOException {
    if (output.holdsForeign(ReportPage.FILE)) {
      outcome.engine.warn(
          "No report is written, since the output holds a report.html that is not Winnow's. Move it"
              + " away to get one.");
      return;
    }
    try {
      outcome.files.put(ReportPage.FILE, outcome.report(summary));
    } catch (Exception e) {
      if (Failures.invalidInput(e).isPresent()) throw e;
      outcome.engine.warn("There is no report, but the tables are whole. " + Failures.describe(e));
    }
  }

  private JsonNode summary(
      Outcome<?> outcome, List<String> sources, List<StagedOutput> written, Format format) {
    ObjectNode summary =
        outcome.summary(sources, written.stream().map(StagedOutput::name).toList());
    ObjectNode all = (ObjectNode) summary.get("options");
    if (command.readsTable()) all.setAll(Json.options(read));
    all.setAll((ObjectNode) Json.tree(run));
    all.put("format", format.toString());
    return summary;
  }
}
