package dev.winnow.spark.internal.job;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.Copyable;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * A job's options. Each has its one name, default and check here, for the command line and the API
 * alike.
 */
public abstract class JobSpec extends Copyable {
  @Option(
      names = "--alpha",
      paramLabel = "LEVEL",
      description = "The error level. Default: ${DEFAULT-VALUE}.")
  public double alpha = Checks.DEFAULT_ALPHA;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of any random step. Default: ${DEFAULT-VALUE}.")
  public long seed = Checks.DEFAULT_SEED;

  /** Learns the output folder of the command line. */
  public void writesTo(String output) {}

  /** Checks what can be checked without the data. */
  public abstract void check();

  /** Runs the job, and sets the options that were left to detection. */
  public abstract Outcome run(Table table);

  /** How Spark's own pages name the jobs of a command. */
  public static String title(Object spec) {
    return "Winnow " + spec.getClass().getAnnotation(Command.class).name();
  }

  /** Runs on a caller's table. The outcome holds what was cached, until it is closed. */
  public final Outcome run(Dataset<Row> table) {
    check();
    Engine engine = new Engine(table.sparkSession());
    try {
      Outcome outcome =
          engine.described(
              title(this), () -> with(this, copy -> {}).run(FrameTable.of(engine, table)));
      outcome.afterSaving.forEach(Runnable::run);
      return outcome;
    } catch (Exception e) {
      engine.close();
      throw Failures.unchecked(e);
    }
  }
}
