package dev.winnow.core.network;

import dev.winnow.core.Reference;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The reference cases, whose nodes are named by a letter and their number from 1. */
public final class NetworkCases {
  private NetworkCases() {}

  public static int[] nodes(Reference table, String column) {
    return table.text(column).stream()
        .mapToInt(name -> Integer.parseInt(name.substring(1)) - 1)
        .toArray();
  }

  /** A column of a table of pairs as a symmetric matrix, with NaN elsewhere. */
  public static double[][] matrix(Reference table, String column) {
    int[] sources = nodes(table, "source");
    int[] targets = nodes(table, "target");
    double[] values = table.numbers(column);
    int count = Arrays.stream(targets).max().orElseThrow() + 1;
    double[][] matrix = new double[count][count];
    for (double[] row : matrix) Arrays.fill(row, Double.NaN);
    for (int k = 0; k < values.length; k++) {
      matrix[sources[k]][targets[k]] = values[k];
      matrix[targets[k]][sources[k]] = values[k];
    }
    return matrix;
  }

  public static double[][] scores(String name) {
    return matrix(Reference.read("network/" + name + ".csv"), "value");
  }

  public static int[] blocks(String name) {
    return Arrays.stream(Reference.read("network/" + name + "_blocks.csv").counts("block"))
        .mapToInt(block -> (int) block - 1)
        .toArray();
  }

  /** How many of the true edges in a file were found. */
  public static long trueDiscoveries(String file, BiPredicate<Integer, Integer> found) {
    Reference edges = Reference.read(file);
    int[] sources = nodes(edges, "source");
    int[] targets = nodes(edges, "target");
    return IntStream.range(0, sources.length)
        .filter(k -> found.test(sources[k], targets[k]))
        .count();
  }
}
