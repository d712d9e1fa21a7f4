package dev.winnow.spark.internal.discrete;

import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.spark.internal.sort.Exchange;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.ShardLayout;

/**
 * Sends all of a family's tables that share their margins to one shard, so that each support is
 * built in one place.
 */
final class MarginRouter implements Exchange.Router {
  final ShardLayout layout;

  MarginRouter(ShardLayout layout) {
    this.layout = layout;
  }

  @Override
  public int shards() {
    return layout.shards();
  }

  @Override
  public int shardOf(KeyColumns data, int row) {
    long hash = new CountTable().load(data.columns, row).hashOfMargins();
    return layout.firstShard(data.family(row))
        + Math.floorMod(hash, layout.shardsOf(data.family(row)));
  }
}
