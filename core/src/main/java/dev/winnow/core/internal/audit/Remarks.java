package dev.winnow.core.internal.audit;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.CheckVerdict;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers what a run has to say: plain warnings, and verdicts on assumptions. Not thread-safe. */
public final class Remarks implements Serializable {
  /** A plain warning is a failure without an assumption. */
  private static final class Remark implements Serializable {
    final @Nullable Assumption assumption;
    final CheckVerdict verdict;
    final String text;

    /** Only the driver draws it, so it does not travel with a model. */
    transient @Nullable Evidence evidence;

    Remark(@Nullable Assumption assumption, CheckVerdict verdict, String text) {
      this.assumption = assumption;
      this.verdict = verdict;
      this.text = text;
    }
  }

  /** Of several verdicts on one assumption, the first in this list counts. */
  private static final List<CheckVerdict> PRECEDENCE =
      List.of(CheckVerdict.FAILED, CheckVerdict.PASSED, CheckVerdict.NOT_CHECKED);

  private final List<Remark> all = new ArrayList<>();

  /** Adds a warning that leaves the guarantee as it is. */
  public void warn(String warning) {
    add(new Remark(null, CheckVerdict.FAILED, warning));
  }

  public void pass(Assumption assumption, String detail) {
    add(new Remark(assumption, CheckVerdict.PASSED, detail));
  }

  /** Says why the data cannot show whether an assumption holds. */
  public void skip(Assumption assumption, String reason) {
    add(new Remark(assumption, CheckVerdict.NOT_CHECKED, reason));
  }

  /** {@code detail} gives the figure and the remedy, and is a warning too. */
  public void fail(Assumption assumption, String detail) {
    fail(assumption, detail, null);
  }

  public void fail(Assumption assumption, String detail, @Nullable Evidence evidence) {
    Remark failure = new Remark(assumption, CheckVerdict.FAILED, detail);
    failure.evidence = evidence;
    add(failure);
  }

  public boolean hasFailed(Assumption assumption) {
    return !detail(assumption, CheckVerdict.FAILED).isEmpty();
  }

  public void addAll(Remarks others) {
    others.all.forEach(this::add);
  }

  /** Says again what an earlier run said, behind a prefix that names that run. */
  public void recall(Audit earlier, String prefix) {
    earlier.plainWarnings().forEach(warning -> warn(prefix + warning));
    for (AssumptionCheck check : earlier.checks()) {
      Assumption assumption = Assumption.find(check.assumption()).orElse(null);
      add(new Remark(assumption, check.verdict(), prefix + check.detail()));
    }
  }

  private void add(Remark remark) {
    if (all.stream()
        .noneMatch(old -> old.assumption == remark.assumption && old.text.equals(remark.text)))
      all.add(remark);
  }

  /** All that was said so far, for a user who accepts the failure of some assumptions, by id. */
  public Audit audit(List<String> acceptedIds) {
    Set<Assumption> accepted = EnumSet.noneOf(Assumption.class);
    acceptedIds.forEach(id -> Assumption.find(id).ifPresent(accepted::add));
    List<AssumptionCheck> checks = new ArrayList<>();
    for (Assumption assumption : Assumption.values()) {
      for (CheckVerdict verdict : PRECEDENCE) {
        String detail = detail(assumption, verdict);
        if (detail.isEmpty()) continue;
        boolean known = verdict == CheckVerdict.FAILED && accepted.contains(assumption);
        checks.add(
            new AssumptionCheck(
                assumption.toString(), known ? CheckVerdict.ACCEPTED : verdict, detail));
        break;
      }
    }
    List<String> warnings = new ArrayList<>();
    List<Evidence> evidence = new ArrayList<>();
    for (Remark remark : all) {
      if (remark.verdict == CheckVerdict.FAILED && !accepted.contains(remark.assumption))
        warnings.add(remark.text);
      if (remark.evidence != null) evidence.add(remark.evidence);
    }
    return new Audit(List.copyOf(checks), List.copyOf(warnings), List.copyOf(evidence));
  }

  private String detail(Assumption assumption, CheckVerdict verdict) {
    return all.stream()
        .filter(remark -> remark.assumption == assumption && remark.verdict == verdict)
        .map(remark -> remark.text)
        .collect(Collectors.joining(" "));
  }
}
