package dev.winnow.core.internal.discrete;

import dev.winnow.core.discrete.DiscreteTest;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.SortedIndex;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some of a family's tests: their distinct margins, and under each its distinct outcomes, called
 * cells, with their p-values. Supports are kept as far as a budget allows, and built again
 * otherwise.
 */
public final class Catalog implements Serializable {
  /** Most p-values lie above this, and a wide support is far shorter down to here. */
  private static final double SHALLOW_FLOOR = 1e-12;

  private static final int NARROW = 256;
  private static final long KEPT_POINTS = 4_000_000;
  private static final int MAX_MARGINS = 20_000_000;

  private record Margins(double first, double second, double third) {
    @Override
    public int hashCode() {
      long mixed = Double.doubleToLongBits(first) + Long.reverse(Double.doubleToLongBits(second));
      return (int) RandomStreams.hash(mixed, Double.doubleToLongBits(third));
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Margins that
          && first == that.first
          && second == that.second
          && third == that.third;
    }
  }

  /** Counts tables by their margins and outcomes. */
  public static final class CatalogBuilder {
    private final Object2IntOpenHashMap<Margins> places = new Object2IntOpenHashMap<>();
    private final DoubleArrayList margins = new DoubleArrayList();
    private final Long2LongOpenHashMap cells = new Long2LongOpenHashMap();

    public void add(CountTable table) {
      Margins key = new Margins(table.first, table.second, table.third);
      int place = places.getOrDefault(key, -1);
      if (place < 0) {
        place = places.size();
        places.put(key, place);
        margins.addElements(margins.size(), new double[] {key.first, key.second, key.third});
      }
      cells.addTo((long) place << 32 | (long) table.outcome, 1);
    }

    public boolean isEmpty() {
      return places.isEmpty();
    }

    public Catalog build(ExactTest exact) {
      return new Catalog(this, exact);
    }
  }

  /** For each margin, its first cell; then the number of cells. */
  final int[] firstCell;

  /** For each margin, its number of tests and the smallest p-value that it can give. */
  final long[] tests;

  final double[] least;

  /** For each cell, its number of tests. */
  final long[] counts;

  /** The number of support points, if every support is known whole; else −1. */
  final long points;

  private final double[] margins;
  private final int[] outcomes;
  private final double[] keys;
  private final double[] keysBelow;
  private final double[][] kept;
  private final double[] keptFloors;
  private transient @Nullable Object2IntOpenHashMap<Margins> places;

  private Catalog(CatalogBuilder builder, ExactTest exact) {
    places = builder.places;
    margins = builder.margins.toDoubleArray();
    int size = margins.length / 3;
    long[] cells = builder.cells.keySet().toLongArray();
    Arrays.sort(cells);
    firstCell = new int[size + 1];
    tests = new long[size];
    outcomes = new int[cells.length];
    counts = new long[cells.length];
    for (int cell = 0; cell < cells.length; cell++) {
      int margin = (int) (cells[cell] >>> 32);
      outcomes[cell] = (int) cells[cell];
      counts[cell] = builder.cells.get(cells[cell]);
      tests[margin] += counts[cell];
      firstCell[margin + 1] = cell + 1;
    }
    keys = new double[cells.length];
    keysBelow = new double[cells.length];
    least = new double[size];
    kept = new double[size][];
    keptFloors = new double[size];
    long total = 0;
    boolean whole = true;
    for (int margin = 0; margin < size; margin++) {
      double[] support =
          exact.test() == DiscreteTest.CUSTOM ? testCustom(margin, exact) : test(margin, exact);
      least[margin] = support[0];
      total += support.length;
      whole &= keptFloors[margin] <= Tails.FLOOR;
      if (total <= KEPT_POINTS) kept[margin] = support;
    }
    points = whole ? total : -1;
  }

  static void requireFewMargins(long margins) {
    Checks.require(
        margins <= MAX_MARGINS,
        "A family has %,d distinct margins, over the limit of 20,000,000. Divide it with --by, or"
            + " use --method bh.",
        margins);
  }

  private double[] testCustom(int margin, ExactTest exact) {
    double[] support = exact.custom().get((int) margins[3 * margin]);
    for (int cell = firstCell[margin]; cell < firstCell[margin + 1]; cell++)
      setPValue(cell, support, outcomes[cell]);
    return support;
  }

  private double[] test(int margin, ExactTest exact) {
    CountDistribution law = law(margin, exact);
    keptFloors[margin] =
        Math.min(law.high() - law.low(), 8 * law.mode()) < NARROW ? Tails.FLOOR : SHALLOW_FLOOR;
    Tails tails = new Tails(law, exact.alternative(), keptFloors[margin]);
    int first = outcomes[firstCell[margin]];
    int last = outcomes[firstCell[margin + 1] - 1];
    double lowest = Math.min(tails.pValue(first), tails.pValue(last));
    if (lowest < keptFloors[margin] && keptFloors[margin] > Tails.FLOOR) {
      keptFloors[margin] = Tails.FLOOR;
      tails = new Tails(law, exact.alternative(), Tails.FLOOR);
    }
    for (int cell = firstCell[margin]; cell < firstCell[margin + 1]; cell++) {
      double p = tails.pValue(outcomes[cell]);
      if (p >= Tails.FLOOR) {
        setPValue(cell, tails.support, SortedIndex.countBelow(tails.support, p));
      } else {
        double[] far = Tails.far(law, exact.alternative(), outcomes[cell]);
        keys[cell] = far[0];
        keysBelow[cell] = far[1];
      }
    }
    return tails.support;
  }

  private void setPValue(int cell, double[] support, int place) {
    keys[cell] = PKey.of(support[place]);
    keysBelow[cell] = place == 0 ? PKey.ZERO : PKey.of(support[place - 1]);
  }

  private CountDistribution law(int margin, ExactTest exact) {
    return exact.law(margins[3 * margin], margins[3 * margin + 1], margins[3 * margin + 2]);
  }

  /**
   * A margin's {@link CountDistribution#sensitivity}. For a custom test it is that of a binomial
   * one with the same least p-value.
   */
  double sensitivity(int margin, ExactTest exact) {
    if (exact.test() != DiscreteTest.CUSTOM) return law(margin, exact).sensitivity();
    return -Math.log(Math.max(least[margin], Tails.FLOOR)) / Math.log(2) / 4;
  }

  int size() {
    return tests.length;
  }

  /** A margin's ordinary p-values, ascending, and exact from the last one under the floor. */
  double[] support(int margin, ExactTest exact, double floor) {
    double needed = Math.max(floor, Tails.FLOOR);
    if (kept[margin] != null && keptFloors[margin] <= needed) return kept[margin];
    if (exact.test() == DiscreteTest.CUSTOM) return exact.custom().get((int) margins[3 * margin]);
    return new Tails(law(margin, exact), exact.alternative(), needed).support;
  }

  /** The place of a table's margins; −1 if they were never added. */
  public int margin(CountTable table) {
    return places().getOrDefault(new Margins(table.first, table.second, table.third), -1);
  }

  private synchronized Object2IntOpenHashMap<Margins> places() {
    if (places == null) {
      places = new Object2IntOpenHashMap<>(size());
      for (int m = 0; m < size(); m++)
        places.put(new Margins(margins[3 * m], margins[3 * m + 1], margins[3 * m + 2]), m);
    }
    return places;
  }

  /** The cell of an outcome; negative if it was never added. */
  public int cell(int margin, CountTable table) {
    if (margin < 0) return -1;
    int outcome = (int) table.outcome;
    return Arrays.binarySearch(outcomes, firstCell[margin], firstCell[margin + 1], outcome);
  }

  /** The key of a cell's ordinary p-value or mid-p value. */
  public double key(int cell, boolean mid) {
    if (!mid) return keys[cell];
    double below = keysBelow[cell];
    return below > 0 ? (keys[cell] + below) / 2 : between(below, keys[cell], 0.5);
  }

  /** The key of the point of the support just below a cell's p-value. */
  double keyBelow(int cell) {
    return keysBelow[cell];
  }

  /** The key that lies a share of the way from one key up to another. */
  static double between(double below, double key, double share) {
    if (key == PKey.ZERO) return key;
    double ratio = PKey.ratio(below, key);
    return PKey.times(key, ratio + share * (1 - ratio));
  }
}
