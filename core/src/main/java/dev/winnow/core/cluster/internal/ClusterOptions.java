package dev.winnow.core.cluster.internal;

import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.Checks;
import java.io.Serializable;

/** The options of a fit, with their defaults. */
public final class ClusterOptions implements Cloneable, Serializable {
  private static final long serialVersionUID = 1;

  public double alpha = Checks.DEFAULT_ALPHA;
  public long seed = Checks.DEFAULT_SEED;
  public String clusters = "1..6";
  public MixtureFamily family = MixtureFamily.GAUSSIAN;
  public double df = 4;
  public CovarianceForm covariance = CovarianceForm.AUTO;
  public ClusterProcedure procedure = ClusterProcedure.AUTO;
  public int bootstraps = 100;
  public int restarts = 10;

  public ClusterOptions copy() {
    try {
      return (ClusterOptions) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** +∞ for normal clusters. */
  public double freedom() {
    return family == MixtureFamily.STUDENT ? df : Double.POSITIVE_INFINITY;
  }
}
