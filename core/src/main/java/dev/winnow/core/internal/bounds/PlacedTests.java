package dev.winnow.core.internal.bounds;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Consecutive rows, each with its key and its home in a {@link RegionSet}. A row without a test has
 * the key NaN.
 *
 * @param id tells this stretch of rows from the others
 */
public record PlacedTests(long id, double[] keys, int[] homes) {
  /** Takes a test's key and home, and one selection that it is in. */
  @FunctionalInterface
  public interface MemberVisitor {
    void visit(int selection, double key, int home);
  }

  /** Asks {@code homeOf} only about the rows that have a test. */
  public static PlacedTests of(long id, double[] keys, IntUnaryOperator homeOf) {
    int[] homes = new int[keys.length];
    Arrays.setAll(homes, row -> Double.isNaN(keys[row]) ? -1 : homeOf.applyAsInt(row));
    return new PlacedTests(id, keys, homes);
  }

  /** Lists every test as a member of selection 0. */
  public void listAll(MemberVisitor visitor) {
    for (int row = 0; row < keys.length; row++) {
      if (!Double.isNaN(keys[row])) visitor.visit(0, keys[row], homes[row]);
    }
  }

  /** Lists each test up to a cutoff as a member of every region that holds it. */
  public void listRegions(RegionSet regions, double cutoff, MemberVisitor visitor) {
    for (int row = 0; row < keys.length; row++) {
      double key = keys[row];
      if (key <= cutoff) regions.forEachAt(homes[row], region -> visitor.visit(region, key, -1));
    }
  }

  /** A number for each row, from its home. */
  public double[] tags(IntUnaryOperator ofHome) {
    return Arrays.stream(homes).map(ofHome).asDoubleStream().toArray();
  }
}
