package dev.winnow.core.consensus;

import dev.winnow.core.internal.text.Wording;

/** A way to choose the edges, from the number of networks in which each pair was observed. */
public enum ConsensusRule {
  /**
   * Takes the pairs of one count and pair of blocks together, by rising probability of error, while
   * the mean stays within α.
   */
  FDR,
  /**
   * The likelihood ratio test of Le and Levina (2018, 2.2) at FDR α in each pair of blocks. It
   * randomises at the boundary.
   */
  LRT,
  /** The pairs that are likelier to be edges than not, which makes the fewest errors. */
  MAP,
  /** The pairs observed in at least half of the networks. */
  MAJORITY;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
