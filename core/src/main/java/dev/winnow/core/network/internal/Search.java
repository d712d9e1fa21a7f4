package dev.winnow.core.network.internal;

import dev.winnow.core.internal.SizeRange;
import java.util.Map;

/**
 * What a search for the blocks starts from.
 *
 * @param single the fit with one block
 * @param patient whether to try every size of the range, rather than stop when two more bring no
 *     gain
 */
record Search(
    Workers workers,
    MixtureFitter fitter,
    Fit single,
    Embedding embedding,
    SizeRange range,
    boolean patient,
    int restarts,
    long seed) {
  /**
   * The chosen fit, and for each number of blocks the best criterion and, after a greedy search,
   * ICL.
   */
  record Found(Fit fit, Map<Integer, Double> criteria, Map<Integer, Double> icls) {}
}
