package dev.winnow.spark.internal.hypotheses;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.assumptions.GenomicControl;
import dev.winnow.core.internal.assumptions.PValueChecks;
import dev.winnow.core.internal.assumptions.PValueSurvey;
import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.PValueOptions;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.detect.Producer;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.ResultColumns;
import dev.winnow.spark.internal.table.Scan.BlockPlaces;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A table of p-values after any genomic control, with what the checks of assumptions need of it.
 *
 * @param genome null if the tests' places are unknown or were not needed
 */
public record PValueInput(
    HypothesisTable tests,
    HypothesisTable uncorrected,
    @Nullable GenomeColumns genome,
    TestLayout layout,
    PValueChecks checks) {
  /**
   * Up to so many tests, places are read again before inflation is blamed. Among more, linkage
   * alone hardly makes any.
   */
  private static final long MAX_READ_AGAIN = 2_000_000;

  /** {@code needsPlaces} says that the job itself asks which tests are neighbours. */
  public static PValueInput read(
      Table table, PValueOptions<?> options, HypothesisColumns wanted, boolean needsPlaces) {
    return read(table, options, wanted, needsPlaces ? GenomeColumns.askFor(table, wanted) : null);
  }

  /** {@code genome} is null unless the job has asked for the tests' places. */
  public static PValueInput read(
      Table table,
      PValueOptions<?> options,
      HypothesisColumns wanted,
      @Nullable GenomeColumns genome) {
    boolean association = Producer.of(table).isAssociationStudy(table.columns());
    if (!options.statesEachTotal())
      wanted.checks.addAll(LargerFamily.find(table, wanted.reader.columns(), options));
    HypothesisTable given = HypothesisTable.read(table, options.where, wanted);
    HypothesisTable tests = given;
    Engine engine = table.engine();
    GenomicControl control = null;
    if (options.genomicControl != null) {

      control =
          engine.step("Measuring inflation", () -> engine.briefly(() -> measure(given, options)));
      Broadcast<double[]> divisors = engine.share(control.divisors());
      tests =
          given.withKeys(
              block -> GenomicControl.correct(block.keys(), block.families(), divisors.value()));
    }
    HypothesisTable read = tests;
    TestLayout layout = layout(read, genome);
    Supplier<TestLayout> placed =
        () ->
            genome != null
                    || read.counts.tested() > MAX_READ_AGAIN
                    || !GenomeColumns.isOutOfOrder(table)
                ? layout
                : placeAgain(read);
    DoubleSupplier designEffect = () -> table.engine().briefly(() -> placed.get().designEffect());
    return new PValueInput(
        read,
        given,
        genome,
        layout,
        new PValueChecks(options, control, association ? designEffect : null));
  }

  private static TestLayout layout(HypothesisTable tests, @Nullable GenomeColumns genome) {
    BlockPlaces places = tests.places();
    Partitioned<TestRows> rows =
        tests
            .engine
            .parts(tests.blocks)
            .view(block -> GenomeColumns.rows(genome, block.data, places.firstRow(block)));
    return new TestLayout(rows, tests.counts.rows(), tests.counts.tested(), genome != null);
  }

  /** Reads the places of tests that were read without them. */
  private static TestLayout placeAgain(HypothesisTable tests) {
    HypothesisColumns wanted = new HypothesisColumns(new KeyReader(tests.input.columns().size()));
    GenomeColumns genome = GenomeColumns.askFor(tests.input, wanted);

    ResultColumns<HypothesisBlock> known =
        new ResultColumns<HypothesisBlock>().number("winnow key", HypothesisBlock::keys);
    return layout(tests.readAgain(tests.input, known, tests.blocks, wanted), genome);
  }

  /** The exact median of each family takes a sort of its own. */
  private static GenomicControl measure(HypothesisTable tests, PValueOptions<?> options) {
    SortedShards shards =
        SortedShards.sort(
            tests.engine,
            tests.map(block -> new KeyColumns(block.families(), block.keys())),
            tests.familySizes(),
            tests.sample);
    double[] lambdas =
        shards.eachFamily((family, keys) -> GenomicControl.lambda(keys, options)).stream()
            .mapToDouble(lambda -> lambda)
            .toArray();
    return GenomicControl.of(
        requireNonNull(options.genomicControl),
        lambdas,
        tests.familySizes(),
        PValueSurvey.of(shards.runs(), false),
        tests.engine.remarks);
  }

  /** The same, for options that have since learnt the groups' totals. */
  public PValueInput under(PValueOptions<?> options) {
    return new PValueInput(
        tests,
        uncorrected,
        genome,
        layout,
        new PValueChecks(options, checks.control(), checks.designEffect()));
  }

  /** Runs checks under the name that the progress display shows. */
  public void checking(Runnable work) {
    tests.engine.step(
        "Checking assumptions",
        () -> {
          work.run();
          return this;
        });
  }

  /** The line that says what genomic control did; none without it. */
  public List<String> lines() {
    GenomicControl control = checks.control();
    return control == null ? List.of() : List.of(control.describe());
  }
}
