package dev.winnow.spark.internal.hypotheses;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.winnow.core.PScale;
import dev.winnow.spark.internal.io.detect.KnownFormat;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every job on a table of tests. */
public abstract class TestsSpec extends JobSpec {
  @Option(
      names = "--p-column",
      paramLabel = "NAME",
      description = "The column of p-values. Default: detected.")
  @JsonProperty("p_column")
  public @Nullable String pColumn;

  @Option(
      names = "--p-scale",
      paramLabel = "SCALE",
      description = "${COMPLETION-CANDIDATES}; z is two-sided. Default: detected.")
  @JsonProperty("p_scale")
  public @Nullable PScale pScale;

  @Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Only the rows that meet this condition are tests.")
  public @Nullable String where;

  /** Finds the p-values, says what was found, and records it in the options. */
  public final PValueColumn findPValues(Table table) {
    KnownFormat format = KnownFormat.of(table);
    PValueColumn found = PValueColumn.of(table, format, pColumn, pScale);
    table
        .engine()
        .note(
            (format == KnownFormat.UNKNOWN ? "" : "Format: " + format.title() + ". ")
                + "P-values: "
                + found.describe()
                + ", on the scale "
                + found.scale
                + ".");
    pColumn = found.name;
    pScale = found.scale;
    return found;
  }
}
