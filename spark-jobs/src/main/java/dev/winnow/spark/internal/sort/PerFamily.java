package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.engine.Shuffles;
import dev.winnow.spark.internal.engine.SparkPartitioned;
import dev.winnow.spark.internal.engine.SparkPartitioned.Gatherer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;

/**
 * A result for each family. A family that fits in one shard gets its result in that shard's task.
 * Families divided among shards get theirs from the driver, and share each pass over the data.
 */
public final class PerFamily<V> implements Serializable {
  /** One divided family, by its number. */
  public record DividedFamily(int number, Engine engine, ShardLayout layout, Gatherer gatherer) {
    /** The family's share of an RDD that has a partition for each shard. */
    public <S> Partitioned<S> in(JavaRDD<S> shards) {
      int first = layout.firstShard(number);
      return new SparkPartitioned<>(
          engine, Shuffles.only(shards, first, first + layout.shardsOf(number)), gatherer, 1);
    }
  }

  /** Travels in closures, which Kryo does not ship, so a result may hold a lambda. */
  private final HashMap<Integer, V> divided = new HashMap<>();

  private PerFamily() {}

  /** Works out the results of the divided families. */
  public static <V> PerFamily<V> of(
      Engine engine, ShardLayout layout, Function<DividedFamily, V> work) {
    int[] families = layout.dividedFamilies();
    List<Function<Gatherer, V>> procedures = new ArrayList<>();
    for (int family : families)
      procedures.add(gatherer -> work.apply(new DividedFamily(family, engine, layout, gatherer)));
    List<V> results = Lockstep.run(engine.context(), procedures);
    PerFamily<V> all = new PerFamily<>();
    for (int f = 0; f < families.length; f++) all.divided.put(families[f], results.get(f));
    return all;
  }

  /** A family's result; {@code ifWhole} works it out unless the family is divided. */
  public V get(int family, Supplier<V> ifWhole) {
    V known = divided.get(family);
    return known != null ? known : ifWhole.get();
  }
}
