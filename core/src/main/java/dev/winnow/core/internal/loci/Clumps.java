package dev.winnow.core.internal.loci;

import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Candidates in clumps about their leads. It takes all the candidates of any trait's chromosome
 * that it has one of.
 */
public final class Clumps implements Serializable {
  /** The values of a candidate. A lead has three more. */
  static final int KEY = 0;

  static final int TRAIT = 1;
  static final int CHROMOSOME = 2;
  static final int POSITION = 3;
  public static final int CANDIDATE_WIDTH = 4;
  static final int START = 4;
  static final int END = 5;
  static final int VARIANTS = 6;
  static final int LEAD_WIDTH = 7;

  /** The values of a member of a locus. */
  public static final int LOCUS = 0;

  public static final int LEADS = 1;
  public static final int MEMBER_WIDTH = 2;

  private final RowValues candidates;

  /** The index of each candidate's lead. */
  private final int[] leads;

  /** Takes the candidates in the order of their rows. */
  public Clumps(RowValues candidates, LociOptions options) {
    this.candidates = candidates;
    leads = new int[candidates.size()];
    int[] order =
        options.chain
            ? candidates.orderBy(TRAIT, CHROMOSOME, POSITION)
            : candidates.orderBy(TRAIT, CHROMOSOME, KEY, POSITION);
    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && areTogether(candidates, order[from], order[to])) to++;
      int[] own = Arrays.copyOfRange(order, from, to);
      if (options.chain) chain(own, options.distance);
      else clump(own, options.distance);
    }
  }

  /** Whether two candidates or leads are of one trait and chromosome. */
  static boolean areTogether(RowValues values, int one, int other) {
    return values.column(TRAIT)[one] == values.column(TRAIT)[other]
        && values.column(CHROMOSOME)[one] == values.column(CHROMOSOME)[other];
  }

  /** The part, among so many, that a candidate must be clumped in. */
  public static int partOf(RowValues candidates, int index, int parts) {
    return Math.floorMod(
        31 * (long) candidates.column(TRAIT)[index] + (long) candidates.column(CHROMOSOME)[index],
        parts);
  }

  /**
   * From the strongest down, each joins the stronger of the two leads beside it that are in reach,
   * or else leads.
   */
  private void clump(int[] byStrength, long distance) {
    TreeMap<Double, Integer> ranks = new TreeMap<>();
    for (int rank = 0; rank < byStrength.length; rank++) {
      double position = candidates.column(POSITION)[byStrength[rank]];
      int best = rank;
      for (Map.Entry<Double, Integer> lead :
          Arrays.asList(ranks.floorEntry(position), ranks.higherEntry(position))) {
        if (lead != null && Math.abs(lead.getKey() - position) < distance)
          best = Math.min(best, lead.getValue());
      }
      if (best == rank) ranks.put(position, rank);
      leads[byStrength[rank]] = byStrength[best];
    }
  }

  private void chain(int[] byPosition, long distance) {
    double[] keys = candidates.column(KEY);
    double[] positions = candidates.column(POSITION);
    for (int from = 0, to = 1; from < byPosition.length; from = to++) {
      int lead = byPosition[from];
      for (;
          to < byPosition.length
              && positions[byPosition[to]] - positions[byPosition[to - 1]] <= distance;
          to++) {
        if (keys[byPosition[to]] < keys[lead]) lead = byPosition[to];
      }
      for (int k = from; k < to; k++) leads[byPosition[k]] = lead;
    }
  }

  public long countLeads() {
    return IntStream.range(0, leads.length).filter(i -> leads[i] == i).count();
  }

  /** Each lead, with the extent and the size of its clump. */
  public RowValues leads() {
    double[] positions = candidates.column(POSITION);
    double[] starts = positions.clone();
    double[] ends = positions.clone();
    double[] sizes = new double[leads.length];
    for (int i = 0; i < leads.length; i++) {
      starts[leads[i]] = Math.min(starts[leads[i]], positions[i]);
      ends[leads[i]] = Math.max(ends[leads[i]], positions[i]);
      sizes[leads[i]]++;
    }
    return new RowValues(
            candidates.rows,
            candidates.column(KEY),
            candidates.column(TRAIT),
            candidates.column(CHROMOSOME),
            positions,
            starts,
            ends,
            sizes)
        .select(IntStream.range(0, leads.length).filter(i -> leads[i] == i).toArray());
  }

  /** The members of the loci, each with the number of its locus, and with 1 if it leads. */
  public RowValues members(LocusList loci) {
    RowValuesBuilder members = new RowValuesBuilder(MEMBER_WIDTH);
    for (int i = 0; i < leads.length; i++) {
      int locus = loci.ledBy(candidates.rows[leads[i]]);
      if (locus >= 0) members.add(candidates.rows[i], locus + 1, leads[i] == i ? 1 : 0);
    }
    return members.build();
  }
}
