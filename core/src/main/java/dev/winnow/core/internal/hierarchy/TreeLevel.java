package dev.winnow.core.internal.hierarchy;

/** The nodes of one level of a {@link GroupTree}: groups, or at the bottom the tests. */
final class TreeLevel {
  final double[] keys;

  /** Each node's group in the level above; at the top, its family. */
  final int[] parents;

  /** The member with the smallest p-value below each node, and how many there are. */
  final int[] best;

  final int[] tests;

  /** BH's values among siblings. */
  double[] amongSiblings = new double[0];

  /** How many children each group has, those that the input lacks included. */
  final long[] children;

  TreeLevel(double[] keys, int[] parents, boolean groups) {
    this.keys = keys;
    this.parents = parents;
    best = new int[groups ? keys.length : 0];
    tests = new int[best.length];
    children = new long[best.length];
  }

  int size() {
    return keys.length;
  }
}
