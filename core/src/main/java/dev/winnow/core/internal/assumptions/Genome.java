package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The chromosomes of a table's tests, and their division into stretches of about equal length. */
public final class Genome implements Serializable {
  /** A column with more distinct values is not taken for one of chromosomes. */
  private static final int MAX_CHROMOSOMES = 100_000;

  private static final Pattern NUMBERED = Pattern.compile("(?i)(?:chr)?(\\d{1,8})");

  /** The tests of one chromosome, and the range of their positions. */
  private static final class Extent implements Serializable {
    long tests;
    double first = Double.POSITIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;

    void add(long more, double from, double to) {
      tests += more;
      if (from < first) first = from;
      if (to > last) last = to;
    }

    double length() {
      return Math.max(0, last - first);
    }
  }

  /** Numbers the stretches along the genome. None crosses the end of a chromosome. */
  public static final class GenomeStretches implements Serializable {
    private final double[] codes;
    private final double[] origins;

    /** Each chromosome's first stretch, and then the number of all. */
    private final int[] starts;

    private final double length;

    private GenomeStretches(Map<Double, Extent> extents, double length) {
      this.length = length;
      codes = extents.keySet().stream().mapToDouble(code -> code).toArray();
      origins = extents.values().stream().mapToDouble(extent -> extent.first).toArray();
      starts = new int[codes.length + 1];
      int c = 0;
      for (Extent extent : extents.values()) {
        starts[c + 1] = starts[c] + Math.max(1, (int) Math.round(extent.length() / length));
        c++;
      }
    }

    public int count() {
      return starts[codes.length];
    }

    /** The stretch of a test; without a position, the first of its chromosome. */
    public int of(TestRows rows, int row) {
      int c = SortedIndex.countBelow(codes, rows.chromosomes()[row]);
      int within = (int) ((rows.position(row) - origins[c]) / length);
      return Math.min(starts[c] + within, starts[c + 1] - 1);
    }
  }

  private final TreeMap<Double, Extent> extents = new TreeMap<>();

  /**
   * A chromosome's name as a number, in the usual order: chr2 is 2, and other names come after the
   * numbered ones.
   */
  public static double code(String name) {
    Matcher numbered = NUMBERED.matcher(name);
    if (numbered.matches()) return Integer.parseInt(numbered.group(1));
    String rest = name.replaceFirst("(?i)^chr", "");
    return 0x1p32 * (rest.isEmpty() ? 1 : rest.charAt(0) + 2)
        + Integer.toUnsignedLong(rest.hashCode());
  }

  /** One spelling of a chromosome's name: chr01 and 1.0 are 1, and chrM is MT. X is not 23. */
  public static String canonical(String name) {
    return name.toUpperCase(Locale.ROOT)
        .replaceFirst("^CHR", "")
        .replaceFirst("^0*(\\d+)(\\.0)?$", "$1")
        .replaceFirst("^M$", "MT");
  }

  /** A {@link #code} that all spellings of a chromosome share. */
  public static double canonicalCode(String name) {
    return code(canonical(name));
  }

  /** Takes rows that have chromosomes. Gives null if those are too many to be any. */
  public static @Nullable Genome of(Partitioned<TestRows> parts) {
    Genome genome = parts.reduce(rows -> new Genome().add(rows), Genome::merge);
    return genome.extents.size() > MAX_CHROMOSOMES ? null : genome;
  }

  private Genome add(TestRows rows) {
    double code = Double.NaN;
    Extent extent = new Extent();
    for (int row = 0; row < rows.keys().length; row++) {
      if (Double.isNaN(rows.keys()[row])) continue;
      if (rows.chromosomes()[row] != code) {
        code = rows.chromosomes()[row];
        extent = extents.computeIfAbsent(code, unseen -> new Extent());
      }
      extent.add(1, rows.position(row), rows.position(row));
    }
    return this;
  }

  private Genome merge(Genome other) {
    if (extents.size() > MAX_CHROMOSOMES) return this;
    other.extents.forEach(
        (code, own) ->
            extents
                .computeIfAbsent(code, unseen -> new Extent())
                .add(own.tests, own.first, own.last));
    return this;
  }

  /** The tests of each chromosome. */
  public long[] sizes() {
    return extents.values().stream().mapToLong(extent -> extent.tests).toArray();
  }

  /** Whether positions tell any tests of one chromosome apart. */
  public boolean hasPositions() {
    return extents.values().stream().anyMatch(extent -> extent.length() > 0);
  }

  /** One stretch for each chromosome. */
  public GenomeStretches chromosomes() {
    return new GenomeStretches(extents, Double.POSITIVE_INFINITY);
  }

  /** About so many stretches, and at least one for each chromosome. */
  public GenomeStretches stretches(long wanted) {
    double total = extents.values().stream().mapToDouble(Extent::length).sum();
    return total > 0 ? new GenomeStretches(extents, total / Math.max(1, wanted)) : chromosomes();
  }
}
