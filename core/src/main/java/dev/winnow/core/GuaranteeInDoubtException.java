package dev.winnow.core;

import java.util.List;

/** Thrown in place of a result where a run is strict and a check of an assumption has failed. */
public final class GuaranteeInDoubtException extends RuntimeException implements Checked {
  private final List<AssumptionCheck> checks;

  /** For Winnow's own methods. */
  public GuaranteeInDoubtException(String message, List<AssumptionCheck> checks) {
    super(message);
    this.checks = List.copyOf(checks);
  }

  @Override
  public List<AssumptionCheck> checks() {
    return checks;
  }
}
