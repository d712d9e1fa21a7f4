package dev.winnow.core.internal.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.cluster.MixtureFamily;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/** A mixture of normal or Student laws. For Student's, a covariance is the scale matrix. */
public final class Components implements Serializable {
  /** The degrees of freedom; +∞ for normal laws. */
  public final double freedom;

  public final double[] weights;
  public final double[][] means;
  public final double[][][] covariances;

  /** The lower Cholesky factors, and the log of each weight times its law's constant. */
  final double[][][] factors;

  final double[] constants;

  private Components(double freedom, double[] weights, double[][] means, double[][][] covariances) {
    this.freedom = freedom;
    this.weights = weights;
    this.means = means;
    this.covariances = covariances;
    factors = new double[weights.length][][];
    constants = new double[weights.length];
  }

  /** Null if a weight is not positive, or a covariance not positive definite. */
  public static @Nullable Components of(
      double freedom, double[] weights, double[][] means, double[][][] covariances) {
    Components made = new Components(freedom, weights, means, covariances);
    int d = means[0].length;
    double shared =
        Double.isInfinite(freedom)
            ? -d * Math.log(2 * Math.PI) / 2
            : LogGamma.value((freedom + d) / 2)
                - LogGamma.value(freedom / 2)
                - d * Math.log(freedom * Math.PI) / 2;
    for (int k = 0; k < weights.length; k++) {
      DMatrixRMaj matrix = new DMatrixRMaj(covariances[k]);
      if (!DecompositionFactory_DDRM.chol(true).decompose(matrix)) return null;
      made.factors[k] = matrix.get2DData();
      made.constants[k] = shared + Math.log(weights[k]);
      for (int f = 0; f < d; f++) made.constants[k] -= Math.log(made.factors[k][f][f]);
      if (!Double.isFinite(made.constants[k])) return null;
    }
    return made;
  }

  public int count() {
    return weights.length;
  }

  int features() {
    return means[0].length;
  }

  public MixtureFamily family() {
    return isNormal() ? MixtureFamily.GAUSSIAN : MixtureFamily.STUDENT;
  }

  /** The same centres and scales with other tails. */
  Components withFreedom(double value) {
    return requireNonNull(of(value, weights, means, covariances));
  }

  boolean isNormal() {
    return Double.isInfinite(freedom);
  }

  /** A feature's variance within the clusters, divided by that of their means. */
  double overlap(int f) {
    double[] within = Arrays.stream(covariances).mapToDouble(matrix -> matrix[f][f]).toArray();
    double[] centres = Arrays.stream(means).mapToDouble(mean -> mean[f]).toArray();
    double overall = Vectors.dot(weights, centres);
    double[] between = Arrays.stream(centres).map(x -> (x - overall) * (x - overall)).toArray();
    return Vectors.dot(weights, within) / Vectors.dot(weights, between);
  }

  Components largestFirst() {
    int[] order = KeySort.order(Arrays.stream(weights).map(weight -> -weight).toArray());
    double[][] centres = Arrays.stream(order).mapToObj(k -> means[k]).toArray(double[][]::new);
    double[][][] spreads =
        Arrays.stream(order).mapToObj(k -> covariances[k]).toArray(double[][][]::new);
    return requireNonNull(of(freedom, KeySort.gather(weights, order), centres, spreads));
  }

  /** The parameters as one vector, in units of the features' sds, ending in 1 / freedom. */
  double[] flatten(double[] sds) {
    int d = features();
    double[] flat = new double[count() * (1 + d + d * d) + 1];
    flat[flat.length - 1] = 1 / freedom;
    for (int k = 0, at = 0; k < count(); k++) {
      flat[at++] = weights[k];
      for (int a = 0; a < d; a++) {
        flat[at++] = means[k][a] / sds[a];
        for (int b = 0; b < d; b++) flat[at++] = covariances[k][a][b] / (sds[a] * sds[b]);
      }
    }
    return flat;
  }

  /** A mixture of this shape from {@link #flatten flat} parameters; null if they are invalid. */
  @Nullable Components unflatten(double[] flat, double[] sds) {
    int d = features();
    double[] shares = new double[count()];
    double[][] centres = new double[count()][d];
    double[][][] spreads = new double[count()][d][d];
    for (int k = 0, at = 0; k < count(); k++) {
      shares[k] = flat[at++];
      for (int a = 0; a < d; a++) {
        centres[k][a] = flat[at++] * sds[a];
        for (int b = 0; b < d; b++) spreads[k][a][b] = flat[at++] * (sds[a] * sds[b]);
      }
    }
    double[] normalised = Vectors.add(new double[count()], 1 / Vectors.sum(shares), shares);
    double inverse = flat[flat.length - 1];
    double tails = inverse == 1 / freedom ? freedom : Freedom.allowed(inverse);
    return of(tails, normalised, centres, spreads);
  }

  Points draw(int size, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    DiscreteSampler cluster = GuideTableDiscreteSampler.of(random, weights);
    ContinuousSampler precision =
        isNormal()
            ? () -> 1
            : AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2, 2 / freedom);
    double[][] columns = new double[features()][size];
    double[] noise = new double[features()];
    for (int i = 0; i < size; i++) {
      int k = cluster.sample();
      double scale = 1 / Math.sqrt(Math.max(1e-12, precision.sample()));
      for (int f = 0; f < noise.length; f++) {
        noise[f] = normal.sample();
        columns[f][i] = means[k][f] + scale * Vectors.dot(factors[k][f], 0, noise, 0, f + 1);
      }
    }
    return new Points(columns);
  }
}
