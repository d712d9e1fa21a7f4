package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.table.LabelCounts;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.LabelDictionary.Decoder;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The groups that some columns define, numbered in natural order, with their sizes. An empty cell
 * is a label too.
 */
public final class Groups {
  static final int MAX_GROUPS = 10_000_000;
  static final String TOO_MANY =
      "there are more groups than the limit of 10,000,000. Group by a column with fewer distinct"
          + " values.";

  public final LabelDictionary labels;

  /** The rows of each group that are not skipped, and the tests among them. */
  public final long[] rows;

  public final long[] tests;

  private Groups(LabelCounts rowsAndTests) {
    labels = rowsAndTests.labels;
    rows = rowsAndTests.counts[0];
    tests = rowsAndTests.counts[1];
  }

  static Groups collect(JavaRDD<RowBlock<HypothesisBlock>> blocks, int grouping) {
    return new Groups(
        LabelCounts.merge(
            Shuffles.onePerPartition(blocks, (partition, own) -> count(own, grouping)),
            2,
            size -> Checks.require(size <= MAX_GROUPS, "In the input " + TOO_MANY)));
  }

  private static LabelCounts count(Iterator<RowBlock<HypothesisBlock>> blocks, int grouping) {
    List<String> labels = new ArrayList<>();
    LongArrayList rows = new LongArrayList();
    LongArrayList tests = new LongArrayList();
    blocks.forEachRemaining(
        block -> {
          labels.addAll(block.data.newLabels[grouping].all());
          rows.size(labels.size());
          tests.size(labels.size());
          int[] codes = block.data.groups[grouping];
          for (int row = 0; row < codes.length; row++) {
            if (codes[row] >= 0) rows.elements()[codes[row]]++;
            if (block.data.isTest(row)) tests.elements()[codes[row]]++;
          }
        });
    return new LabelCounts(labels, rows.toLongArray(), tests.toLongArray());
  }

  public int size() {
    return rows.length;
  }

  /** Replaces one partition's own numbers for its groups by the table's. */
  static Iterator<RowBlock<HypothesisBlock>> renumber(
      Iterator<RowBlock<HypothesisBlock>> blocks, LabelDictionary[] groupings) {
    List<Decoder> decoders = Stream.of(groupings).map(labels -> labels.new Decoder()).toList();
    return Pull.map(
        blocks,
        block -> {
          int[][] groups = new int[groupings.length][];
          for (int g = 0; g < groups.length; g++)
            groups[g] = decoders.get(g).learn(block.data.newLabels[g]).decode(block.data.groups[g]);
          return block.with(block.data.withGroups(groups));
        });
  }
}
