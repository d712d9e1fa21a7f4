package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.options.SizeRange;
import java.util.Map;

/**
 * What a search for the blocks starts from.
 *
 * @param single the fit with one block
 * @param patient whether to try every size of the range, rather than stop when two more bring no
 *     gain
 */
record BlockSearch(
    Workers workers,
    MixtureFitter fitter,
    VariationalFit single,
    Embedding embedding,
    SizeRange range,
    boolean patient,
    int restarts,
    long seed) {
  /**
   * The chosen fit, and for each number of blocks the best criterion and, after a greedy search,
   * ICL.
   */
  record Found(VariationalFit fit, Map<Integer, Double> criteria, Map<Integer, Double> icls) {}
}
