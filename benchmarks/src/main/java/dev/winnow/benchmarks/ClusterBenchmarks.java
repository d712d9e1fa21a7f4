package dev.winnow.benchmarks;

import dev.winnow.core.internal.cluster.Components;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.spark.internal.engine.Engine;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** {@code cluster} beside scikit-learn and Spark MLlib. */
final class ClusterBenchmarks {
  private ClusterBenchmarks() {}

  static void core() throws Exception {
    Bench.Timed winnow = new Bench.Timed(Bench.kernel("em"), -1);
    Bench.report(
        "core EM iteration, a million rows, 10 features, 5 full covariances, one thread", winnow);
    Path file = Bench.matrix("mixture.csv", Vectors.transpose(new Kernels.Mixed().columns));
    Bench.beside(
        "scikit-learn, one thread",
        Bench.succeeds(Bench.PYTHON, "-c", "import sklearn")
            ? Bench.Timed.parse(
                Bench.run(
                    Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"),
                    Bench.PYTHON,
                    Bench.peer("mixture.py"),
                    file))
            : null,
        winnow);
  }

  /**
   * Both on the same cached rows in one warm Spark. MLlib's time is the difference between fits of
   * more and fewer iterations.
   */
  static void spark() {
    try (JavaSparkContext context = new JavaSparkContext(WarmSpark.session().sparkContext())) {
      Kernels.Mixed data = new Kernels.Mixed();
      // Rows that were parallelized would travel with every task, cached or not.
      Broadcast<double[][]> all = context.broadcast(Vectors.transpose(data.columns));
      JavaRDD<double[]> rows =
          context
              .parallelize(List.of(0, 1, 2, 3), 4)
              .flatMap(
                  part ->
                      List.of(all.value())
                          .subList(
                              part * all.value().length / 4, (part + 1) * all.value().length / 4)
                          .iterator());
      Partitioned<Points> blocks =
          new Engine(context, note -> {})
              .parts(
                  rows.glom()
                      .map(part -> new Points(Vectors.transpose(part.toArray(double[][]::new))))
                      .cache());
      JavaRDD<org.apache.spark.mllib.linalg.Vector> vectors =
          rows.map(row -> org.apache.spark.mllib.linalg.Vectors.dense(row)).cache();
      Bench.Timed winnow =
          perIteration(
              iterations -> {
                Components model = data.start;
                for (int i = 0; i < iterations; i++) model = data.em.step(blocks, model).next;
              });
      Bench.report(
          "EM iteration on Spark, a million rows, 10 features, 5 full covariances", winnow);
      Bench.beside(
          "MLlib GaussianMixture",
          perIteration(
              iterations ->
                  new org.apache.spark.mllib.clustering.GaussianMixture()
                      .setK(5)
                      .setSeed(1)
                      .setConvergenceTol(0)
                      .setMaxIterations(iterations)
                      .run(vectors)),
          winnow);
    }
  }

  private static Bench.Timed perIteration(IntConsumer fit) {
    double[] seconds =
        IntStream.of(4, 2, 8)
            .mapToDouble(
                iterations -> {
                  long start = System.nanoTime();
                  fit.accept(iterations);
                  return Bench.since(start);
                })
            .toArray();
    return new Bench.Timed((seconds[2] - seconds[1]) / 6, -1);
  }

  static void large() throws Exception {
    Path data =
        Bench.simulated(
            "mixture",
            20_000_000,
            "parquet",
            "--features",
            "10",
            "--clusters",
            "5",
            "--separation",
            "4");
    String name = "winnow cluster, 20 million rows, 10 features, 4 GB heap, ";
    Bench.besideBaseline(
        name + "5 full covariances",
        1,
        "4g",
        "cluster",
        data,
        "--clusters",
        5,
        "--covariance",
        "full");
    Bench.besideBaseline(name + "default options", 1, "4g", "cluster", data);
  }
}
