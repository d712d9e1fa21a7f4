package dev.winnow.core.internal.compare;

import static dev.winnow.core.internal.compare.Finding.NEW;
import static dev.winnow.core.internal.compare.Finding.OLD;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Matches the loci of two runs by the distance between their leads. */
public final class LeadMatch {
  private static final Comparator<Finding> STRONGEST =
      Comparator.<Finding>comparingDouble(lead -> lead.p[lead.side()])
          .thenComparingLong(lead -> lead.row);

  /**
   * One run's leads on one trait's chromosome, and its tests at the places of any leads, both by
   * position.
   */
  private record Places(TreeMap<Double, Finding> leads, Map<Double, Finding> tests) {
    Places() {
      this(new TreeMap<>(), new HashMap<>());
    }

    /** The strongest lead that is less than so far away; null if there is none. */
    @Nullable Finding near(double position, long distance) {
      return leads.subMap(position - distance, false, position + distance, false).values().stream()
          .min(STRONGEST)
          .orElse(null);
    }
  }

  private LeadMatch() {}

  /**
   * One finding for each new locus, and for each old one that has no new lead near it.
   *
   * @param rows leads as rejected and variants as tested, with their trait and chromosome as the
   *     key; all of any key that is among them
   */
  public static List<Finding> of(List<Finding> rows, long distance, MatchTally tally) {
    Map<String, Places[]> byKey = new HashMap<>();
    for (Finding row : rows) {
      Places own =
          byKey
              .computeIfAbsent(row.key, key -> new Places[] {new Places(), new Places()})[
              row.side()];
      (row.isRejected(row.side()) ? own.leads : own.tests)
          .merge(row.position, row, BinaryOperator.minBy(STRONGEST));
    }
    List<Finding> found = new ArrayList<>();
    for (Places[] both : byKey.values()) {
      List<Finding> lost = new ArrayList<>();
      for (Finding lead : both[OLD].leads.values()) {
        tally.oldFindings++;
        if (both[NEW].tests.containsKey(lead.position)) tally.stillThere++;
        if (both[NEW].near(lead.position, distance) == null) lost.add(lead);
      }
      for (Finding lead : both[NEW].leads.values())
        found.add(beside(lead, both[OLD].near(lead.position, distance), both[OLD], OLD));
      for (Finding lead : lost) found.add(beside(lead, null, both[NEW], NEW));
    }
    return found;
  }

  /** Without a locus in the other run, a lead gets the p-value that its place has there. */
  private static Finding beside(Finding lead, @Nullable Finding match, Places other, int side) {
    Finding known = match != null ? match : other.tests.get(lead.position);
    if (known != null) lead.take(known, side);
    if (match == null) lead.standing[side] = Finding.Standing.TESTED;
    return lead;
  }
}
