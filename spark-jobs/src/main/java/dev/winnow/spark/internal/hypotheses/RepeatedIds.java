package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.RowBlock;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * Reports ids that stand on several tests. Among very many, a share of the ids is followed, chosen
 * by hash.
 */
final class RepeatedIds {
  private static final long EXACT_UP_TO = 2_000_000;
  private static final long FOLLOWED = 250_000;

  private RepeatedIds() {}

  static void warn(
      Engine engine, JavaRDD<RowBlock<HypothesisBlock>> blocks, long tests, String columns) {
    int halvings = tests <= EXACT_UP_TO ? 0 : 64 - Long.numberOfLeadingZeros(tests / FOLLOWED);
    long mask = (1L << halvings) - 1;
    List<long[]> parts = blocks.map(block -> followed(block.data.ids, mask)).collect();
    Long2LongOpenHashMap counts =
        new Long2LongOpenHashMap(parts.stream().mapToInt(part -> part.length / 2).sum());
    for (long[] part : parts) {
      for (int i = 0; i < part.length; i += 2) counts.addTo(part[i], part[i + 1]);
    }
    long repeated = counts.values().longStream().filter(count -> count > 1).count();
    if (repeated == 0) return;
    engine.warn(
        Wording.format(
            "Repeated ids in %s: %s%,d. Each row counts as a test of its own.",
            columns, halvings > 0 ? "about " : "", repeated << halvings));
  }

  /** Pairs of an id and its count. */
  private static long[] followed(long[] ids, long mask) {
    Long2LongOpenHashMap counts = new Long2LongOpenHashMap();
    for (long id : ids) {
      if ((id & mask) == 0) counts.addTo(id, 1);
    }
    LongArrayList pairs = new LongArrayList(2 * counts.size());
    for (Long2LongMap.Entry entry : Long2LongMaps.fastIterable(counts)) {
      pairs.add(entry.getLongKey());
      pairs.add(entry.getLongValue());
    }
    return pairs.toLongArray();
  }
}
