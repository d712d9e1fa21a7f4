package dev.winnow.core.internal.blockmodel;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.options.SizeRange;
import java.util.Map;

/**
 * What a search for the blocks starts from.
 *
 * @param range the numbers of blocks that may be chosen
 * @param options as {@link BlockModelOptions#forFit} resolved them
 */
record BlockSearch(
    PreparedScores scores, Embedding embedding, SizeRange range, BlockModelOptions<?> options) {
  /** The chosen fit, and by number of blocks the best criterion and the greedy search's ICL. */
  record Found(VariationalFit fit, Map<Integer, Double> criteria, Map<Integer, Double> icls) {}

  /** Whether to try every size of the range, rather than stop when two more bring no gain. */
  boolean isPatient() {
    return options.blocks != null;
  }

  int restarts() {
    return requireNonNull(options.restarts);
  }
}
