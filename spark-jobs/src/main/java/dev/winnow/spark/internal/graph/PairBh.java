package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardFit;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;

/** BH on the pairs of a graph whose scores lie in strips. */
public final class PairBh {
  private PairBh() {}

  /**
   * Takes the keys of each strip's pairs, of which so many are observed, and returns them adjusted.
   */
  public static JavaRDD<double[]> adjust(
      Engine engine, JavaRDD<double[]> keys, long pairs, double alpha) {
    JavaRDD<RowBlock<KeyColumns>> blocks =
        keys.map(own -> RowBlock.of(TaskContext.getPartitionId(), new KeyColumns(own)));
    SortedShards shards = SortedShards.sort(engine, blocks, new long[] {pairs});
    JavaRDD<ShardFit> fits = ShardFit.of(FamilyProcedure.bh(alpha), shards, null);
    return engine
        .keep(shards.lookUp(engine.keep(fits.map(fit -> fit.curves))))
        .map(block -> block.data);
  }
}
