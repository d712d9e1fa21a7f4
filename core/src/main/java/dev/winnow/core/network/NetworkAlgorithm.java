package dev.winnow.core.network;

import dev.winnow.core.internal.text.Wording;

/** A way to fit the noisy stochastic block model. */
public enum NetworkAlgorithm {
  /** Variational EM (Rebafka, Roquain and Villers 2019), for graphs of any size. */
  VEM,
  /** Greedy search on the exact ICL (Kilian, Rebafka and Villers 2024), for up to 2,000 nodes. */
  GREEDY;

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
