package dev.winnow.spark.internal.traits;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.core.internal.pvalue.FamilyStats;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PValueInput;
import dev.winnow.spark.internal.hypotheses.ThinnedKeys;
import dev.winnow.spark.internal.job.Outcome;
import dev.winnow.spark.internal.report.Figure;
import dev.winnow.spark.internal.report.Report;
import dev.winnow.spark.internal.table.RowBlock;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.internal.table.Table;
import dev.winnow.spark.internal.table.TableBuilder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** The table {@code traits}, and the report's overview of them. */
public final class TraitTable {
  private static final int MOST_BARS = 300;

  /**
   * A trait whose p-values are this many, or all this small, cannot lack large ones by signal
   * alone.
   */
  private static final int MANY_TESTS = 1000;

  private static final double SMALL = 0.05;

  /** Each trait's rejected tests, and the largest key among them. */
  private static final class Rejections implements Serializable {
    final long[] counts;
    final double[] thresholds;

    Rejections(int traits) {
      counts = new long[traits];
      thresholds = new double[traits];
      Arrays.fill(thresholds, PKey.ZERO);
    }

    void add(int trait, long count, double key) {
      counts[trait] += count;
      thresholds[trait] = Math.max(thresholds[trait], key);
    }

    Rejections merge(Rejections other) {
      for (int trait = 0; trait < counts.length; trait++)
        add(trait, other.counts[trait], other.thresholds[trait]);
      return this;
    }
  }

  private final TraitInput input;
  private final PValueInput pValues;
  private final @Nullable List<FamilyStats> known;

  /** {@code ofFamilies} has the figures of each family as it was tested, if the job has them. */
  public TraitTable(TraitInput input, PValueInput pValues, @Nullable List<FamilyStats> ofFamilies) {
    this.input = input;
    this.pValues = pValues;
    known = input.byTrait && pValues.checks().control() == null ? ofFamilies : null;
  }

  /**
   * Adds both, if the input has many traits.
   *
   * @param rejected each row's 1 or 0
   * @param loci each trait's number of loci; empty for another job
   */
  public void addTo(Outcome<?> outcome, JavaRDD<RowBlock<double[]>> rejected, long[] loci) {
    LabelColumn column = input.traits;
    if (column == null) return;
    HypothesisTable tests = pValues.tests();
    Groups traits = tests.groups(column);
    List<FamilyStats> stats = known != null ? known : tests.engine.briefly(() -> measure(column));
    int count = traits.size();
    review(traits, stats);
    Rejections found =
        Shuffles.reduce(
            RowBlock.zip(
                    tests.blocks,
                    rejected,
                    (block, flags) -> count(block.data, column, flags.data, count))
                .map(block -> block.data),
            Rejections::merge);
    TableBuilder<Integer> columns =
        new TableBuilder<Integer>()
            .text(LongTable.TRAIT, traits.labels::get)
            .count("tested", t -> traits.tests[t])
            .count("rejected", t -> found.counts[t])
            .pValue("threshold", t -> found.thresholds[t])
            .number("lambda_gc", t -> traits.tests[t] == 0 ? null : stats.get(t).lambdaGc())
            .number("pi0", t -> traits.tests[t] == 0 ? null : stats.get(t).pi0());
    if (loci.length > 0) columns.count("loci", t -> loci[t]);
    Table table = columns.of(tests.engine, IntStream.range(0, count).boxed());
    outcome.tables.put("traits", table);
    long[] findings = loci.length > 0 ? loci : found.counts;
    String unit = loci.length > 0 ? "loci" : "rejected";
    outcome.lines.add(
        Wording.format(
            "Traits with a finding: %,d of %,d.",
            Arrays.stream(findings).filter(own -> own > 0).count(), count));
    outcome.drawings.add(
        report -> {
          draw(
              report,
              findings,
              IntStream.range(0, count)
                  .mapToDouble(t -> traits.tests[t] == 0 ? Double.NaN : stats.get(t).lambdaGc())
                  .toArray());
          report.top("Traits with the most findings", table, unit, -1);
        });
  }

  /** Names the traits that have no tests, or only their top hits. */
  private void review(Groups traits, List<FamilyStats> stats) {
    Engine engine = pValues.tests().engine;
    List<Integer> tested =
        IntStream.range(0, traits.size()).filter(t -> traits.tests[t] > 0).boxed().toList();
    Set<String> present = tested.stream().map(traits.labels::get).collect(Collectors.toSet());
    List<String> empty =
        input.named.stream().filter(name -> !present.contains(name.strip())).toList();
    if (!empty.isEmpty())
      engine.warn(
          "These traits have no test, and are not counted: " + RowProblem.list(empty) + ".");
    PValueOptions<?> options = pValues.checks().options();
    List<String> cut =
        tested.stream()
            .filter(
                t ->
                    stats.get(t).lacksLargeValues()
                        && (traits.tests[t] >= MANY_TESTS || stats.get(t).largest() <= SMALL))
            .map(traits.labels::get)
            .toList();
    if (cut.isEmpty() || options.statedTests() > 0 || options.statesEachTotal()) return;
    engine.remarks.fail(
        Assumption.COMPLETENESS,
        Wording.format(
            "These traits lack large p-values: %s. If they have only their top hits, too much is"
                + " rejected. %s",
            RowProblem.list(cut),
            input.options.pColumns != null
                ? "Write 1 in the cells that were cut."
                : options.remedyForTopHits()));
  }

  /** Each trait's lambda and pi0, of its p-values as they were given. */
  private List<FamilyStats> measure(LabelColumn column) {
    HypothesisTable tests = pValues.uncorrected();
    long[] sizes = input.byTrait ? input.familySizes(tests) : tests.groups(column).tests;
    return ThinnedKeys.of(tests, column::in, sizes, 0).stats(pValues.checks().options().alpha);
  }

  private static Rejections count(
      HypothesisBlock block, LabelColumn traits, double[] flags, int count) {
    Rejections found = new Rejections(count);
    for (int row = 0; row < flags.length; row++) {
      if (flags[row] == 1) found.add(traits.in(block)[row], 1, block.keys()[row]);
    }
    return found;
  }

  private static void draw(Report report, long[] findings, double[] lambdas) {
    double[] counts = Arrays.stream(findings).asDoubleStream().toArray();
    double[] sorted = KeySort.sorted(counts);
    Figure ranks =
        new Figure(
            "Findings by trait",
            "The traits, from the most findings down.",
            "Trait's rank",
            "Findings");
    ranks.wholeX = true;
    report.figures.add(
        ranks.add(
            "",
            Figure.Mark.BARS,
            Arrays.stream(Vectors.spaced(sorted.length, MOST_BARS))
                .mapToObj(r -> new double[] {r + 1, sorted[sorted.length - 1 - r]})));
    report.figures.add(
        new Figure(
                "Inflation by trait",
                "A trait with a high lambda and few findings deserves a look.",
                "Genomic-control lambda",
                "Findings")
            .add(
                "",
                Figure.Mark.POINTS,
                Arrays.stream(Vectors.spaced(counts.length, 10 * MOST_BARS))
                    .mapToObj(t -> new double[] {lambdas[t], counts[t]})));
  }
}
