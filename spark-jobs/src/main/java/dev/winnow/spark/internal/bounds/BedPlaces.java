package dev.winnow.spark.internal.bounds;

import dev.winnow.core.internal.bounds.SelectionOptions;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.LabelColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.hypotheses.PlaceColumns;
import dev.winnow.spark.internal.io.input.BedFile;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.Table;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/** A BED file, and the columns of a table that place its tests on the genome. */
public record BedPlaces(BedFile bed, int chromosome, int position) {
  /** Lists the intervals that hold a row of a block. */
  @FunctionalInterface
  public interface Locator extends Serializable {
    void forEachAt(HypothesisBlock block, int row, IntConsumer interval);
  }

  public static BedPlaces of(String option, String file, Table table, SelectionOptions<?> options) {
    PlaceColumns places =
        PlaceColumns.find(table, options.chromosomeColumn, options.positionColumn, "A BED file");
    table.engine().note("Places for " + file + ": " + places.describe(table.columns()));
    return new BedPlaces(
        BedFile.read(option, file, table.engine().hadoop()),
        places.chromosome(),
        places.position());
  }

  /** A copy of the options with the columns that were found. */
  public <O extends SelectionOptions<O>> O resolve(O options, Columns columns) {
    return options.with(
        copy -> {
          copy.chromosomeColumn = columns.name(chromosome);
          copy.positionColumn = columns.name(position);
        });
  }

  public BlockPlacing askFor(HypothesisColumns wanted) {
    return new BlockPlacing(wanted.number(position), wanted.labels(chromosome));
  }

  /** Where the blocks hold each test's place on the genome. */
  public record BlockPlacing(NumberColumn positions, LabelColumn chromosomes)
      implements Serializable {
    public void warnOfUnplaced(HypothesisTable tests) {
      List<String> names = tests.groups(chromosomes).labels.all();
      BitSet blank = new BitSet();
      for (int g = 0; g < names.size(); g++) blank.set(g, Numbers.isMissing(names.get(g)));
      long unplaced = Shuffles.count(tests.blocks, block -> countUnplaced(block.data, blank));
      String warning = "Tests without a chromosome or position, which lie in no interval: %,d.";
      if (unplaced > 0) tests.engine.warn(Wording.format(warning, unplaced));
    }

    private long countUnplaced(HypothesisBlock block, BitSet blank) {
      return IntStream.range(0, block.keys().length)
          .filter(block::isTest)
          .filter(i -> Double.isNaN(positions.in(block)[i]) || blank.get(chromosomes.in(block)[i]))
          .count();
    }

    /** Matches the tests' chromosomes to the file's. */
    public Locator locator(HypothesisTable tests, BedFile bed) {
      int[] inFile = bed.match(tests.groups(chromosomes).labels.all(), tests.engine);
      Broadcast<BedFile> shared = tests.engine.share(bed);
      return (block, row, interval) -> {
        int chromosome = inFile[chromosomes.in(block)[row]];
        shared.value().forEachAt(chromosome, positions.in(block)[row], interval);
      };
    }
  }
}
