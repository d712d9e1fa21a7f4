package dev.winnow.core.internal.compare;

import dev.winnow.core.compare.Change;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the matching of some rows showed. It merges exactly. */
@SuppressWarnings("EnumOrdinal") // Only as an index within one run.
public final class MatchTally implements Serializable {
  private final long[] changes = new long[Change.values().length];

  /** The old run's findings, and those of them that the new run is seen to have tested. */
  long oldFindings;

  public long stillThere;

  /** The findings whose alleles are in the other order in the other run. */
  long swapped;

  /** The findings without a key. */
  public long keyless;

  /** The least key of a finding that a run has twice, and that run; null if there is none. */
  private @Nullable String repeated;

  private int repeatedIn;

  public void count(Finding finding) {
    changes[finding.change().ordinal()]++;
  }

  public long count(Change change) {
    return changes[change.ordinal()];
  }

  void repeat(String key, int side) {
    int order = repeated == null ? -1 : key.compareTo(repeated);
    if (order > 0 || (order == 0 && side >= repeatedIn)) return;
    repeated = key;
    repeatedIn = side;
  }

  public MatchTally merge(MatchTally other) {
    Vectors.add(changes, other.changes);
    oldFindings += other.oldFindings;
    stillThere += other.stillThere;
    swapped += other.swapped;
    keyless += other.keyless;
    if (other.repeated != null) repeat(other.repeated, other.repeatedIn);
    return this;
  }

  /**
   * What is wrong with the key, as the start of a sentence; empty if it tells all findings apart.
   */
  public Optional<String> fault() {
    if (keyless > 0) return Optional.of("It is missing for " + Wording.count(keyless, "finding"));
    return Optional.ofNullable(repeated)
        .map(
            key ->
                Wording.format(
                    "The %s run has %s more than once",
                    repeatedIn == Finding.OLD ? "old" : "new",
                    key.replace(Finding.SEPARATOR, " ").replaceAll("\\p{Cntrl}", "?")));
  }
}
