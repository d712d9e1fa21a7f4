package dev.winnow.spark.internal.discrete;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.NullCatalogs;
import dev.winnow.core.internal.discrete.Sweep;
import dev.winnow.core.internal.discrete.Windows;
import dev.winnow.spark.internal.sort.ShardLayout;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import scala.Tuple2;

/**
 * A divided family's catalogs on the executors. A sweep shuffles support points to windows, each of
 * which is a task.
 */
final class SparkNulls implements NullCatalogs {
  private final JavaRDD<Catalog> catalogs;

  SparkNulls(JavaRDD<DiscreteShard> parts, ShardLayout layout, int family) {
    int first = layout.firstShard(family);
    int end = first + layout.shardsOf(family);
    catalogs =
        PartitionPruningRDD.create(
                parts.rdd(),
                (scala.Function1<Object, Object> & Serializable)
                    shard -> (Integer) shard >= first && (Integer) shard < end)
            .toJavaRDD()
            .map(part -> requireNonNull(part.catalog));
  }

  @Override
  public <R> List<R> map(Kernel<Catalog, R> kernel) {
    return catalogs.map(kernel::apply).collect();
  }

  @Override
  public <R> List<R> sweep(Windows windows, Kernel<Sweep, R> kernel) {
    JavaRDD<R> results =
        catalogs
            .flatMap(catalog -> windows.slices(catalog, 0, windows.count()))
            .mapToPair(slice -> new Tuple2<>(slice.window, slice))
            .partitionBy(new HashPartitioner(windows.count()))
            .values()
            .mapPartitionsWithIndex(
                (window, slices) ->
                    List.of(kernel.apply(new Sweep(windows, window, slices))).iterator(),
                true);
    return results.collect();
  }
}
