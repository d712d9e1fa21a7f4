package dev.winnow.core.internal.compare;

import static dev.winnow.core.internal.compare.Finding.NEW;
import static dev.winnow.core.internal.compare.Finding.OLD;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Joins the rows of two runs by their keys. */
public final class KeyMatch {
  private KeyMatch() {}

  /**
   * One finding for each key that either run rejected. The rows are changed.
   *
   * @param rows those of both runs, which must include all with the same hash as any of them
   * @param byAlleles whether the alleles are part of the key
   */
  public static List<Finding> of(List<Finding> rows, boolean byAlleles, MatchTally tally) {
    Map<String, Finding[]> byKey = new HashMap<>();
    List<Finding> repeats = new ArrayList<>();
    for (Finding row : rows) {
      int side = row.side();
      if (row.key.isEmpty()) {
        if (row.isRejected(side)) tally.keyless++;
        continue;
      }
      Finding[] both = byKey.computeIfAbsent(row.key, key -> new Finding[2]);
      if (both[side] != null) repeats.add(row);
      if (both[side] == null || row.isRejected(side)) both[side] = row;
    }
    for (Finding row : repeats) {
      if (isFinding(requireNonNull(byKey.get(row.key)))) tally.repeat(row.key, row.side());
    }
    List<Finding> found = new ArrayList<>();
    for (Finding[] both : byKey.values()) {
      if (!isFinding(both)) continue;
      if (byAlleles ? hasMirror(both, byKey) : areSwapped(both)) tally.swapped++;
      if (both[OLD] != null && both[OLD].isRejected(OLD)) {
        tally.oldFindings++;
        if (both[NEW] != null) tally.stillThere++;
      }
      found.add(joined(both));
    }
    return found;
  }

  private static boolean isFinding(Finding[] both) {
    return (both[OLD] != null && both[OLD].isRejected(OLD))
        || (both[NEW] != null && both[NEW].isRejected(NEW));
  }

  private static Finding joined(Finding[] both) {
    if (both[OLD] == null || both[NEW] == null) return requireNonNullElse(both[NEW], both[OLD]);
    if (!both[NEW].isRejected(NEW)) {
      both[NEW].shown = both[OLD].shown;
      both[NEW].chromosome = both[OLD].chromosome;
      both[NEW].position = both[OLD].position;
    }
    both[NEW].take(both[OLD], OLD);
    return both[NEW];
  }

  private static String swapped(String alleles) {
    int middle = alleles.indexOf(Finding.SEPARATOR);
    return alleles.substring(middle + 1) + Finding.SEPARATOR + alleles.substring(0, middle);
  }

  private static boolean areSwapped(Finding[] both) {
    return both[OLD] != null
        && both[NEW] != null
        && !both[OLD].alleles.isEmpty()
        && !both[OLD].alleles.equals(both[NEW].alleles)
        && swapped(both[OLD].alleles).equals(both[NEW].alleles);
  }

  /** Whether the run that lacks a finding has it with the alleles swapped. */
  private static boolean hasMirror(Finding[] both, Map<String, Finding[]> byKey) {
    if (both[OLD] != null && both[NEW] != null) return false;
    Finding own = requireNonNullElse(both[NEW], both[OLD]);
    Finding[] mirror =
        byKey.get(
            own.key.substring(0, own.key.length() - own.alleles.length()) + swapped(own.alleles));
    return mirror != null && mirror[both[OLD] == null ? OLD : NEW] != null;
  }
}
