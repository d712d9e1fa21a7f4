package dev.winnow.core.internal.permute;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;

/**
 * Some features, with their scores as they were observed and after each shuffle. A higher score is
 * stronger.
 */
public abstract class NullPart implements Serializable {
  /** By row; NaN for a row that is no test. */
  public final double[] scores;

  public final double[] keys;

  NullPart(double[] scores, double[] keys) {
    this.scores = scores;
    this.keys = keys;
  }

  /**
   * Some features after one shuffle, by ascending observed score. The arrays are valid until the
   * next.
   */
  record Drawn(
      double[] scores, double[] observedScores, double[] observedKeys, IntToDoubleFunction key) {}

  /** Takes the place of a shuffle among those that were asked for. */
  @FunctionalInterface
  interface Sight {
    void see(int place, Drawn drawn);
  }

  /**
   * Shows the features after each of some shuffles. Those whose observed keys are not below {@code
   * below} may be left out.
   */
  abstract void each(int[] shuffles, double below, Sight sight);
}
