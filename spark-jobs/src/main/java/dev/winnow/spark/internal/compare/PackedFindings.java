package dev.winnow.spark.internal.compare;

import dev.winnow.core.internal.compare.Finding;
import dev.winnow.core.internal.compare.Finding.Standing;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.spark.internal.engine.Pull;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.table.LabelDictionary;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Some findings in a few arrays, which are cheap to cache and to send. */
@SuppressWarnings("EnumOrdinal") // Only as an index within one run.
final class PackedFindings implements Serializable {
  private static final int BATCH = 8_000;
  private static final int TEXTS = 4;
  private static final int NUMBERS = 7;

  final long[] hashes;
  private final long[] rows;
  private final double[] numbers;
  private final LabelDictionary texts;

  PackedFindings(List<Finding> findings) {
    hashes = new long[findings.size()];
    rows = new long[hashes.length];
    DoubleArrayList values = new DoubleArrayList(NUMBERS * hashes.length);
    List<String> words = new ArrayList<>(TEXTS * hashes.length);
    for (int i = 0; i < hashes.length; i++) {
      Finding one = findings.get(i);
      hashes[i] = one.hash;
      rows[i] = one.row;
      Collections.addAll(words, one.key, one.shown, one.alleles, one.chromosome);
      values.add(one.position);
      for (int side = Finding.OLD; side <= Finding.NEW; side++) {
        values.add(one.standing[side].ordinal());
        values.add(one.p[side]);
        values.add(one.adjusted[side]);
      }
    }
    numbers = values.toDoubleArray();
    texts = new LabelDictionary(words);
  }

  /** {@code firstRow} is added to their rows. */
  List<Finding> unpack(long firstRow) {
    Standing[] standings = Standing.values();
    List<Finding> findings = new ArrayList<>(hashes.length);
    for (int i = 0, word = 0, value = 0; i < hashes.length; i++) {
      Finding one = new Finding();
      one.hash = hashes[i];
      one.row = firstRow + rows[i];
      one.key = texts.get(word++);
      one.shown = texts.get(word++);
      one.alleles = texts.get(word++);
      one.chromosome = texts.get(word++);
      one.position = numbers[value++];
      for (int side = Finding.OLD; side <= Finding.NEW; side++) {
        one.standing[side] = standings[(int) numbers[value++]];
        one.p[side] = numbers[value++];
        one.adjusted[side] = numbers[value++];
      }
      findings.add(one);
    }
    return findings;
  }

  /** Brings each finding to the part that a function gives it, in no fixed order. */
  static JavaRDD<List<Finding>> route(
      JavaRDD<List<Finding>> all, int parts, Kernel<Finding, Integer> address) {
    JavaPairRDD<Integer, PackedFindings> sent =
        all.mapPartitions(PackedFindings::inBatches)
            .flatMapToPair(
                own ->
                    own.stream().collect(Collectors.groupingBy(address::apply)).entrySet().stream()
                        .map(
                            part ->
                                new Tuple2<>(part.getKey(), new PackedFindings(part.getValue())))
                        .iterator());
    return Shuffles.onePerPartition(
        Shuffles.deliver(sent, parts),
        (part, received) -> {
          List<Finding> own = new ArrayList<>();
          received.forEachRemaining(packed -> own.addAll(packed.unpack(0)));
          return own;
        });
  }

  /** Joins short lists, which would make too many messages. */
  private static Iterator<List<Finding>> inBatches(Iterator<List<Finding>> lists) {
    return Pull.iterator(
        () -> {
          List<Finding> batch = new ArrayList<>();
          while (batch.size() < BATCH && lists.hasNext()) batch.addAll(lists.next());
          return batch.isEmpty() ? null : batch;
        });
  }
}
