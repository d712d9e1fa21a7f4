package dev.winnow.core.internal.cluster;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.options.Settings;

/** The options of a fit, with their defaults. */
public final class ClusterOptions extends Settings {
  private static final long serialVersionUID = 1;

  public String clusters = "1..6";
  public MixtureFamily family = MixtureFamily.GAUSSIAN;
  public double df = 4;
  public CovarianceForm covariance = CovarianceForm.AUTO;
  public ClusterProcedure procedure = ClusterProcedure.AUTO;
  public int bootstraps = 100;
  public int restarts = 10;

  /** +∞ for normal clusters. */
  public double freedom() {
    return family == MixtureFamily.STUDENT ? df : Double.POSITIVE_INFINITY;
  }
}
