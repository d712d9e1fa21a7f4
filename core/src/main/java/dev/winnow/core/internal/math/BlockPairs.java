package dev.winnow.core.internal.math;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Numbers a model's cells: its pairs of blocks, which are ordered if the graph is directed. */
public final class BlockPairs implements Serializable {
  public final int blocks;
  public final boolean directed;

  public BlockPairs(int blocks, boolean directed) {
    this.blocks = blocks;
    this.directed = directed;
  }

  /** The unordered pairs among so many nodes. */
  public static long among(long nodes) {
    return nodes * (nodes - 1) / 2;
  }

  public int count() {
    return directed ? blocks * blocks : blocks * (blocks + 1) / 2;
  }

  public int of(int from, int to) {
    if (directed) return from * blocks + to;
    int high = Math.max(from, to);
    return high * (high + 1) / 2 + Math.min(from, to);
  }

  /** The cell of a score on one side of a node's row. */
  public int of(int side, int own, int other) {
    return side == 0 ? of(own, other) : of(other, own);
  }

  /** For each cell, the one that takes its pairs if a block is merged into another. */
  public int[] afterMerging(int gone, int kept) {
    int[] targets = new int[count()];
    for (int q = 0; q < blocks; q++) {
      for (int l = 0; l < blocks; l++)
        targets[of(q, l)] = of(q == gone ? kept : q, l == gone ? kept : l);
    }
    return targets;
  }

  /** Makes an item for each pair of blocks, ordered by the first block and then the second. */
  public <T> List<T> list(BiFunction<Integer, Integer, T> make) {
    List<T> all = new ArrayList<>();
    for (int from = 0; from < blocks; from++) {
      for (int to = directed ? 0 : from; to < blocks; to++) all.add(make.apply(from, to));
    }
    return all;
  }
}
