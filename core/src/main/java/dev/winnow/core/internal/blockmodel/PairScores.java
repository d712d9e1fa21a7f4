package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import java.util.List;

/**
 * A matrix of scores, as strips that lie in memory or on executors.
 *
 * @param stages is told of each iteration
 */
public record PairScores(int nodes, Partitioned<Strip> strips, Stages stages) {
  /** A matrix in memory, whose iterations are too quick to report. */
  public static PairScores of(Strip whole) {
    return new PairScores(whole.rows(), Partitioned.of(List.of(whole)), Stages.UNSEEN);
  }

  /** All strips as one, in this process. */
  Strip whole() {
    return Strip.join(strips.map(strip -> strip));
  }
}
