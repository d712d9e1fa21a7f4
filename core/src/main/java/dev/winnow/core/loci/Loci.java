package dev.winnow.core.loci;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.assumptions.Genome;
import dev.winnow.core.internal.assumptions.PValueArray;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.loci.Clumps;
import dev.winnow.core.internal.loci.LociOptions;
import dev.winnow.core.internal.loci.LociProcedure;
import dev.winnow.core.internal.loci.LociProcedure.Candidates;
import dev.winnow.core.internal.loci.LocusList;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionNames;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.SortedRun;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds lead variants and their loci, with the false discovery rate over loci.
 *
 * <pre>{@code
 * LociFound found = Loci.withDefaults().run(pValues, chromosomes, positions);
 * }</pre>
 *
 * <p>The candidates are the variants that BH rejects. From the smallest p-value up, one that has no
 * locus yet becomes a lead, and takes every free candidate of its chromosome less than the distance
 * away. Of m variants, the k-th lead then has the adjusted value min over j ≥ k of
 * m·p<sub>j</sub>/j, and is kept if that is at most α.
 *
 * <p>With a threshold, the candidates are the p-values up to it and all leads are kept, as by
 * PLINK's {@code --clump} without regard to correlation. NaN is a missing p-value. A variant
 * without a place counts among the m, and is in no locus.
 *
 * <p>Instances are immutable: each option returns a copy. Bad input throws {@link
 * InvalidInputException}.
 */
public final class Loci {
  private final LociOptions options;

  private Loci(LociOptions options) {
    this.options = options;
  }

  /** The FDR over loci at level 0.05, with a distance of 500,000. */
  public static Loci withDefaults() {
    return new Loci(new LociOptions());
  }

  /** A lead takes the candidates that are less than so many bases away; 500,000 by default. */
  public Loci distance(long value) {
    return with(copy -> copy.distance = value);
  }

  /** A fixed threshold for the p-values, such as 5e-8, in place of the FDR. */
  public Loci threshold(double value) {
    return with(copy -> copy.threshold = value);
  }

  /**
   * With a threshold, whether a locus goes on until a gap above the distance, as in GWASLab; not by
   * default.
   */
  public Loci chain(boolean value) {
    return with(copy -> copy.chain = value);
  }

  /** Says that the input is the smallest p-values of so many variants. */
  public Loci totalTests(long value) {
    return with(copy -> copy.totalTests = value);
  }

  /** The error level; 0.05 by default. */
  public Loci alpha(double value) {
    return with(copy -> copy.alpha = value);
  }

  /** Whether a failed check throws {@link GuaranteeInDoubtException}; not by default. */
  public Loci strict(boolean value) {
    return with(copy -> copy.strict = value);
  }

  /** The ids of the checks that may fail without doubt or a warning; none by default. */
  public Loci accept(String... ids) {
    return with(copy -> copy.accept = List.of(ids));
  }

  /** The scale of the p-values; plain by default. */
  public Loci pScale(PScale value) {
    return with(copy -> copy.pScale = requireNonNull(value));
  }

  /**
   * Divides the χ² statistics by a λ, such as an LD score intercept, if that is above 1; off by
   * default.
   */
  public Loci genomicControl(double lambda) {
    return with(copy -> copy.genomicControl = NumberOrEstimate.of(lambda));
  }

  /** Genomic control by the p-values' own λ, which polygenic signal raises too. */
  public Loci estimateGenomicControl() {
    return with(copy -> copy.genomicControl = NumberOrEstimate.AUTO);
  }

  /**
   * Finds the loci of one trait. A null chromosome and a negative position are missing; {@code
   * chr1} is {@code 1}.
   */
  public LociFound run(double[] pValues, @Nullable String[] chromosomes, long[] positions) {
    return run(pValues, chromosomes, positions, new int[pValues.length], TraitFamily.POOLED);
  }

  /**
   * Finds the loci within each of many traits, which are numbered from 0. Genomic control takes one
   * λ for all.
   */
  public LociFound run(
      double[] pValues,
      @Nullable String[] chromosomes,
      long[] positions,
      int[] traits,
      TraitFamily family) {
    return OptionNames.inJava(
        Loci.class,
        () ->
            with(copy -> copy.family = requireNonNull(family))
                .find(pValues, chromosomes, positions, traits));
  }

  private LociFound find(
      double[] pValues, @Nullable String[] chromosomes, long[] positions, int[] traits) {
    options.checkOnArrays();
    Checks.sameLength("chromosomes", chromosomes.length, pValues.length);
    Checks.sameLength("positions", positions.length, pValues.length);
    Checks.sameLength("traits", traits.length, pValues.length);
    Checks.require(
        Arrays.stream(traits).allMatch(trait -> trait >= 0 && trait < traits.length),
        "A trait's number is negative, or above the number of tests. Number the traits from 0.");
    Remarks remarks = new Remarks();
    PValueArray input = PValueArray.of(pValues, options, remarks);
    Ranking all = Ranking.of(SortedRun.sort(input.keys()));
    Checks.requireTests(all.size() > 0);
    LociProcedure procedure = new LociProcedure(options, families(all, input.keys(), traits));
    Map<String, Double> codes = new HashMap<>();
    TestRows tests =
        new TestRows(
            0,
            input.keys(),
            Stream.of(chromosomes)
                .mapToDouble(
                    name -> name == null ? -1 : codes.computeIfAbsent(name, Genome::canonicalCode))
                .toArray(),
            Arrays.stream(positions)
                .mapToDouble(position -> position < 0 ? Double.NaN : (double) position)
                .toArray());
    Candidates candidates = procedure.candidates(tests, traits);
    Clumps clumps = new Clumps(candidates.placed, options);
    LocusList loci = procedure.select(List.of(clumps.leads()));
    procedure.check(
        loci, candidates.unplacedCandidates, input.checks(), () -> PValueSurvey.of(all), remarks);
    return new LociFound(
        loci,
        clumps.members(loci),
        pValues.length,
        all.size(),
        procedure.guarantee(),
        options.conclude(remarks));
  }

  private FamilyStats[] families(Ranking all, double[] keys, int[] traits) {
    if (options.family == TraitFamily.POOLED)
      return new FamilyStats[] {
        FamilyStats.of(all, Checks.familySize(options.totalTests, all.size()), options.alpha)
      };
    FamilyStats[] families = new FamilyStats[Arrays.stream(traits).max().orElseThrow() + 1];
    new RowValues(new long[keys.length], keys)
        .divide(row -> traits[row])
        .forEach(
            (trait, own) -> {
              Ranking ranking = Ranking.of(SortedRun.sort(own.column(0)));
              families[trait] = FamilyStats.of(ranking, ranking.size(), options.alpha);
            });
    return families;
  }

  private Loci with(Consumer<LociOptions> change) {
    return new Loci(options.with(change));
  }
}
