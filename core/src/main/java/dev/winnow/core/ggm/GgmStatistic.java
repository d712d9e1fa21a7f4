package dev.winnow.core.ggm;

import dev.winnow.core.internal.text.Wording;

/** A score for each pair of variables that is about N(0, 1) where they have no edge. */
public enum GgmStatistic {
  /**
   * Ren, Sun, Zhang and Zhou (2015): the residuals of both variables, by scaled lasso on all
   * others.
   */
  REN,
  /** Janková and van de Geer (2017): the debiased nodewise scaled lasso. */
  NODEWISE,
  /** Janková and van de Geer (2015): the debiased graphical lasso, for up to 3,000 variables. */
  GLASSO,
  /** Liu (2013), with the lasso tuned so that the bulk of the scores is normal. */
  LIU_LASSO,
  /** Liu (2013), with the scaled lasso. */
  LIU_SCALED,
  /**
   * Fisher's z of the sample partial correlation, for more samples than variables, and up to 3,000
   * of those.
   */
  Z_TRANSFORM,
  /** Fisher's z of the plain correlation: co-expression, and not conditional dependence. */
  CORRELATION;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
