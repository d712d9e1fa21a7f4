package dev.winnow.core.posthoc;

import java.io.Serializable;

/**
 * What can be said of a selection.
 *
 * @param size the tests in it
 * @param maxFalse the most true nulls that it can hold, V(S)
 */
public record SelectionBound(long size, long maxFalse) implements Serializable {
  /** The least number of real findings. */
  public long minTrue() {
    return size - maxFalse;
  }

  /** The greatest share of false findings; 0 for an empty selection. */
  public double maxFdp() {
    return size == 0 ? 0 : (double) maxFalse / size;
  }
}
