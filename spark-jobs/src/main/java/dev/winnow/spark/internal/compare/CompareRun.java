package dev.winnow.spark.internal.compare;

import static dev.winnow.core.internal.compare.Finding.NEW;
import static dev.winnow.core.internal.compare.Finding.OLD;

import dev.winnow.core.compare.Change;
import dev.winnow.core.internal.compare.CompareOptions;
import dev.winnow.core.internal.compare.CompareRules;
import dev.winnow.core.internal.compare.MatchTally;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.compare.CompareFacts.Difference;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.FinishedRun;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructField;

/**
 * One run of {@code compare}: match the findings of two results, and bound the real ones among
 * those that are new.
 */
public final class CompareRun {
  public static final Command<CompareOptions, CompareFacts> COMMAND =
      new Command<>(
          "compare",
          "Shows what changed between two results, and how much of it is real.",
          new CompareOptions(),
          InputKind.RESULTS,
          (options, engine, given) ->
              run(options, engine, given.runs().get(OLD), given.runs().get(NEW)));

  private CompareRun() {}

  private static Outcome<CompareFacts> run(
      CompareOptions options, Engine engine, FinishedRun before, FinishedRun now) {
    FindingKind kind = FindingKind.of(before);
    Checks.require(
        kind == FindingKind.of(now),
        "%s has %s, from %s, and %s has %s, from %s. Compare two results of one kind.",
        before.name,
        kind,
        before.command(),
        now.name,
        FindingKind.of(now),
        now.command());
    ComparedRun old = ComparedRun.of(before, kind);
    ComparedRun latest = ComparedRun.of(now, kind);
    String whyNoBound = latest.whyNoBound();
    MatchedRuns matched =
        match(old, latest, options, whyNoBound == null ? PKey.of(options.alpha) : Double.NaN);
    MatchTally tally = matched.tally();
    CompareRules.review(tally, matched.byAlleles(), whyNoBound == null, engine.remarks);
    if (whyNoBound == null) RunDifferences.recallChecks(now, engine.remarks);
    if (kind == FindingKind.TESTS && (old.hasOnlyFindings() || latest.hasOnlyFindings()))
      engine.warn(
          "A result written with --only-rejected does not show which other tests it had. A finding"
              + " that it lacks counts as gained or lost, and never as added or removed.");

    CompareFacts facts =
        new CompareFacts(
            kind.toString(),
            matched.fields().stream().map(StructField::name).toList(),
            tally.count(Change.KEPT),
            tally.count(Change.GAINED),
            tally.count(Change.LOST),
            tally.count(Change.ADDED),
            tally.count(Change.REMOVED),
            options.alpha,
            whyNoBound == null
                ? engine.briefly(() -> minTrue(engine, matched, options.alpha))
                : null,
            whyNoBound,
            RunDifferences.facts(old),
            RunDifferences.facts(latest),
            RunDifferences.ofOptions(before, now),
            RunDifferences.ofChecks(before, now));
    Outcome<CompareFacts> outcome =
        new Outcome<>(
            engine,
            COMMAND.name(),
            options,
            CompareRules.guarantee(whyNoBound == null, options.alpha),
            facts);
    outcome.tables.put("changes", ChangeTable.of(engine, matched));
    describe(facts, outcome.lines);
    outcome.drawings.add(report -> CompareReport.draw(report, matched, facts, kind.isGraph()));
    outcome.failure = CompareRules.failure(options.failOn, tally).orElse(null);
    return outcome;
  }

  /** By the first key that tells the findings apart. */
  private static MatchedRuns match(
      ComparedRun old, ComparedRun latest, CompareOptions options, double level) {
    List<String> faults = new ArrayList<>();
    for (KeyChoice choice :
        KeyChoice.candidates(latest.kind(), old.findings(), latest.findings(), options.key)) {
      MatchedRuns matched = MatchedRuns.of(List.of(old, latest), choice, level);
      Optional<String> fault = matched.tally().fault();
      if (fault.isEmpty()) {
        choice.review(latest.findings());
        return matched;
      }
      faults.add(
          "The key "
              + latest.findings().columns().list(choice.columns().apply(latest.findings()))
              + " does not name each finding. "
              + fault.get()
              + ".");
    }
    throw Checks.invalid(
        "%s Mend its input, or give --key with columns that tell them apart," + " from: %s.",
        faults.get(faults.size() - 1), latest.findings().columns().listAll());
  }

  private static long minTrue(Engine engine, MatchedRuns matched, double alpha) {
    double level = PKey.of(alpha);
    JavaRDD<double[]> gained =
        matched
            .findings()
            .map(
                own ->
                    own.stream()
                        .filter(CompareRules::isNew)
                        .mapToDouble(one -> one.p[NEW])
                        .filter(key -> key <= level)
                        .toArray());
    return engine.step(
        "Bounding",
        () ->
            CompareRules.minTrue(
                ranking(
                    engine,
                    matched
                        .others()
                        .blocks()
                        .map(block -> block.with(new KeyColumns(block.data.small)))),
                matched.tests(),
                ranking(
                    engine,
                    engine.keep(
                        Shuffles.onePerPartition(
                            gained, (part, one) -> RowBlock.of(part, new KeyColumns(one.next()))))),
                alpha));
  }

  private static Ranking ranking(Engine engine, JavaRDD<RowBlock<KeyColumns>> keys) {
    long size = Shuffles.count(keys, block -> (long) block.data.size());
    return size == 0
        ? Ranking.of(SortedRun.sort(new double[0]))
        : SortedShards.sort(engine, keys, new long[] {size}).ranking();
  }

  private static void describe(CompareFacts facts, List<String> lines) {
    lines.add(
        Wording.format(
            "%s: %,d kept, %,d gained, %,d lost, %,d added, %,d removed. Matched by %s.",
            StringUtils.capitalize(facts.findings()),
            facts.kept(),
            facts.gained(),
            facts.lost(),
            facts.added(),
            facts.removed(),
            facts.findings().equals(FindingKind.LOCI.toString())
                ? "the distance between leads"
                : String.join(", ", facts.key())));
    if (facts.gained() + facts.added() > 0) lines.add(bound(facts));
    if (!facts.differingOptions().isEmpty())
      lines.add("Options that differ: " + listed(facts.differingOptions()));
    if (!facts.differingChecks().isEmpty())
      lines.add("Checks that differ: " + listed(facts.differingChecks()));
  }

  private static String listed(List<Difference> differences) {
    return differences.stream()
        .map(
            own ->
                Wording.format(
                    "%s (%s, now %s)", own.name(), shown(own.before()), shown(own.now())))
        .collect(Collectors.joining(", ", "", "."));
  }

  private static String shown(String value) {
    return value.isEmpty() ? "not set" : RowProblem.show(value);
  }

  private static String bound(CompareFacts facts) {
    Long real = facts.minTrueGained();
    String come = Wording.count(facts.gained() + facts.added(), "new finding");
    if (real == null)
      return "There is no bound on the real ones among the new. " + facts.whyNoBound();
    return real == 0
        ? "Of " + come + ", none is shown to be real. Some may be."
        : Wording.format("Of %s, the real ones number at least %,d.", come, real);
  }
}
