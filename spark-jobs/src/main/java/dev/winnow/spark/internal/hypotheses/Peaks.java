package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.spark.internal.table.NaturalOrder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The strongest tests that lie far apart, so that one peak does not fill a table. It keeps the best
 * of each stretch of the genome, which no order of the rows changes.
 */
public final class Peaks implements Serializable {
  static final int APART = 500_000;
  private static final int KEPT = 200;
  private static final int LISTED = 20;

  /** A test, with the cells that a report shows. The first names it. */
  public static final class Summit implements Serializable {
    final String chromosome;
    final double position;
    final double key;
    final int row;
    final String[] cells;

    public Summit(String chromosome, double position, double key, int row, String... cells) {
      this.chromosome = chromosome;
      this.position = position;
      this.key = key;
      this.row = row;
      this.cells = cells;
    }
  }

  private static final Comparator<Summit> STRONGEST =
      Comparator.<Summit>comparingDouble(one -> one.key)
          .thenComparing(one -> one.chromosome, NaturalOrder::compare)
          .thenComparingDouble(one -> one.position);

  private final HashMap<Long, Summit> byStretch = new HashMap<>();

  void add(String chromosome, double position, double key, int row, Supplier<String[]> cells) {
    if (Double.isNaN(position)) return;
    long stretch = RandomStreams.hash(chromosome.hashCode(), (long) (position / APART));
    Summit best = byStretch.get(stretch);
    if (best == null || key < best.key || (key == best.key && position < best.position))
      byStretch.put(stretch, new Summit(chromosome, position, key, row, cells.get()));
  }

  Stream<Summit> all() {
    return byStretch.values().stream().sorted(STRONGEST);
  }

  Peaks merge(Stream<Summit> others) {
    others.forEach(one -> add(one.chromosome, one.position, one.key, one.row, () -> one.cells));
    return trimmed();
  }

  Peaks trimmed() {
    if (byStretch.size() > KEPT)
      byStretch.values().retainAll(all().limit(KEPT).collect(Collectors.toSet()));
    return this;
  }

  /** The strongest first, and none near a stronger one. */
  List<Summit> apart() {
    List<Summit> listed = new ArrayList<>();
    for (Summit next : all().toList()) {
      if (listed.size() < LISTED
          && listed.stream()
              .noneMatch(
                  one ->
                      one.chromosome.equals(next.chromosome)
                          && Math.abs(one.position - next.position) < APART)) listed.add(next);
    }
    return listed;
  }
}
