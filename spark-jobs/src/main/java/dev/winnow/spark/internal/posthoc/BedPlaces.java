package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.exec.Tasks.Shared;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.posthoc.RegionTree.RegionTreeBuilder;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A BED file, and the columns of a table that place its tests on the genome. */
record BedPlaces(BedFile bed, int chromosome, int position) {
  /** Lists the intervals that hold a row of a block. */
  @FunctionalInterface
  interface Locator extends Serializable {
    void forEachAt(HypothesisBlock block, int row, IntConsumer interval);
  }

  static BedPlaces of(String option, String file, Table table, PosthocOptions options) {
    Columns columns = table.columns();
    int chromosome =
        find(
            columns,
            "--chromosome-column",
            options.chromosomeColumn,
            columns.matching(c -> ColumnNames.isChromosome(columns.given(c))));
    int position =
        find(columns, "--position-column", options.positionColumn, ColumnNames.positions(columns));
    table
        .engine()
        .note(
            Wording.format(
                "Places for %s: %s and %s, counted from 1.",
                file, columns.name(chromosome), columns.name(position)));
    return new BedPlaces(BedFile.read(option, file, table.engine().hadoop()), chromosome, position);
  }

  private static int find(Columns columns, String option, @Nullable String given, int[] found) {
    if (given != null) return columns.require(option, given);

    Checks.require(
        found.length == 1,
        "A BED file needs each test's place, and it is not clear which column to use. Give "
            + option
            + ", from: "
            + columns.list(found.length > 1 ? found : columns.matching(c -> true))
            + ".");
    return found[0];
  }

  /** A copy of the options with the columns that were found. */
  PosthocOptions resolve(PosthocOptions options, Columns columns) {
    return options.with(
        copy -> {
          copy.chromosomeColumn = columns.name(chromosome);
          copy.positionColumn = columns.name(position);
        });
  }

  /** Asks for the two columns. What it returns matches the tests to the file once they are read. */
  Function<HypothesisTable, Locator> askFor(HypothesisColumns wanted) {
    NumberColumn positions = wanted.number(position);
    LabelColumn chromosomes = wanted.labels(chromosome);
    return tests -> locator(tests, bed, chromosomes, positions);
  }

  private static Locator locator(
      HypothesisTable tests, BedFile bed, LabelColumn chromosomes, NumberColumn positions) {
    List<String> names = tests.groups(chromosomes).labels.all();
    BitSet blank = new BitSet();
    for (int g = 0; g < names.size(); g++) blank.set(g, Numbers.isMissing(names.get(g)));
    long unplaced =
        Shuffles.count(
            tests.blocks,
            block ->
                IntStream.range(0, block.rows())
                    .filter(block.data::isTest)
                    .filter(
                        row ->
                            Double.isNaN(positions.in(block.data)[row])
                                || blank.get(chromosomes.in(block.data)[row]))
                    .count());
    if (unplaced > 0)
      tests.engine.warn(
          "Tests without a chromosome or position, which lie in no interval: "
              + Wording.count(unplaced)
              + ".");
    int[] inFile = bed.match(names, tests.engine);
    Shared<BedFile> shared = tests.engine.share(bed)::value;
    return (block, row, interval) ->
        shared
            .get()
            .forEachAt(inFile[chromosomes.in(block)[row]], positions.in(block)[row], interval);
  }

  /** The intervals as regions, under their numbers in the file's index. */
  RegionTree tree() {
    int[] met = bed.lastMet();
    RegionTreeBuilder builder = new RegionTreeBuilder();
    for (int i = 0; i < met.length; i++) {
      if (met[i] >= 0 && bed.endsLater(i, met[i]))
        throw RegionTree.overlap(describe(met[i]), describe(i));
      builder.add(bed.names[i], met[i]);
    }
    return builder.build();
  }

  private String describe(int interval) {
    return bed.names[interval] + " (" + bed.file + " line " + bed.lines[interval] + ")";
  }
}
