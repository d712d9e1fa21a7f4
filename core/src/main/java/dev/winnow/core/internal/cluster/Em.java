package dev.winnow.core.internal.cluster;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Collections;

/** EM for one form of covariance, sped up by SQUAREM (Varadhan and Roland 2008). */
public final class Em implements Serializable {
  /** The share of each feature's variance added to every cluster's, so that none is singular. */
  private static final double RIDGE = 1e-8;

  /** More than the share that rounding can take from a sum of squares that one wild row fills. */
  private static final double ROUNDING = 1e-12;

  /** A mixture with its log-likelihood, and the mixture after one more iteration. */
  public static final class EmState implements Serializable {
    final Components model;
    final double logLikelihood;
    public final Components next;
    boolean converged;

    private EmState(Components model, double logLikelihood, Components next) {
      this.model = model;
      this.logLikelihood = logLikelihood;
      this.next = next;
    }
  }

  final CovarianceForm form;

  /** The features' standard deviations, regardless of cluster. */
  private final double[] sds;

  private final boolean fitsFreedom;

  /** Keeps the degrees of freedom of its start. */
  public Em(CovarianceForm form, double[] sds) {
    this(form, sds, false);
  }

  private Em(CovarianceForm form, double[] sds, boolean fitsFreedom) {
    this.form = form;
    this.sds = sds;
    this.fitsFreedom = fitsFreedom;
  }

  /** EM for Student's laws that estimates their degrees of freedom too. */
  Em fittingFreedom() {
    return new Em(form, sds, true);
  }

  private boolean isDiagonal() {
    return form == CovarianceForm.DIAGONAL || form == CovarianceForm.SPHERICAL;
  }

  int parameters(int clusters) {
    int d = sds.length;
    return clusters * (d + 1)
        - (fitsFreedom ? 0 : 1)
        + switch (form) {
          case SPHERICAL -> clusters;
          case DIAGONAL -> clusters * d;
          case TIED -> d * (d + 1) / 2;
          case FULL, AUTO -> clusters * d * (d + 1) / 2;
        };
  }

  /** How many more parameters full covariances have. */
  int unfitted(int clusters) {
    return new Em(CovarianceForm.FULL, sds, fitsFreedom).parameters(clusters)
        - parameters(clusters);
  }

  /** The mixture of some labelled rows. */
  public Components start(double[][] rows, int[] labels, int clusters, double freedom) {
    int d = sds.length;
    double[][] origins = Collections.nCopies(clusters, rows[0]).toArray(double[][]::new);
    EStep.Sums sums = new EStep.Sums(clusters, d);
    for (int i = 0; i < rows.length; i++) {
      int k = labels[i];
      double[] gap = Vectors.add(rows[i].clone(), -1, rows[0]);
      sums.sizes[k]++;
      sums.weights[k]++;
      Vectors.add(sums.first[k], 1, gap);
      for (int f = 0; f < d; f++) Vectors.add(sums.second[k][f], gap[f], gap);
    }
    return maximize(sums, origins, freedom);
  }

  public EmState step(Partitioned<Points> data, Components model) {
    boolean diagonal = isDiagonal();
    EStep.Sums sums = data.reduce(points -> EStep.sums(model, points, diagonal), EStep.Sums::merge);
    double freedom =
        fitsFreedom
            ? Freedom.next(sums.unevenness / Vectors.sum(sums.sizes), sds.length)
            : model.freedom;
    return new EmState(model, sums.logLikelihood, maximize(sums, model.means, freedom));
  }

  /** Runs cycles of three iterations until one gains less than the tolerance. */
  EmState climb(Partitioned<Points> data, Components start, int cycles, double tolerance) {
    EmState here = step(data, start);
    double longest = 4;
    for (int cycle = 0; cycle < cycles && !here.converged; cycle++) {
      EmState once = step(data, here.next);
      double[] point = here.model.flatten(sds);
      double[] move = Vectors.add(once.model.flatten(sds), -1, point);
      double[] bend = Vectors.add(Vectors.add(once.next.flatten(sds), -1, point), -2, move);
      double ideal = Math.sqrt(Vectors.dot(move, move) / (Vectors.dot(bend, bend) + 1e-300));
      double length = Math.max(1, Math.min(longest, ideal));
      double[] leap = Vectors.add(Vectors.add(point, 2 * length, move), length * length, bend);
      Components guess = start.unflatten(leap, sds);
      EmState far = guess == null ? once : step(data, guess);
      boolean helped = guess != null && far.logLikelihood >= once.logLikelihood;
      longest = !helped ? Math.max(2, length / 2) : length == longest ? 3 * longest : longest;
      EmState best = step(data, helped ? far.next : once.next);
      best.converged = best.logLikelihood - here.logLikelihood < tolerance;
      here = best;
    }
    return here;
  }

  private Components maximize(EStep.Sums sums, double[][] origins, double freedom) {
    int d = sds.length;
    int clusters = origins.length;
    double total = Vectors.sum(sums.sizes);
    double[] weights = new double[clusters];
    double[][] means = new double[clusters][];
    double[][][] covariances = new double[clusters][d][d];
    for (int k = 0; k < clusters; k++) {
      double size = Math.max(1e-10, sums.sizes[k]);
      double weight = Math.max(1e-10, sums.weights[k]);
      weights[k] = size / total;
      means[k] = Vectors.add(origins[k].clone(), 1 / weight, sums.first[k]);
      for (int a = 0; a < d; a++) {
        for (int b = isDiagonal() ? a : 0; b <= a; b++) {
          double scatter =
              sums.second[k][a][b]
                  - sums.first[k][a] * sums.first[k][b] / weight
                  + (a == b ? RIDGE * size * sds[a] * sds[a] + ROUNDING * sums.second[k][a][a] : 0);
          if (form == CovarianceForm.TIED)
            for (double[][] each : covariances) each[a][b] += scatter / total;
          else if (form == CovarianceForm.SPHERICAL)
            for (int f = 0; f < d; f++) covariances[k][f][f] += scatter / size / d;
          else covariances[k][a][b] = scatter / size;
        }
      }
    }
    for (double[][] covariance : covariances) {
      for (int a = 0; a < d; a++) {
        for (int b = 0; b < a; b++) covariance[b][a] = covariance[a][b];
      }
    }
    Components next = Components.of(freedom, weights, means, covariances);
    if (next == null)
      throw new InvalidInputException(
          "The features are too extreme for a fit. Remove or transform the rows that lie far from"
              + " all others.");
    return next;
  }

  /**
   * Whether a cluster has shrunk onto a few rows, or onto a value that many share, where the
   * likelihood has no maximum.
   */
  boolean isCollapsed(Components model, long rows) {
    int least = form == CovarianceForm.FULL ? sds.length + 1 : form == CovarianceForm.TIED ? 0 : 2;
    for (int k = 0; k < model.count(); k++) {
      if (model.weights[k] * rows < least + 0.5) return true;
      for (int f = 0; f < sds.length; f++) {
        if (Math.pow(model.factors[k][f][f] / sds[f], 2) < 1.01 * RIDGE) return true;
      }
    }
    return false;
  }
}
