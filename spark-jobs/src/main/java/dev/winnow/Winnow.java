package dev.winnow;

import dev.winnow.spark.adjust.AdjustJob;
import dev.winnow.spark.cluster.ClusterJob;
import dev.winnow.spark.compare.CompareJob;
import dev.winnow.spark.consensus.ConsensusJob;
import dev.winnow.spark.discrete.DiscreteJob;
import dev.winnow.spark.fixation.FixationJob;
import dev.winnow.spark.ggm.GgmJob;
import dev.winnow.spark.hierarchy.HierarchyJob;
import dev.winnow.spark.internal.io.input.NamedFiles;
import dev.winnow.spark.loci.LociJob;
import dev.winnow.spark.network.NetworkJob;
import dev.winnow.spark.permute.PermuteJob;
import dev.winnow.spark.posthoc.PosthocJob;
import dev.winnow.spark.weighted.WeightedJob;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The entry point: one method for each job.
 *
 * <pre>{@code
 * try (AdjustResult result = Winnow.adjust().pColumn("P").alpha(0.05).run(table)) {
 *   result.table().write().parquet("results");
 * }
 * }</pre>
 */
public final class Winnow {
  private Winnow() {}

  /**
   * Reads files, folders or globs as one table, as the command line does. Columns that hold only
   * numbers become numbers. A job on this very DataFrame reads the files itself, and detects what
   * the command line would.
   *
   * @throws dev.winnow.core.InvalidInputException if they are no table
   */
  public static Dataset<Row> read(SparkSession spark, String... paths) {
    return read(spark, Map.of(), paths);
  }

  /**
   * The same with the command line's options of reading, such as {@code delimiter} and {@code
   * skip}.
   */
  public static Dataset<Row> read(
      SparkSession spark, Map<String, String> options, String... paths) {
    return new NamedFiles(List.of(paths), Map.copyOf(options)).toDataFrame(spark);
  }

  /** Adjusted p-values, with control of the false discovery rate or the family-wise error rate. */
  public static AdjustJob adjust() {
    return new AdjustJob();
  }

  /** Lead variants and their loci, with the false discovery rate over loci. */
  public static LociJob loci() {
    return new LociJob();
  }

  /** Genes, windows or traits first, and then the tests within those that are selected. */
  public static HierarchyJob hierarchy() {
    return new HierarchyJob();
  }

  /** Exact tests on counts, with procedures that use their discreteness. */
  public static DiscreteJob discrete() {
    return new DiscreteJob();
  }

  /** More discoveries at the same false discovery rate, with weights learnt from a covariate. */
  public static WeightedJob weighted() {
    return new WeightedJob();
  }

  /** How many findings are real in any selection, even one picked after seeing the data. */
  public static PosthocJob posthoc() {
    return new PosthocJob();
  }

  /** Error control that learns the dependence between features from shuffles of the design. */
  public static PermuteJob permute() {
    return new PermuteJob();
  }

  /** A graph and its blocks of nodes, from a noisy score for each pair. */
  public static NetworkJob network() {
    return new NetworkJob();
  }

  /** The graph of conditional dependences among variables, from a table of samples. */
  public static GgmJob ggm() {
    return new GgmJob();
  }

  /** One network from many noisy ones. */
  public static ConsensusJob consensus() {
    return new ConsensusJob();
  }

  /** Clusters of rows, with labels only where they can be trusted. */
  public static ClusterJob cluster() {
    return new ClusterJob();
  }

  /** What changed since the last run, and how much of it is real. */
  public static CompareJob compare() {
    return new CompareJob();
  }

  /** The chance that a mutant takes over a population under sexual selection. */
  public static FixationJob fixation() {
    return new FixationJob();
  }
}
