package dev.winnow.core.internal.blockmodel;

import java.io.Serializable;

/** The edges between two blocks: their share w of the pairs, and the law of their scores. */
public final class EdgeLaw implements Serializable {
  public final double weight;
  public final double mean;
  public final double sd;

  /** Whether the sd is a parameter of its own. */
  public final boolean free;

  EdgeLaw(double weight, double mean, double sd, boolean free) {
    this.weight = weight;
    this.mean = mean;
    this.sd = sd;
    this.free = free;
  }

  /** The log odds of an edge are a + bx + cT(x). */
  double[] logOdds(ScoreLaw law, double nullSd) {
    double[] terms = law.logRatio(mean, sd, nullSd);
    terms[0] += Math.log(weight) - Math.log1p(-weight);
    return terms;
  }
}
