package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Memberships τ with the model that was fitted to them. */
final class VariationalFit implements Serializable {
  final double[][] tau;
  final double[][] histograms;
  final Mixture mixture;
  final double[] proportions;

  /** The variational lower bound on the log-likelihood. */
  final double bound;

  /** The bound less the penalty of BIC. */
  final double criterion;

  /** The criterion after each iteration. */
  double[] trace = new double[0];

  boolean converged;

  VariationalFit(double[][] tau, double[][] histograms, MixtureFitter.Fitted fitted) {
    this.tau = tau;
    this.histograms = histograms;
    mixture = fitted.mixture;
    proportions = new double[tau[0].length];
    for (double[] node : tau) Vectors.add(proportions, 1.0 / tau.length, node);
    double labels = -tau.length * entropy(proportions);
    for (double[] node : tau) labels += entropy(node);
    bound = fitted.likelihood + labels;
    criterion = fitted.criterion + labels - (blocks() - 1) * Math.log(tau.length) / 2;
  }

  static double entropy(double... shares) {
    double sum = 0;
    for (double share : shares) sum -= share > 0 ? share * Math.log(share) : 0;
    return sum;
  }

  static double[][] certain(int[] labels, int blocks) {
    double[][] tau = new double[labels.length][blocks];
    for (int i = 0; i < tau.length; i++) tau[i][labels[i]] = 1;
    return tau;
  }

  /** The first of the fits with the highest criterion. */
  static VariationalFit best(List<VariationalFit> fits) {
    return Collections.max(fits, Comparator.comparingDouble(fit -> fit.criterion));
  }

  int blocks() {
    return proportions.length;
  }

  int[] labels() {
    return Stream.of(tau).mapToInt(Vectors::largest).toArray();
  }

  /** A node's memberships given those of all others, from its logits. */
  double[] posterior(double[] logits) {
    double[] shares = new double[logits.length];
    for (int q = 0; q < shares.length; q++) shares[q] = logits[q] + Math.log(proportions[q]);
    Vectors.softmax(shares);
    return shares;
  }
}
