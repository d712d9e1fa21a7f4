package dev.winnow.core.internal.compare;

import dev.winnow.core.compare.Change;
import java.util.List;

/**
 * A test, locus, group or edge, with what one run or both say of it. The arrays have the old run's
 * value, and then the new one's.
 */
public final class Finding {
  public static final int OLD = 0;
  public static final int NEW = 1;

  /** Joins the cells of a key. */
  public static final String SEPARATOR = "\0";

  /** What a run did with it. */
  public enum Standing {
    ABSENT,
    TESTED,
    REJECTED
  }

  /**
   * What it is matched by, in a spelling that both runs share. Any alleles are its last two cells.
   * Empty if its row has no key.
   */
  public String key = "";

  /** The key's cells as a run that rejected it writes them. */
  public String shown = "";

  /** Two cells, or empty if they are unknown. */
  public String alleles = "";

  /** In one spelling; empty if it is unknown. */
  public String chromosome = "";

  public double position = Double.NaN;

  /** Of the key, and the same if its alleles are swapped. */
  public long hash;

  /** Its row among those of the new run followed by those of the old. */
  public long row;

  public final Standing[] standing = {Standing.ABSENT, Standing.ABSENT};

  /** As keys of p-values; NaN if there is none. */
  public final double[] p = {Double.NaN, Double.NaN};

  public final double[] adjusted = {Double.NaN, Double.NaN};

  /** The run that it is from, before it has been matched. */
  int side() {
    return standing[OLD] == Standing.ABSENT ? NEW : OLD;
  }

  public boolean isRejected(int side) {
    return standing[side] == Standing.REJECTED;
  }

  /** Takes what another says for one run. */
  void take(Finding other, int side) {
    standing[side] = other.standing[side];
    p[side] = other.p[side];
    adjusted[side] = other.adjusted[side];
  }

  /** Of one that either run rejected. */
  public Change change() {
    if (isRejected(OLD))
      return isRejected(NEW)
          ? Change.KEPT
          : standing[NEW] == Standing.TESTED ? Change.LOST : Change.REMOVED;
    return standing[OLD] == Standing.TESTED ? Change.GAINED : Change.ADDED;
  }

  public static List<String> cells(String joined) {
    return List.of(joined.split(SEPARATOR, -1));
  }
}
