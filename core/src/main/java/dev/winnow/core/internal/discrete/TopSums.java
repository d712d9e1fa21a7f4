package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.pvalue.KeySort;
import org.apache.commons.numbers.core.Sum;

/** Sums the n largest of a multiset of values known in advance, by a Fenwick tree over ranks. */
final class TopSums {
  private static final int NODE = 3;

  /** The values from the largest down, starting at index 1. */
  private final double[] ranked;

  private final int[] rankOf;

  /** For each node: a count, a sum, and the sum's rounding error. */
  private final double[] tree;

  TopSums(double[] values) {
    int[] order = KeySort.order(values);
    ranked = new double[values.length + 1];
    rankOf = new int[values.length];
    for (int i = 0; i < order.length; i++) {
      rankOf[order[i]] = order.length - i;
      ranked[order.length - i] = values[order[i]];
    }
    tree = new double[NODE * ranked.length];
  }

  /** Adds copies of a value, or removes them if the count is negative. */
  void add(int index, long count) {
    double value = ranked[rankOf[index]];
    double product = value * count;
    double error = Math.fma(value, (double) count, -product);
    for (int rank = rankOf[index]; rank < ranked.length; rank += rank & -rank) {
      int node = NODE * rank;
      double sum = tree[node + 1] + product;
      double part = sum - tree[node + 1];
      tree[node] += count;
      tree[node + 2] += (tree[node + 1] - (sum - part)) + (product - part) + error;
      tree[node + 1] = sum;
    }
  }

  double sum(long n) {
    Sum sum = Sum.create();
    double left = (double) n;
    int rank = 0;
    for (int step = Integer.highestOneBit(ranked.length); step > 0; step >>= 1) {
      if (rank + step >= ranked.length || tree[NODE * (rank + step)] > left) continue;
      rank += step;
      left -= tree[NODE * rank];
      sum.add(tree[NODE * rank + 1]).add(tree[NODE * rank + 2]);
    }
    if (rank + 1 < ranked.length) sum.addProduct(left, ranked[rank + 1]);
    return Math.max(0, sum.getAsDouble());
  }
}
