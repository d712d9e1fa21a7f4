package dev.winnow.spark.internal.weighted;

import dev.winnow.core.internal.weighted.SortedGroups;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.Shard;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The groups as the families of sorted shards. Each visit, and each set of replicates, is one Spark
 * job.
 */
final class SparkGrouped implements SortedGroups {
  private final Engine engine;
  private final JavaRDD<Shard> shards;
  private final long[] sizes;

  SparkGrouped(Engine engine, JavaRDD<RowBlock<KeyColumns>> blocks, long[] sizes) {
    this.engine = engine;
    this.sizes = sizes;
    shards = SortedShards.sort(engine, blocks, sizes).sorted();
  }

  @Override
  public long[] sizes() {
    return sizes;
  }

  @Override
  public <A> List<A> visit(Start<A> start, Visitor<A> visitor) {
    return shards
        .map(
            shard -> {
              A state = start.get();
              for (int f = 0; f < shard.families(); f++)
                visitor.visit(state, shard.firstFamily + f, shard.run(f));
              return state;
            })
        .collect();
  }

  @Override
  public double[] replicate(int count, Replicate replicate) {
    int tasks = Math.min(count, 4 * engine.context().defaultParallelism());
    JavaRDD<double[]> results =
        engine
            .tasks(tasks)
            .map(
                task ->
                    IntStream.range(
                            (int) ((long) count * task / tasks),
                            (int) (count * (task + 1L) / tasks))
                        .mapToDouble(replicate::run)
                        .toArray());
    return engine.step("Running null replicates", results::collect).stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
