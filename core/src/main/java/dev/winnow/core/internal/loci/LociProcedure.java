package dev.winnow.core.internal.loci;

import dev.winnow.core.TraitFamily;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.GroupedBh;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.RowValues;
import dev.winnow.core.internal.pvalue.RowValues.RowValuesBuilder;
import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Picks the candidates, and then the loci among the leads of their {@link Clumps}. */
public final class LociProcedure {
  /** The leads are ranked in one place. */
  private static final long MAX_LEADS = 5_000_000;

  private final LociOptions options;

  /** Of each trait, or of the one family; null for one without tests. */
  private final FamilyStats[] families;

  /** The candidates of some rows that have a place, and how many have none. */
  public static final class Candidates implements Serializable {
    public final RowValues placed;
    public final long unplacedTests;
    public final long unplacedCandidates;

    private Candidates(RowValues placed, long unplacedTests, long unplacedCandidates) {
      this.placed = placed;
      this.unplacedTests = unplacedTests;
      this.unplacedCandidates = unplacedCandidates;
    }
  }

  public LociProcedure(LociOptions options, FamilyStats[] families) {
    this.options = options;
    this.families = families;
  }

  private int familyOf(int trait) {
    return options.family == TraitFamily.TRAIT ? trait : 0;
  }

  /** {@code traits} is empty if there is one. A chromosome below 0 is missing. */
  public Candidates candidates(TestRows tests, int[] traits) {
    RowValuesBuilder placed = new RowValuesBuilder(Clumps.CANDIDATE_WIDTH);
    double threshold = PKey.of(options.threshold == null ? options.alpha : options.threshold);
    long unplacedTests = 0;
    long unplacedCandidates = 0;
    for (int row = 0; row < tests.keys().length; row++) {
      double key = tests.keys()[row];
      if (Double.isNaN(key)) continue;
      boolean hasPlace = tests.chromosomes()[row] >= 0 && !Double.isNaN(tests.positions()[row]);
      if (!hasPlace) unplacedTests++;
      int trait = traits.length == 0 ? 0 : traits[row];
      if (key > threshold
          || (options.threshold == null
              && !families[familyOf(trait)].isRejectedByBh(key, options.alpha))) continue;
      if (hasPlace)
        placed.add(
            tests.firstRow() + row, key, trait, tests.chromosomes()[row], tests.positions()[row]);
      else unplacedCandidates++;
    }
    return new Candidates(placed.build(), unplacedTests, unplacedCandidates);
  }

  public static void requireFewLeads(long leads) {
    Checks.require(
        leads <= MAX_LEADS,
        "There are %,d leads, and the limit is %,d. Give a wider --distance, a lower --threshold,"
            + " or fewer traits at a time.",
        leads,
        MAX_LEADS);
  }

  /** Runs BH on the leads, among all the tests of their family; under a threshold keeps all. */
  public LocusList select(List<RowValues> parts) {
    RowValues all = RowValues.join(parts, Clumps.LEAD_WIDTH);
    RowValues leads = all.select(all.orderBy(Clumps.KEY, Clumps.CHROMOSOME, Clumps.POSITION));
    double[] adjusted = new double[leads.size()];
    if (options.threshold != null) {
      Arrays.fill(adjusted, Double.NaN);
      return new LocusList(leads, adjusted);
    }
    int[] own =
        Arrays.stream(leads.column(Clumps.TRAIT))
            .mapToInt(trait -> familyOf((int) trait))
            .toArray();
    double[] bh =
        GroupedBh.adjust(
            leads.column(Clumps.KEY),
            own,
            Stream.of(families).mapToLong(stats -> stats == null ? 0 : stats.m).toArray());
    int[] kept =
        IntStream.range(0, bh.length).filter(i -> bh[i] <= PKey.of(options.alpha)).toArray();
    return new LocusList(leads.select(kept), KeySort.gather(bh, kept));
  }

  /** Checks what the guarantee assumes, and says what deserves a look. */
  public void check(
      LocusList loci,
      long unplacedCandidates,
      PValueChecks checks,
      Supplier<PValueSurvey> survey,
      Remarks remarks) {
    checks.run(
        survey,
        options.threshold == null ? loci.size() : 0,
        Stream.of(families).filter(Objects::nonNull).count(),
        remarks);
    remarks.skip(
        Assumption.INDEPENDENCE, "P-values cannot show whether linkage ends within --distance.");
    long close = options.chain ? 0 : loci.countWithin(2.0 * options.distance);
    if (close > 0)
      remarks.warn(
          Wording.format(
              "Leads less than twice --distance from another: %,d. A peak that is wider than"
                  + " --distance, as in the MHC, gives several loci for one signal. If so, give a"
                  + " wider one.",
              close));
    if (unplacedCandidates > 0)
      remarks.warn(
          Wording.format(
              "Candidates without a chromosome or position: %,d. They count among the tests, and"
                  + " are in no locus.",
              unplacedCandidates));
    if (IntStream.range(0, loci.size()).anyMatch(loci::hasZeroPlace))
      remarks.warn(
          "A locus is on chromosome 0, or starts at position 0. If that stands for an unknown"
              + " place, as in PLINK, write NA for it.");
    long zeros =
        IntStream.range(0, loci.size()).filter(locus -> loci.key(locus) == PKey.ZERO).count();
    if (zeros > 0)
      remarks.warn(
          Wording.format(
              "Leads with a p-value of 0: %,d. Zeros tie, so the first by position leads. Give the"
                  + " p-values on a log scale.",
              zeros));
  }

  public String guarantee() {
    if (options.threshold != null) {
      long tests = Stream.of(families).filter(Objects::nonNull).mapToLong(stats -> stats.m).sum();
      return "The expected number of false loci is at most "
          + Wording.brief(tests * options.threshold)
          + ", the tests times the threshold, under any dependence.";
    }
    return Wording.format(
        "The false discovery rate among the loci is about %s or less%s, if linkage ends within %,d"
            + " bases; this is measured in simulations, and not proved. A lead need not be causal.",
        Wording.plain(options.alpha),
        options.family == TraitFamily.TRAIT ? " within each trait, and not over all of them" : "",
        options.distance);
  }
}
