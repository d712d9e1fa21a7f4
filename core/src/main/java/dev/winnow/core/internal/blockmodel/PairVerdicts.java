package dev.winnow.core.internal.blockmodel;

/** What a test says of the pairs of one strip. */
public interface PairVerdicts {
  Strip scores();

  boolean rejects(int source, int target);

  /** NaN if the test has none. */
  double lValue(int source, int target);

  double qValue(int source, int target);

  default long discoveries() {
    long[] count = {0};
    scores().pairs((source, target, x) -> count[0] += rejects(source, target) ? 1 : 0);
    return count[0];
  }
}
