package dev.winnow.core.internal.loci;

import static dev.winnow.core.internal.loci.Clumps.CHROMOSOME;
import static dev.winnow.core.internal.loci.Clumps.END;
import static dev.winnow.core.internal.loci.Clumps.KEY;
import static dev.winnow.core.internal.loci.Clumps.POSITION;
import static dev.winnow.core.internal.loci.Clumps.START;
import static dev.winnow.core.internal.loci.Clumps.TRAIT;
import static dev.winnow.core.internal.loci.Clumps.VARIANTS;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.RowValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The loci that are reported, numbered from 0 with the strongest first. */
public final class LocusList implements Serializable {
  private final RowValues leads;

  /** As keys; NaN under a fixed threshold. */
  private final double[] adjusted;

  /** The leads' rows in ascending order, and the locus of each. */
  private final long[] rows;

  private final int[] loci;

  LocusList(RowValues leads, double[] adjusted) {
    this.leads = leads;
    this.adjusted = adjusted;
    loci = KeySort.order(Arrays.stream(leads.rows).asDoubleStream().toArray());
    rows = Arrays.stream(loci).mapToLong(locus -> leads.rows[locus]).toArray();
  }

  public int size() {
    return leads.size();
  }

  /** The locus that a row leads; −1 if it leads none. */
  int ledBy(long row) {
    int found = Arrays.binarySearch(rows, row);
    return found < 0 ? -1 : loci[found];
  }

  /** The leads' rows, each with its locus. */
  public RowValues numbered() {
    return new RowValues(rows, Arrays.stream(loci).asDoubleStream().toArray());
  }

  public long row(int locus) {
    return leads.rows[locus];
  }

  public double key(int locus) {
    return leads.column(KEY)[locus];
  }

  public double adjusted(int locus) {
    return adjusted[locus];
  }

  public double position(int locus) {
    return leads.column(POSITION)[locus];
  }

  boolean hasZeroPlace(int locus) {
    return start(locus) == 0 || leads.column(CHROMOSOME)[locus] == 0;
  }

  public long start(int locus) {
    return (long) leads.column(START)[locus];
  }

  public long end(int locus) {
    return (long) leads.column(END)[locus];
  }

  public long variants(int locus) {
    return (long) leads.column(VARIANTS)[locus];
  }

  /** The variants in all loci. */
  public long variants() {
    return (long) Vectors.sum(leads.column(VARIANTS));
  }

  /** The number of loci of each of so many traits. */
  public long[] byTrait(int traits) {
    long[] counts = new long[Math.max(1, traits)];
    for (double trait : leads.column(TRAIT)) counts[(int) trait]++;
    return counts;
  }

  /** How many leads have an earlier one of their trait less than so far before them. */
  long countWithin(double distance) {
    int[] order = leads.orderBy(TRAIT, CHROMOSOME, POSITION);
    return IntStream.range(1, order.length)
        .filter(
            k ->
                Clumps.areTogether(leads, order[k - 1], order[k])
                    && position(order[k]) - position(order[k - 1]) < distance)
        .count();
  }
}
