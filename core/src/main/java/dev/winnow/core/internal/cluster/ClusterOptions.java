package dev.winnow.core.internal.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.MethodOptions;
import dev.winnow.core.internal.options.Option;
import dev.winnow.core.internal.options.Options.Objections;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options of {@code cluster}. */
public final class ClusterOptions extends MethodOptions<ClusterOptions> {
  private static final int MAX_CLUSTERS = 100;
  private static final SizeRange USUAL_CLUSTERS = SizeRange.of(1, 6);
  private static final double USUAL_DF = 4;

  @Option(
      label = "COL",
      help = "The columns to cluster by. Default: the numeric ones, but for ids.")
  public List<String> features = List.of();

  @Option(
      label = "N|A..B",
      help = "The numbers of clusters among which BIC chooses. Default: {default}.")
  public @Nullable SizeRange clusters;

  @Option(alias = "distribution", label = "NAME", help = "{choices}. Default: {default}.")
  public @Nullable MixtureFamily family;

  @Option(label = "X", help = "For student: the degrees of freedom. Default: {default}.")
  public @Nullable Double df;

  @Option(label = "FORM", help = "{choices}. Default: {default}.")
  public CovarianceForm covariance = CovarianceForm.AUTO;

  @Option(alias = "method", label = "NAME", help = "{choices}. Default: {default}.")
  public ClusterProcedure procedure = ClusterProcedure.AUTO;

  @Option(
      alias = "replicates",
      label = "N",
      help = "The replicates of a bootstrap. Default: {default}.")
  public int bootstraps = 100;

  @Option(label = "N", help = "The starts of each candidate model. Default: {default}.")
  public int restarts = 10;

  @Option(label = "FILE", help = "Applies the model.json of an earlier run, in place of a fit.")
  public @Nullable String modelFile;

  @Override
  protected void check(Objections objections) {
    super.check(objections);
    if (clusters != null) clusters.check("--clusters", MAX_CLUSTERS);
    Checks.require(
        df == null || (df >= 1 && df <= 1e6),
        "--df is %s. Give a number from 1 to 1000000.",
        Wording.plain(requireNonNullElse(df, USUAL_DF)));
    Checks.atLeast("--bootstraps", bootstraps, 1);
    Checks.atLeast("--restarts", restarts, 1);
    // A saved model may be of Student's family, so it is left to say whether the usual value fits.
    boolean unusual = df != null && df != USUAL_DF;
    objections.add(
        family != MixtureFamily.STUDENT && (unusual || (df != null && modelFile == null)),
        unusual,
        "--df is for --family student. Give that too, or leave it out.");
  }

  @Override
  protected void fillDefaults() {
    if (clusters == null) clusters = USUAL_CLUSTERS;
    if (family == null) family = MixtureFamily.AUTO;
    if (df == null) df = USUAL_DF;
  }

  /** The stated degrees of freedom; +∞ unless Student's laws were asked for. */
  double freedom() {
    return family == MixtureFamily.STUDENT ? requireNonNull(df) : Double.POSITIVE_INFINITY;
  }

  /**
   * A resolved copy with what a saved model fixes. An option that differs from the model is
   * refused; if it was given its default value, which release 0.1.0 passed over, it gets a warning.
   */
  public ClusterOptions forModel(
      List<String> columns, ClusterModel model, Consumer<String> warnings) {
    double freedom = model.components.freedom;
    boolean student = Double.isFinite(freedom);
    boolean otherClusters = clusters != null && !clusters.holds(model.components.count());
    boolean otherFamily =
        family != null
            && family != MixtureFamily.AUTO
            && student != (family == MixtureFamily.STUDENT);
    boolean otherDf = df != null && df != freedom;
    String message =
        "--model-file fixes the features, clusters, family, covariance and procedure, and an option"
            + " differs from it. Leave those out, or fit again.";
    Checks.require(
        (features.isEmpty() || features.equals(columns))
            && (!otherClusters || USUAL_CLUSTERS.equals(clusters))
            && (!otherFamily || student)
            && (!otherDf || Objects.equals(df, USUAL_DF))
            && (covariance == CovarianceForm.AUTO || covariance == model.covariance)
            && (procedure == ClusterProcedure.AUTO || procedure == model.procedure),
        message);
    if (otherClusters || otherFamily || otherDf) warnings.accept(message);
    return resolved()
        .with(
            copy -> {
              copy.features = columns;
              copy.family = model.components.family();
              if (student) copy.df = freedom;
            });
  }
}
