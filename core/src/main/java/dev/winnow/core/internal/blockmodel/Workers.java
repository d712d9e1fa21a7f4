package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.exec.Tasks.Shared;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a search does its work: as tasks that each hold the whole graph, or in passes over a large
 * graph's strips.
 */
public final class Workers {
  /** One start, or another piece of work on the whole graph. It may be sent to an executor. */
  @FunctionalInterface
  interface Job<T, R> extends Serializable {
    R run(PairScores scores, T input);
  }

  /** A change of each score. It may be sent to an executor. */
  @FunctionalInterface
  interface ScoreChange extends DoubleUnaryOperator, Serializable {}

  private final PairScores scores;
  private final @Nullable Shared<Strip> whole;
  private final Tasks tasks;
  private final Stages stages;

  private Workers(PairScores scores, @Nullable Shared<Strip> whole, Tasks tasks, Stages stages) {
    this.scores = scores;
    this.whole = whole;
    this.tasks = tasks;
    this.stages = stages;
  }

  public static Workers onWhole(Strip whole, Tasks tasks, Stages stages) {
    return new Workers(PairScores.of(whole), tasks.share(whole), tasks, stages);
  }

  public static Workers onStrips(Partitioned<Strip> strips, int nodes, Stages stages) {
    return new Workers(new PairScores(nodes, strips, stages), null, Tasks.IN_TURN, stages);
  }

  PairScores scores() {
    return scores;
  }

  /** Does work with the same workers on changed scores. */
  <R> R withChanged(ScoreChange change, Function<Workers, R> work) {
    if (whole != null) return work.apply(onWhole(whole.get().map(change), tasks, stages));
    return scores
        .strips()
        .view(strip -> strip.map(change))
        .whileKept(strips -> work.apply(onStrips(strips, scores.nodes(), stages)));
  }

  /** A job's result for each of some inputs, in order. The inputs may be sent to executors. */
  <T, R> List<R> each(List<T> inputs, Job<T, R> job) {
    if (whole == null) return inputs.stream().map(input -> job.run(scores, input)).toList();
    return tasks.map(whole, inputs.size(), (all, i) -> job.run(PairScores.of(all), inputs.get(i)));
  }

  <R extends Serializable> R stage(String name, Supplier<R> work) {
    return stages.run(name, work);
  }
}
