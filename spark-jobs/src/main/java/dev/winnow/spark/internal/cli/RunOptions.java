package dev.winnow.spark.internal.cli;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.winnow.spark.internal.table.Format;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command: where the result goes, and how Spark is started. */
@JsonInclude(JsonInclude.Include.ALWAYS)
final class RunOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder for the result. Required.")
  public @Nullable String output;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "${COMPLETION-CANDIDATES}. Default: tsv for text input or none, otherwise parquet.")
  public @Nullable Format format;

  @Option(
      names = "--input-table",
      paramLabel = "NAME",
      description = "Reads a table of Spark's catalog in place of files.")
  public @Nullable String inputTable;

  @Option(
      names = "--save-table",
      paramLabel = "NAME",
      description = "Also saves the main table in Spark's catalog.")
  public @Nullable String saveTable;

  @Option(
      names = "--overwrite",
      description = "Replaces an earlier Winnow result in DIR, and the table of --save-table.")
  public boolean overwrite;

  @Option(
      names = "--partitioned",
      description = "Writes each table as a folder of parts, which is faster for very large ones.")
  public boolean partitioned;

  @Option(
      names = "--excel-safe",
      description = "Puts an apostrophe before text that a spreadsheet would run as a formula.")
  public boolean excelSafe;

  @Option(names = "--no-report", description = "Writes no report.html.")
  public boolean noReport;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Reads options from a job file. The command line wins.")
  public @Nullable String config;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master. Default: spark-submit's, or else local[*].")
  public @Nullable String master;

  /** Kept out of the summary, since settings may hold credentials. */
  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark setting. May be repeated.")
  @JsonIgnore
  public Map<String, String> conf = new LinkedHashMap<>();

  @Option(names = "--quiet", description = "Prints only warnings and errors.")
  public boolean quiet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Shows the version.")
  boolean version;
}
