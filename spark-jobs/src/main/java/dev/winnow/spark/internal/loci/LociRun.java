package dev.winnow.spark.internal.loci;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.loci.LociOptions;
import dev.winnow.core.internal.loci.LociProcedure;
import dev.winnow.core.internal.loci.LocusList;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.GenomeColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisReport;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.PValuePlots;
import dev.winnow.spark.internal.hypotheses.PlaceColumns;
import dev.winnow.spark.internal.hypotheses.PlotMarks;
import dev.winnow.spark.internal.hypotheses.ThinnedKeys;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.traits.TraitInput;
import dev.winnow.spark.internal.traits.TraitTable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * One run of {@code loci}: find each family's candidates, clump them by trait and chromosome, rank
 * the leads, and tell the rows.
 */
public final class LociRun {
  public static final Command<LociOptions, LociFacts> COMMAND =
      Command.onTable(
          "loci",
          "Finds lead variants and their loci, with the false discovery rate over loci.",
          new LociOptions(),
          InputKind.P_VALUES,
          LociRun::run);

  private LociRun() {}

  private static Outcome<LociFacts> run(LociOptions given, Table table) {
    Engine engine = table.engine();
    BedFile features =
        given.annotate == null ? null : BedFile.read("--annotate", given.annotate, engine.hadoop());
    TraitInput traits = TraitInput.of(table, given, List.of());
    PlaceColumns places =
        PlaceColumns.find(traits.table, given.chromosomeColumn, given.positionColumn, "A locus");
    engine.note("Places: " + places.describe(traits.table.columns()));
    GenomeColumns genome = GenomeColumns.askFor(places, traits.wanted);
    PValueInput read = PValueInput.read(traits.table, given, traits.wanted, genome);
    HypothesisTable tests = read.tests();
    long[] sizes = traits.familySizes(tests);
    LociOptions options = resolve(traits, places, given, sizes);
    PValueInput input = read.under(options);

    ThinnedKeys keys = ThinnedKeys.of(tests, sizes, options.alpha);
    List<FamilyStats> stats = engine.step("Deciding", () -> keys.stats(options.alpha));
    FamilyStats[] families = stats.toArray(FamilyStats[]::new);
    LociProcedure procedure = new LociProcedure(options, families);
    ClumpedTests clumped =
        engine.step("Clumping", () -> ClumpedTests.of(input, traits, families, options));
    LocusList loci = clumped.loci().value();
    input.checking(
        () ->
            procedure.check(
                loci, clumped.unplacedCandidates(), input.checks(), keys::survey, engine.remarks));

    LociFacts facts = facts(options, traits, input, clumped, stats.get(0));
    Outcome<LociFacts> outcome =
        new Outcome<>(engine, COMMAND.name(), options, procedure.guarantee(), facts);
    LociTable leads = LociTable.of(tests, traits, places, clumped.loci(), features);
    JavaRDD<RowBlock<LocusRows>> rows = clumped.rows(tests);
    outcome.tables.put("loci", leads.whole());
    outcome.tables.put(
        "results",
        traits.results(tests.annotate(LocusRows.columns(options.genomicControl != null), rows)));
    describe(facts, options, outcome.lines);
    outcome.lines.addAll(input.lines());
    outcome.drawings.add(report -> report.top("Strongest loci", leads.brief(), "locus", 1));
    PValuePlots plots =
        new PValuePlots(
            options.alpha,
            Arrays.stream(sizes).sum(),
            options.statedTests() == 0,
            facts.pi0(),
            options.genomicControl == null ? facts.lambdaGc() : Double.NaN,
            false,
            null);
    HypothesisReport.add(
        outcome, tests, plots, new PlotMarks(line(options, loci, tests), leads::strongest));
    new TraitTable(traits, input, stats)
        .addTo(
            outcome,
            rows.map(block -> block.with(block.data.rejected())),
            loci.byTrait(traits.size(tests)));
    return outcome;
  }

  private static LociOptions resolve(
      TraitInput traits, PlaceColumns places, LociOptions given, long[] sizes) {
    return traits
        .reader
        .resolve(given)
        .with(
            copy -> {
              copy.chromosomeColumn = traits.table.columns().name(places.chromosome());
              copy.positionColumn = traits.table.columns().name(places.position());
              copy.summedTotals = copy.statesEachTotal() ? Arrays.stream(sizes).sum() : 0;
            });
  }

  /** The key up to which a lead is kept; NaN where each trait has its own. */
  private static double line(LociOptions options, LocusList loci, HypothesisTable tests) {
    if (options.threshold != null) return PKey.of(options.threshold);
    return tests.isInFamilies()
        ? Double.NaN
        : loci.size() == 0 ? PKey.ZERO : loci.key(loci.size() - 1);
  }

  private static LociFacts facts(
      LociOptions options,
      TraitInput traits,
      PValueInput input,
      ClumpedTests clumped,
      FamilyStats first) {
    HypothesisTable tests = input.tests();
    LocusList loci = clumped.loci().value();
    boolean one = !tests.isInFamilies();
    return new LociFacts(
        tests.counts,
        options.statedTests() > 0 ? options.statedTests() : null,
        options.alpha,
        requireNonNull(options.pColumn),
        requireNonNull(options.pScale),
        clumped.unplacedTests(),
        clumped.candidates(),
        loci.size(),
        loci.variants(),
        PKey.toDouble(line(options, loci, tests)),
        traits.count(tests),
        one ? first.pi0() : Double.NaN,
        one ? input.checks().lambdaGc(first.lambdaGc()) : Double.NaN,
        input.checks().divisor());
  }

  private static void describe(LociFacts facts, LociOptions options, List<String> lines) {
    lines.add(
        facts.counts().line()
            + (facts.unplaced() == 0
                ? ""
                : Wording.format(" Tests without a place: %,d.", facts.unplaced())));
    String rule =
        options.threshold == null
            ? "at level " + Wording.plain(facts.alpha())
            : "with p up to " + Wording.rounded(options.threshold);
    String weakest =
        options.threshold == null && facts.threshold() > 0
            ? ", with leads up to p = " + Wording.rounded(facts.threshold())
            : "";
    lines.add(
        Wording.format(
            "%,d %s of %s %s%s.",
            facts.loci(),
            facts.loci() == 1 ? "locus" : "loci",
            Wording.count(facts.rejected(), "variant"),
            rule,
            weakest));
    if (!Double.isNaN(facts.lambdaGc()))
      lines.add("Genomic-control lambda: " + Wording.rounded(facts.lambdaGc()) + ".");
  }
}
