package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.options.Checks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The rows of consecutive nodes in the matrix of scores. NaN is an unobserved pair, as is the
 * diagonal.
 */
public final class Strip implements Serializable {
  /** Takes an observed pair. */
  @FunctionalInterface
  public interface PairVisitor {
    void visit(int source, int target, double value);
  }

  public final int first;

  /** Each node's scores to all nodes; for a directed graph, also those from all nodes. */
  final double[][][] sides;

  /** The ends of the first pair that was given two values, then both values; or else empty. */
  private final double[] conflict;

  /** Collects values in any order. */
  public static final class StripBuilder {
    private static final double RELATIVE_ROUNDING = 1e-4;

    private final int first;
    private final double[][][] sides;
    private final double rounding;
    private double[] conflict = new double[0];

    public StripBuilder(int first, int rows, int nodes, boolean directed, double rounding) {
      this.rounding = rounding;
      this.first = first;
      sides = new double[directed ? 2 : 1][rows][nodes];
      for (double[][] side : sides) {
        for (double[] row : side) Arrays.fill(row, Double.NaN);
      }
    }

    /** Keeps what concerns this strip's nodes. */
    public void add(int source, int target, double value) {
      if (source == target || Double.isNaN(value)) return;
      put(sides[0], source, target, value + 0.0);
      put(sides[sides.length - 1], target, source, value + 0.0);
    }

    private void put(double[][] side, int node, int other, double value) {
      if (node < first || node >= first + side.length) return;
      double earlier = side[node - first][other];
      side[node - first][other] = earlier > value ? earlier : value;
      // The two triangles of a computed matrix may differ by rounding.
      if (Math.abs(earlier - value)
              > RELATIVE_ROUNDING * Math.max(Math.abs(earlier), Math.abs(value)) + rounding
          && side == sides[0]) {
        double[] found = {node, other, Math.min(earlier, value), Math.max(earlier, value)};
        if (conflict.length == 0 || Arrays.compare(found, conflict) < 0) conflict = found;
      }
    }

    public Strip build() {
      return new Strip(first, sides, conflict);
    }
  }

  private Strip(int first, double[][][] sides, double[] conflict) {
    this.first = first;
    this.sides = sides;
    this.conflict = conflict;
  }

  /** Rows of a symmetric matrix. */
  public static Strip of(int first, double[][] rows) {
    return new Strip(first, new double[][][] {rows}, new double[0]);
  }

  /** Consecutive strips as one. */
  public static Strip join(List<Strip> strips) {
    double[][][] sides = new double[strips.get(0).sides.length][][];
    Arrays.setAll(
        sides,
        side -> strips.stream().flatMap(s -> Stream.of(s.sides[side])).toArray(double[][]::new));
    return new Strip(strips.get(0).first, sides, new double[0]);
  }

  public int rows() {
    return sides[0].length;
  }

  public int nodes() {
    return sides[0][0].length;
  }

  boolean isDirected() {
    return sides.length == 2;
  }

  public double at(int source, int target) {
    return sides[0][source - first][target];
  }

  public Strip map(DoubleUnaryOperator change) {
    DoubleUnaryOperator ifObserved = x -> Double.isNaN(x) ? x : change.applyAsDouble(x);
    double[][][] changed = new double[sides.length][rows()][];
    for (int side = 0; side < sides.length; side++) {
      for (int i = 0; i < rows(); i++)
        changed[side][i] = Arrays.stream(sides[side][i]).map(ifObserved).toArray();
    }
    return new Strip(first, changed, conflict);
  }

  /** Visits the observed pairs that start at a node. Over all nodes, each is visited once. */
  public void pairsOf(int node, PairVisitor visitor) {
    double[] row = sides[0][node - first];
    for (int j = isDirected() ? 0 : node + 1; j < row.length; j++) {
      if (!Double.isNaN(row[j])) visitor.visit(node, j, row[j]);
    }
  }

  public void pairs(PairVisitor visitor) {
    for (int node = first; node < first + rows(); node++) pairsOf(node, visitor);
  }

  /** A strip without rows that knows only this one's conflict. */
  public Strip conflictOnly() {
    return new Strip(first, new double[sides.length][0][], conflict);
  }

  public void requireNoConflict(IntFunction<String> names) {
    if (conflict.length == 0) return;
    String source = names.apply((int) conflict[0]);
    String target = names.apply((int) conflict[1]);
    String ifUndirected =
        conflict[2] * conflict[3] == 0
            ? ": if 0 stands for no value, write NA"
            : " and leave the other empty, or pass --directed if they are the pair's two"
                + " directions";
    throw Checks.invalid(
        "The pair %s, %s has two values, %s and %s. Keep one%s.",
        source, target, conflict[2], conflict[3], isDirected() ? "" : ifUndirected);
  }
}
