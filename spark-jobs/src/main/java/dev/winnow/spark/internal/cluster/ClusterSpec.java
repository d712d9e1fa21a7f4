package dev.winnow.spark.internal.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.cluster.ClusterFitter;
import dev.winnow.core.internal.cluster.ClusterOptions;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options of {@code cluster}. */
@Command(
    name = "cluster",
    description = "Clusters rows, and selects those whose labels can be trusted.")
public final class ClusterSpec extends JobSpec {
  @Option(
      names = "--features",
      paramLabel = "COL",
      split = ",",
      description = "The columns to cluster by. Default: the numeric ones, but for ids.")
  public List<String> features = List.of();

  @Option(
      names = "--clusters",
      paramLabel = "N|A..B",
      description = "The numbers of clusters among which BIC chooses. Default: ${DEFAULT-VALUE}.")
  public String clusters = new ClusterOptions().clusters;

  @Option(
      names = "--family",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public MixtureFamily family = new ClusterOptions().family;

  @Option(
      names = "--df",
      paramLabel = "X",
      description = "For student: the degrees of freedom. Default: ${DEFAULT-VALUE}.")
  public double df = new ClusterOptions().df;

  @Option(
      names = "--covariance",
      paramLabel = "FORM",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public CovarianceForm covariance = new ClusterOptions().covariance;

  @Option(
      names = "--procedure",
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
  public ClusterProcedure procedure = new ClusterOptions().procedure;

  @Option(
      names = "--bootstraps",
      paramLabel = "N",
      description = "The replicates of a bootstrap. Default: ${DEFAULT-VALUE}.")
  public int bootstraps = new ClusterOptions().bootstraps;

  @Option(
      names = "--restarts",
      paramLabel = "N",
      description = "The starts of each candidate model. Default: ${DEFAULT-VALUE}.")
  public int restarts = new ClusterOptions().restarts;

  @Option(
      names = "--model-file",
      paramLabel = "FILE",
      description = "Applies the model.json of an earlier run, in place of a fit.")
  public @Nullable String modelFile;

  ClusterOptions options() {
    ClusterOptions options = new ClusterOptions();
    options.alpha = alpha;
    options.seed = seed;
    options.clusters = clusters;
    options.family = family;
    options.df = df;
    options.covariance = covariance;
    options.procedure = procedure;
    options.bootstraps = bootstraps;
    options.restarts = restarts;
    return options;
  }

  @Override
  public void check() {
    new ClusterFitter(options());
    Checks.require(
        family == MixtureFamily.STUDENT || df == new ClusterOptions().df,
        "--df is for --family student. Give that too, or leave it out.");
  }

  @Override
  public Outcome run(Table table) {
    return new ClusterRun(this, table).run();
  }
}
