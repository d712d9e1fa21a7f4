package dev.winnow.core.compare;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.compare.CompareOptions;
import dev.winnow.core.internal.compare.CompareRules;
import dev.winnow.core.internal.compare.Finding;
import dev.winnow.core.internal.compare.KeyMatch;
import dev.winnow.core.internal.compare.MatchTally;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * What changed between two runs on the same tests, and how much of what is new is real.
 *
 * <pre>{@code
 * Comparison changes = Compare.withDefaults().run(lastMonth, today);
 * }</pre>
 *
 * <p>The newly rejected tests have no error rate of their own: they are the weakest findings, and
 * far more often false than the level. The bound on them is that of closed testing with Simes tests
 * on the new run (Goeman and others 2019, Biometrika 106, 841–856). It holds for all selections at
 * once, and so for this one. Give all the tests of the new run.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Compare {
  private final CompareOptions options;

  private Compare(CompareOptions options) {
    this.options = options;
  }

  /** A bound at level 0.05. */
  public static Compare withDefaults() {
    return new Compare(new CompareOptions());
  }

  /** The chance that the bound may be wrong; 0.05 by default. */
  public Compare alpha(double value) {
    return new Compare(options.with(copy -> copy.alpha = value));
  }

  /**
   * Matches the tests by their keys. No key that either run rejected may be on two tests of one
   * run.
   */
  public Comparison run(RunOfTests old, RunOfTests latest) {
    return OptionNames.inJava(Compare.class, () -> match(old, latest));
  }

  private Comparison match(RunOfTests old, RunOfTests latest) {
    options.checkOnArrays();
    List<Finding> rows = new ArrayList<>();
    add(latest, Finding.NEW, 0, rows);
    add(old, Finding.OLD, latest.keys().length, rows);
    MatchTally tally = new MatchTally();
    List<Finding> found = KeyMatch.of(rows, false, tally);
    Checks.require(
        tally.fault().isEmpty(),
        "The key does not tell the findings apart. %s. Give each test a key of its own.",
        tally.fault().orElse(""));
    found.forEach(tally::count);
    Ranking all = Ranking.of(SortedRun.sort(PKey.of(latest.pValues(), PScale.P)));
    Ranking gained =
        Ranking.of(
            SortedRun.sort(
                found.stream()
                    .filter(CompareRules::isNew)
                    .mapToDouble(one -> one.p[Finding.NEW])
                    .toArray()));
    Remarks remarks = new Remarks();
    CompareRules.review(tally, false, true, remarks);
    List<ChangedTest> changes =
        found.stream()
            .sorted(Comparator.comparingLong(one -> one.row))
            .map(
                one ->
                    new ChangedTest(
                        one.key,
                        one.change(),
                        PKey.toDouble(one.p[Finding.OLD]),
                        PKey.toDouble(one.p[Finding.NEW])))
            .toList();
    return new Comparison(
        changes,
        tally,
        CompareRules.minTrue(all, all.size(), gained, options.alpha),
        CompareRules.guarantee(true, options.alpha),
        options.conclude(remarks));
  }

  private static void add(RunOfTests run, int side, long firstRow, List<Finding> rows) {
    Checks.sameLength("keys", run.keys().length, run.pValues().length);
    Checks.sameLength("decisions", run.rejected().length, run.pValues().length);
    double[] keys = PKey.of(run.pValues(), PScale.P);
    for (int i = 0; i < keys.length; i++) {
      if (Double.isNaN(keys[i])) continue;
      Finding row = new Finding();
      row.key = run.keys()[i];
      row.row = firstRow + i;
      row.standing[side] = run.rejected()[i] ? Finding.Standing.REJECTED : Finding.Standing.TESTED;
      row.p[side] = keys[i];
      rows.add(row);
    }
  }
}
