package dev.winnow.core;

import java.util.List;

/** A result whose guarantee rests on assumptions, which were checked as far as the data allow. */
public interface Checked {
  /** The verdict on each assumption. Each failure is among the result's warnings too. */
  List<AssumptionCheck> checks();

  /** Whether a check failed and was not accepted. */
  default boolean guaranteeInDoubt() {
    return checks().stream().anyMatch(check -> check.verdict() == CheckVerdict.FAILED);
  }
}
