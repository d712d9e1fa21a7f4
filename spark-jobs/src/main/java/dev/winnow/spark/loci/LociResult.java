package dev.winnow.spark.loci;

import dev.winnow.spark.Result;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.loci.LociFacts;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The result of a {@link LociJob}. */
public final class LociResult extends Result<LociSummary> {
  LociResult(Outcome<LociFacts> outcome) {
    super(outcome, new LociSummary(outcome));
  }

  /** A row for each locus, the strongest first, with the columns of its lead. */
  public Dataset<Row> loci() {
    return table("loci", "");
  }

  /**
   * Every row of the input, in order, with {@code locus}, {@code lead} and {@code rejected}
   * appended.
   */
  public Dataset<Row> table() {
    return table("results", "");
  }

  /**
   * Each trait's summary.
   *
   * @throws IllegalStateException if the job was run on one trait
   */
  public Dataset<Row> traits() {
    return table("traits", "many traits");
  }
}
