package dev.winnow.spark.internal.graph;

import java.io.Serializable;

/** Consecutive rows of a table of pairs that have a value. */
public final class PairBlock implements Serializable {
  public final int[] sources;
  public final int[] targets;

  /** Empty unless there are several networks. */
  public final int[] networks;

  public final double[] values;

  /** Room for so many pairs of one network. */
  public PairBlock(int size) {
    this(new int[size], new int[size], new int[0], new double[size]);
  }

  PairBlock(int[] sources, int[] targets, int[] networks, double[] values) {
    this.sources = sources;
    this.targets = targets;
    this.networks = networks;
    this.values = values;
  }
}
