package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import java.util.List;

/**
 * A matrix of scores, as strips that lie in memory or on executors.
 *
 * @param stages hears of each iteration
 */
public record PairScores(int nodes, Partitioned<Strip> strips, Stages stages) {
  /** A matrix whose passes are too quick to tell of. */
  public static PairScores of(Strip whole) {
    return new PairScores(whole.rows(), Partitioned.of(List.of(whole)), Stages.UNSEEN);
  }
}
