package dev.winnow.core.internal.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Where a function of one variable is greatest, and its value there. */
public record Peak(double at, double value) {
  private static final double GOLDEN = (3 - Math.sqrt(5)) / 2;
  private static final int REFINEMENTS = 12;

  /**
   * Takes the best of some ascending points, and refines it between its neighbours by golden
   * sections.
   */
  public static Peak of(DoubleUnaryOperator function, double[] grid) {
    double[] values = Arrays.stream(grid).map(function).toArray();
    int top = 0;
    for (int i = 1; i < grid.length; i++) {
      if (values[i] > values[top]) top = i;
    }
    Peak best = new Peak(grid[top], values[top]);
    double low = grid[Math.max(0, top - 1)];
    double high = grid[Math.min(grid.length - 1, top + 1)];
    for (int step = 0; step < REFINEMENTS; step++) {
      double far = high - best.at > best.at - low ? high : low;
      double x = best.at + GOLDEN * (far - best.at);
      Peak tried = new Peak(x, function.applyAsDouble(x));
      double worse = tried.value > best.value ? best.at : x;
      if (tried.value > best.value) best = tried;
      if (worse < best.at) low = worse;
      else high = worse;
    }
    return best;
  }
}
