package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.cluster.Em.EmState;
import java.io.Serializable;
import java.util.stream.Stream;

/** The best fit that was found with some number of clusters of some form. */
final class Candidate implements Serializable {
  /** Log-likelihoods that are this close belong to one maximum. */
  static final double SAME = 0.05;

  final Em em;
  final EmState state;
  final boolean collapsed;

  /** The log-likelihood less the penalty of BIC. */
  final double criterion;

  /** Whether the best starts ended here alike. */
  boolean reachedTwice;

  Candidate(Em em, EmState state, int rows) {
    this.em = em;
    this.state = state;
    collapsed = em.isCollapsed(state.model, rows);
    criterion = state.logLikelihood - em.parameters(clusters()) * Math.log(rows) / 2;
  }

  int clusters() {
    return state.model.count();
  }

  int parameters() {
    return em.parameters(clusters());
  }

  /** The log-likelihood less so much for each parameter. */
  double penalised(double price) {
    return state.logLikelihood - price * parameters();
  }

  static Candidate best(Stream<Candidate> candidates) {
    return candidates.min(Candidate::compare).orElseThrow();
  }

  /** Puts the better fit first. */
  static int compare(Candidate one, Candidate other) {
    return one.collapsed != other.collapsed
        ? Boolean.compare(one.collapsed, other.collapsed)
        : Double.compare(other.criterion, one.criterion);
  }
}
