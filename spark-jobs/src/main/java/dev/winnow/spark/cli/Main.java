package dev.winnow.spark.cli;

import dev.winnow.spark.internal.SparkInternals;

/** The command line, for {@code bin/winnow}, {@code spark-submit} and Databricks JAR tasks. */
public final class Main {
  private Main() {}

  /**
   * Runs one command. Exits with 2 for bad usage or input and 1 for any other failure; but inside a
   * Spark that was already running, it neither stops Spark nor exits, and a failure is an
   * exception.
   */
  public static void main(String[] args) {
    if (SparkInternals.isRunning()) {
      new Cli(System.out, System.err).execute(args);
      return;
    }
    int status = new Cli(System.out, System.err).run(args);
    if (status != 0) System.exit(status);
  }
}
