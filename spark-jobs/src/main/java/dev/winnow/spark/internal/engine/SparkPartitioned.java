package dev.winnow.spark.internal.engine;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.exec.Partitioned.Merger;
import dev.winnow.core.internal.exec.Partitioned.Regrouping;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The elements of an RDD, as {@code core} sees them. Each pass is a Spark job, so they should be
 * cached.
 *
 * @param gatherer runs those jobs
 * @param partials how many values a reduction may send the driver
 */
public record SparkPartitioned<T>(Engine engine, JavaRDD<T> rdd, Gatherer gatherer, int partials)
    implements Partitioned<T> {
  /** Brings the results of a pass to the driver. */
  public interface Gatherer {
    <R> List<R> collect(JavaRDD<R> results);
  }

  /**
   * For work of many short passes: the driver makes the last merge of each, with the same result
   * and one stage fewer.
   */
  public SparkPartitioned<T> mergingLastOnDriver() {
    return new SparkPartitioned<>(engine, rdd, gatherer, Shuffles.FAN_IN);
  }

  private <U> SparkPartitioned<U> with(JavaRDD<U> other) {
    return new SparkPartitioned<>(engine, other, gatherer, partials);
  }

  @Override
  public <R> List<R> map(Kernel<T, R> kernel) {
    return gatherer.collect(rdd.map(kernel::apply));
  }

  @Override
  public <R> R reduce(Kernel<T, R> kernel, Merger<R> merger) {
    return with(rdd.map(kernel::apply)).fold(Shuffles.adding(merger), merger);
  }

  @Override
  public <R> R fold(Adder<T, R> adder, Merger<R> merger) {
    List<R> merged = gatherer.collect(Shuffles.merged(rdd, adder, merger, partials));
    return merged.stream().reduce(merger).orElseThrow();
  }

  @Override
  public <U> SparkPartitioned<U> view(Kernel<T, U> change) {
    return with(rdd.map(change::apply));
  }

  @Override
  public <M, U> SparkPartitioned<U> regroup(Regrouping<T, M, U> plan) {
    JavaPairRDD<Integer, M> sent =
        rdd.flatMap(part -> plan.send(part, 0, plan.targets()))
            .mapToPair(message -> new Tuple2<>(plan.targetOf(message), message));
    return with(Shuffles.onePerPartition(Shuffles.deliver(sent, plan.targets()), plan::receive));
  }

  @Override
  public <R> R whileKept(Function<Partitioned<T>, R> work) {
    return engine.briefly(() -> work.apply(with(engine.keep(rdd))));
  }
}
