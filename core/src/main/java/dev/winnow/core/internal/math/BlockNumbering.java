package dev.winnow.core.internal.math;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Numbers blocks from the largest. */
public final class BlockNumbering {
  private BlockNumbering() {}

  /** The labels below {@code count}, by falling size and then by first appearance. */
  public static int[] bySize(int[] labels, int count) {
    int[] sizes = new int[count];
    for (int label : labels) sizes[label]++;
    int[] order =
        IntStream.concat(Arrays.stream(labels), IntStream.range(0, count)).distinct().toArray();
    IntArrays.mergeSort(order, (a, b) -> sizes[b] - sizes[a]);
    return order;
  }

  /** Each label's place in an order. */
  public static int[] renumber(int[] labels, int[] order) {
    int[] numbers = new int[order.length];
    for (int q = 0; q < order.length; q++) numbers[order[q]] = q;
    return Arrays.stream(labels).map(label -> numbers[label]).toArray();
  }

  /** The labels, renumbered from the largest block. */
  public static int[] fromLargest(int[] labels, int count) {
    return renumber(labels, bySize(labels, count));
  }
}
