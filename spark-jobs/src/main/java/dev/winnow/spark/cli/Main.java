package dev.winnow.spark.cli;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.compare.FindingsChangedException;
import dev.winnow.spark.internal.cli.Cli;
import dev.winnow.spark.internal.cli.SparkHost;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.engine.SparkInternals;
import java.util.Optional;

/** The command line, for {@code bin/winnow}, {@code spark-submit} and Databricks JAR tasks. */
public final class Main {
  private Main() {}

  /**
   * Runs one command. Exits with 2 for bad usage or input, 3 for a strict run whose guarantee is in
   * doubt or a comparison that was to fail, and 1 for any other failure. But inside a Spark that
   * was already running, it neither stops Spark nor exits, and a failure is an exception. It is one
   * in YARN's cluster mode too, where only an exception's message reaches the submitter.
   */
  public static void main(String[] args) {
    Cli cli = new Cli(System.out, System.err);
    boolean guest = SparkInternals.isRunning();
    if (guest || SparkHost.isInYarnContainer()) {
      try {
        cli.execute(args);
      } catch (Exception e) {
        throw guest ? Failures.unchecked(e) : brief(e);
      }
    } else {
      int status = cli.run(args);
      if (status != 0) System.exit(status);
    }
  }

  /**
   * The one message, which YARN would bury under its stack. Other failures leave that in the log.
   */
  private static RuntimeException brief(Exception failure) {
    if (failure instanceof GuaranteeInDoubtException
        || failure instanceof FindingsChangedException) {
      failure.setStackTrace(new StackTraceElement[0]);
      return (RuntimeException) failure;
    }
    Optional<InvalidInputException> invalid = Failures.invalidInput(failure);
    if (invalid.isEmpty()) failure.printStackTrace(System.err);
    RuntimeException brief =
        invalid.isPresent()
            ? new InvalidInputException(String.valueOf(invalid.get().getMessage()))
            : new IllegalStateException(Failures.describe(failure));
    brief.setStackTrace(new StackTraceElement[0]);
    return brief;
  }
}
