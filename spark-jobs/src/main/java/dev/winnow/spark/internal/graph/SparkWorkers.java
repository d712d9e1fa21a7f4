package dev.winnow.spark.internal.graph;

import dev.winnow.core.internal.blockmodel.BlockModelProcedure;
import dev.winnow.core.internal.blockmodel.PairScores;
import dev.winnow.core.internal.blockmodel.Strip;
import dev.winnow.core.internal.blockmodel.Workers;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.spark.internal.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A small graph is broadcast, and its starts are tasks. A large one stays in strips, and each pass
 * is a Spark job.
 */
public final class SparkWorkers implements Workers {
  private final Engine engine;
  private final JavaRDD<Strip> strips;
  private final int nodes;
  private final Checkpoint checkpoint;
  private final @Nullable Broadcast<Strip> whole;

  SparkWorkers(Engine engine, JavaRDD<Strip> strips, int nodes, Checkpoint checkpoint) {
    this.engine = engine;
    this.strips = strips;
    this.nodes = nodes;
    this.checkpoint = checkpoint;
    whole = isSmall(engine, nodes) ? engine.share(Strip.join(strips.collect())) : null;
  }

  private static boolean isSmall(Engine engine, int nodes) {
    return nodes <= engine.tuning("broadcastNodes", BlockModelProcedure.MAX_GREEDY_NODES);
  }

  /**
   * The rows of a strip. They depend on the graph alone, so that sums are made in the same order on
   * any cluster.
   */
  public static int stripHeight(Engine engine, int nodes) {
    return Math.max(
        1, Math.min(8_000_000 / nodes, (nodes - 1) / (isSmall(engine, nodes) ? 2 : 8) + 1));
  }

  @Override
  public PairScores scores() {
    if (whole != null) return PairScores.of(whole.value());
    return new PairScores() {
      @Override
      public int nodes() {
        return nodes;
      }

      @Override
      public <R> List<R> map(Partitioned.Kernel<Strip, R> kernel) {
        return Engine.parts(strips).map(kernel);
      }

      @Override
      public void progress(Supplier<String> line) {
        engine.note(line.get());
      }
    };
  }

  @Override
  public Workers changed(Workers.Change change) {
    return new SparkWorkers(
        engine, engine.keep(strips.map(strip -> strip.map(change))), nodes, checkpoint);
  }

  @Override
  public <R> List<R> each(List<Workers.Job<R>> jobs) {
    Broadcast<Strip> shared = whole;
    if (shared == null) return Workers.super.each(jobs);
    return engine
        .tasks(jobs.size())
        .map(job -> jobs.get(job).run(PairScores.of(shared.value())))
        .collect();
  }

  @Override
  public <R extends Serializable> R stage(String name, Supplier<R> work) {
    return engine.step(name, () -> checkpoint.stage(name, work));
  }
}
