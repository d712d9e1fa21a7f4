package dev.winnow.core.posthoc;

import dev.winnow.core.internal.text.Wording;

/** A way to bound the false positives in every selection at once. */
public enum PosthocBound {
  /**
   * All-resolutions inference: closed testing with Simes tests (Goeman, Meijer, Krebs and Solari
   * 2019). Needs independence or positive dependence.
   */
  ARI,
  /** The single-step Simes bound (Durand 2018, 4.2.4), never tighter than {@link #ARI}. */
  SIMES,
  /** Counts the p-values above α/m. Holds under any dependence. */
  BONFERRONI,
  /**
   * Estimates the nulls of each region by the DKW inequality. Needs independence within regions.
   */
  DKW,
  /**
   * Runs Holm's procedure in each region. Holds under any dependence, and rejects single tests too.
   */
  HOLM,
  /** The smaller of {@link #SIMES} at (1 − γ)α and {@link #DKW} at γα. */
  HYBRID,
  /** Closed testing with Fisher's combination, for up to 50,000 independent tests. */
  FISHER;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
