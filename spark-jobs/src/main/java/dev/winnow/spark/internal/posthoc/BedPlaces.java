package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.posthoc.PosthocOptions;
import dev.winnow.core.internal.posthoc.RegionTree;
import dev.winnow.core.internal.posthoc.RegionTree.RegionTreeBuilder;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.hypotheses.Groups;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.io.detect.ColumnNames;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Table;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A BED file, and the columns of a table that place its tests on the genome. */
record BedPlaces(BedFile bed, int chromosome, int position) {
  /** Finds the columns, and records them in the options. */
  static BedPlaces of(String option, String file, Table table, PosthocOptions spec) {
    Columns columns = table.columns();
    int chromosome =
        find(
            columns,
            "--chromosome-column",
            spec.chromosomeColumn,
            columns.matching(c -> ColumnNames.isChromosome(columns.given(c))));
    int position =
        find(columns, "--position-column", spec.positionColumn, ColumnNames.positions(columns));
    spec.chromosomeColumn = columns.name(chromosome);
    spec.positionColumn = columns.name(position);
    table
        .engine()
        .note(
            "Places for "
                + file
                + ": "
                + spec.chromosomeColumn
                + " and "
                + spec.positionColumn
                + ", counted from 1.");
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

  /** For each group of the chromosome column, its number in the file or −1. */
  int[] match(Groups chromosomes, Engine engine) {
    return bed.match(
        IntStream.range(0, chromosomes.size()).mapToObj(chromosomes.labels::get).toList(), engine);
  }

  /** The intervals as regions, under their numbers in the file's index. */
  RegionTree outline() {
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

  /** Warns of the tests whose chromosome or position is missing. */
  static void warnOfUnplaced(HypothesisTable tests, int grouping, int value) {
    Groups chromosomes = tests.groups(grouping);
    Set<Integer> blank =
        IntStream.range(0, chromosomes.size())
            .filter(g -> Numbers.isMissing(chromosomes.labels.get(g)))
            .boxed()
            .collect(Collectors.toCollection(HashSet::new));
    long unplaced =
        tests
            .blocks
            .map(
                block ->
                    IntStream.range(0, block.rows())
                        .filter(
                            row ->
                                block.data.isTest(row)
                                    && (Double.isNaN(block.data.values[value][row])
                                        || (!blank.isEmpty()
                                            && blank.contains(block.data.groups[grouping][row]))))
                        .count())
            .fold(0L, Long::sum);
    if (unplaced > 0)
      tests.engine.warn(
          "Tests without a chromosome or position, which lie in no interval: "
              + Wording.count(unplaced)
              + ".");
  }
}
