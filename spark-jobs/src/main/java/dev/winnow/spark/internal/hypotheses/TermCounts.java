package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.table.RowProblem;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The rows of each term of a model. Terms that hardly recur, such as one for each variant, are in
 * the end only counted together.
 */
final class TermCounts implements Serializable {
  private static final int MAX_TERMS = 1000;

  final TreeMap<String, Long> counts = new TreeMap<>();
  private long rows;

  /** So many terms recur that they are not those of a model. */
  private boolean full;

  void add(String term, long times) {
    rows += times;
    if (counts.size() == MAX_TERMS && !counts.containsKey(term)) {
      if (!full) counts.values().removeIf(count -> count <= 2);
      full |= counts.size() > MAX_TERMS / 2;
      if (full) return;
    }
    counts.merge(term, times, Long::sum);
  }

  void merge(TermCounts other) {
    long all = rows + other.rows;
    other.counts.forEach(this::add);
    rows = all;
    full |= other.full;
  }

  /**
   * The terms that stand once beside each of the others, which hardly recur; none if the table is
   * not so.
   */
  Set<String> besideEachOther() {
    long most = counts.values().stream().mapToLong(count -> count).max().orElse(0);
    Set<String> common = new TreeSet<>();
    long rest = rows;
    for (Map.Entry<String, Long> term : counts.entrySet()) {
      if (2 * term.getValue() > most) {
        common.add(term.getKey());
        rest -= term.getValue();
      } else if (term.getValue() > Math.max(4, most / 10)) {
        return Set.of();
      }
    }
    return !full && most >= 3 && rest >= 0.8 * most && rest <= 2 * most ? common : Set.of();
  }

  String list() {
    return counts.keySet().stream()
        .limit(30)
        .map(term -> Wording.format("%s (%,d)", RowProblem.show(term), counts.get(term)))
        .collect(Collectors.joining(", "));
  }
}
