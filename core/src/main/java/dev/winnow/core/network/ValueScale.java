package dev.winnow.core.network;

import dev.winnow.core.internal.text.Wording;

/** What the values of pairs are. */
public enum ValueScale {
  /** Scores, centred on 0 where there is no edge. */
  Z,
  /** P-values. Only small ones can be edges. */
  P,
  /** Pearson correlations, of a stated number of samples. */
  CORRELATION;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
