package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.table.LabelDictionary;
import dev.winnow.spark.internal.table.NaturalOrder;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The groups that some columns define, numbered in natural order, with their sizes. An empty cell
 * is a label too.
 */
public final class Groups implements Serializable {
  private static final long serialVersionUID = 1;

  static final int MAX_GROUPS = 10_000_000;
  static final String TOO_MANY =
      "there are more groups than the limit of 10,000,000. Group by a column with fewer distinct"
          + " values.";

  public final LabelDictionary labels;

  /** The rows of each group that are not skipped, and the tests among them. */
  public final long[] rows;

  public final long[] tests;

  /** Counts by label, in order of arrival. */
  private static final class Counter {
    final Object2IntOpenHashMap<String> places = new Object2IntOpenHashMap<>();
    final List<String> labels = new ArrayList<>();
    final LongArrayList rows = new LongArrayList();
    final LongArrayList tests = new LongArrayList();

    void append(String label) {
      labels.add(label);
      rows.add(0);
      tests.add(0);
    }

    void count(int place, long moreRows, long moreTests) {
      rows.elements()[place] += moreRows;
      tests.elements()[place] += moreTests;
    }

    void add(Groups part) {
      for (int i = 0; i < part.size(); i++) {
        String label = part.labels.get(i);
        int place = places.computeIfAbsent(label, key -> labels.size());
        if (place == labels.size()) append(label);
        count(place, part.rows[i], part.tests[i]);
      }
      Checks.require(labels.size() <= MAX_GROUPS, "In the input " + TOO_MANY);
    }

    Groups select(int[] chosen) {
      return new Groups(
          new LabelDictionary(Arrays.stream(chosen).mapToObj(labels::get).toList()),
          Arrays.stream(chosen).mapToLong(rows::getLong).toArray(),
          Arrays.stream(chosen).mapToLong(tests::getLong).toArray());
    }

    int[] all() {
      return IntStream.range(0, labels.size()).toArray();
    }
  }

  private Groups(LabelDictionary labels, long[] rows, long[] tests) {
    this.labels = labels;
    this.rows = rows;
    this.tests = tests;
  }

  public int size() {
    return rows.length;
  }

  /** Merges the partitions' labels on the executors, so that each reaches the driver once. */
  static Groups collect(JavaRDD<RowBlock<HypothesisBlock>> blocks, int grouping) {
    int reducers =
        Math.max(1, Math.min(blocks.getNumPartitions(), blocks.context().defaultParallelism()));
    Counter all = new Counter();
    blocks
        .mapPartitionsToPair(partition -> count(partition, grouping, reducers))
        .partitionBy(new HashPartitioner(reducers))
        .values()
        .mapPartitions(
            parts -> {
              Counter merged = new Counter();
              parts.forEachRemaining(merged::add);
              return List.of(merged.select(merged.all())).iterator();
            })
        .collect()
        .forEach(all::add);
    int[] order = all.all();
    IntArrays.mergeSort(
        order, (a, b) -> NaturalOrder.compare(all.labels.get(a), all.labels.get(b)));
    return all.select(order);
  }

  private static Iterator<Tuple2<Integer, Groups>> count(
      Iterator<RowBlock<HypothesisBlock>> blocks, int grouping, int reducers) {
    Counter counter = new Counter();
    blocks.forEachRemaining(
        block -> {
          LabelDictionary fresh = block.data.newLabels[grouping];
          for (int i = 0; i < fresh.size(); i++) counter.append(fresh.get(i));
          int[] codes = block.data.groups[grouping];
          for (int row = 0; row < codes.length; row++) {
            if (codes[row] >= 0) counter.count(codes[row], 1, block.data.isTest(row) ? 1 : 0);
          }
        });
    Map<Integer, IntArrayList> shares = new TreeMap<>();
    for (int i = 0; i < counter.labels.size(); i++)
      shares
          .computeIfAbsent(
              Math.floorMod(counter.labels.get(i).hashCode(), reducers), r -> new IntArrayList())
          .add(i);
    return shares.entrySet().stream()
        .map(share -> new Tuple2<>(share.getKey(), counter.select(share.getValue().toIntArray())))
        .iterator();
  }

  /** Replaces one partition's own numbers for its groups by the table's. */
  static Iterator<RowBlock<HypothesisBlock>> renumber(
      Iterator<RowBlock<HypothesisBlock>> blocks, Groups[] groupings) {
    IntArrayList[] numbers =
        Stream.generate(IntArrayList::new).limit(groupings.length).toArray(IntArrayList[]::new);
    return Pull.iterator(
        () -> {
          if (!blocks.hasNext()) return null;
          RowBlock<HypothesisBlock> block = blocks.next();
          int[][] groups = new int[groupings.length][];
          for (int g = 0; g < groups.length; g++) {
            IntArrayList known = numbers[g];
            LabelDictionary fresh = block.data.newLabels[g];
            Object2IntOpenHashMap<String> places = groupings[g].labels.places();
            for (int i = 0; i < fresh.size(); i++) known.add(places.getInt(fresh.get(i)));
            groups[g] =
                Arrays.stream(block.data.groups[g])
                    .map(code -> code < 0 ? code : known.getInt(code))
                    .toArray();
          }
          return block.with(
              new HypothesisBlock(
                  block.data.values,
                  groups,
                  new LabelDictionary[0],
                  new long[0],
                  block.data.highlights));
        });
  }
}
