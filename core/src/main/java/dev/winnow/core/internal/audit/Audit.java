package dev.winnow.core.internal.audit;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.CheckVerdict;
import dev.winnow.core.GuaranteeInDoubtException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The checks and warnings of a run, as its user gets them.
 *
 * @param warnings the plain ones and the failures, in the order in which they arose
 */
public record Audit(List<AssumptionCheck> checks, List<String> warnings, List<Evidence> evidence) {
  public List<AssumptionCheck> failures() {
    return checks.stream().filter(check -> check.verdict() == CheckVerdict.FAILED).toList();
  }

  public boolean isInDoubt() {
    return !failures().isEmpty();
  }

  /** The warnings that no failed check repeats. */
  public List<String> plainWarnings() {
    List<AssumptionCheck> failed = failures();
    return warnings.stream()
        .filter(warning -> failed.stream().noneMatch(check -> check.detail().contains(warning)))
        .toList();
  }

  /** The lines that stand under the guarantee; none unless it is in doubt. */
  public List<String> doubts() {
    if (!isInDoubt()) return List.of();
    List<String> lines = new ArrayList<>(List.of("The guarantee is in doubt."));
    failures().forEach(check -> lines.add("  " + check.assumption() + ": " + check.detail()));
    return lines;
  }

  /** The ids of the failures, as {@code --accept} takes them. */
  public String failedIds() {
    return failures().stream().map(AssumptionCheck::assumption).collect(Collectors.joining(","));
  }

  /** Throws {@link GuaranteeInDoubtException} if a check has failed. */
  public void requireNoDoubt() {
    if (isInDoubt()) throw new GuaranteeInDoubtException(String.join("\n", doubts()), checks);
  }
}
