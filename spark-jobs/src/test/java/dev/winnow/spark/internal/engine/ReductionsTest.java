package dev.winnow.spark.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.core.internal.cluster.Components;
import dev.winnow.core.internal.cluster.Em;
import dev.winnow.core.internal.cluster.Points;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.spark.internal.cli.CommandTest;
import dev.winnow.spark.internal.sort.PerFamily;
import dev.winnow.spark.internal.sort.ShardLayout;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Partial results meet on the executors, in a fixed order. */
class ReductionsTest extends CommandTest {
  /** The bytes that the tasks of each job's last stage sent the driver. */
  private final class Traffic extends SparkListener {
    final Map<Integer, Long> byStage = new TreeMap<>();
    int jobs;

    @Override
    public void onJobStart(SparkListenerJobStart job) {
      jobs++;
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      if (task.taskType().equals("ResultTask"))
        byStage.merge(task.stageId(), task.taskMetrics().resultSize(), Long::sum);
    }

    Traffic during(Runnable work) throws TimeoutException {
      jsc().sc().listenerBus().waitUntilEmpty();
      jsc().sc().addSparkListener(this);
      work.run();
      jsc().sc().listenerBus().waitUntilEmpty();
      jsc().sc().removeSparkListener(this);
      return this;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 32, 33, 150})
  void elementsMergeInTheirOrderUnderAnyPartitioning(int partitions) {
    List<String> words = IntStream.range(0, 100).mapToObj(word -> word + " ").toList();
    assertThat(Shuffles.reduce(jsc().parallelize(words, partitions), String::concat))
        .isEqualTo(String.join("", words));
    SparkPartitioned<String> parts =
        new Engine(jsc(), note -> {}).parts(jsc().parallelize(words, partitions));
    assertThat(parts.mergingLastOnDriver().reduce(word -> word, String::concat))
        .isEqualTo(String.join("", words));
    assertThat(parts.<String>fold((all, word) -> all == null ? word : all + word, String::concat))
        .isEqualTo(String.join("", words));
  }

  @Test
  void aStepOfEmSendsTheDriverOneSetOfSumsHoweverManyTheBlocks() throws TimeoutException {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(50).toArray()).limit(600).toArray(double[][]::new);
    Em em = new Em(CovarianceForm.FULL, DoubleStream.generate(() -> 1).limit(50).toArray());
    Components start =
        em.start(
            rows,
            IntStream.range(0, rows.length).map(row -> row % 6).toArray(),
            6,
            Double.POSITIVE_INFINITY);
    long sums = 6L * 50 * 50 * Double.BYTES;
    for (int blocks : new int[] {2, 80}) {
      List<Points> points = Collections.nCopies(blocks, Points.of(Arrays.copyOf(rows, 100)));
      Partitioned<Points> parts =
          new Engine(jsc(), note -> {}).parts(jsc().parallelize(points, blocks / 2));
      assertThat(new Traffic().during(() -> em.step(parts, start)).byStage.values())
          .singleElement()
          .satisfies(bytes -> assertThat(bytes).isBetween(sums, sums + sums / 10));
    }
  }

  @Test
  void largeGroupsShareEachPass() throws Exception {
    tune("shardSize", 40);
    for (List<String> command :
        List.of(
            List.of("adjust", "--method", "qvalue"),
            List.of("discrete", "--counts", "a,b,c,d", "--method", "hsd"))) {
      Set<Integer> jobs = new HashSet<>();
      for (int groups : new int[] {2, 7}) {
        Path input =
            file(
                "groups" + groups + ".tsv",
                IntStream.range(0, 100 * groups)
                    .mapToObj(
                        row ->
                            "%s\t%s\t%s\t9\t%s\t9\n"
                                .formatted(
                                    row / 100, (row % 100 + 1) / 100.0, row % 10, row % 100 / 10))
                    .collect(Collectors.joining("", "g\tp\ta\tb\tc\td\n", "")));
        jobs.add(
            new Traffic()
                .during(
                    () ->
                        winnow(
                                Stream.concat(
                                        command.stream(),
                                        Stream.of(input, "--by", "g", "--no-report"))
                                    .toArray())
                            .succeeds())
                .jobs);
      }
      assertThat(jobs).as(command.get(0)).hasSize(1);
    }
  }

  @Test
  void aFailureInOneLargeGroupEndsTheRunOfAll() {
    Engine engine = new Engine(jsc(), note -> {});
    ShardLayout layout = new ShardLayout(new long[] {20, 20, 20}, 10);
    JavaRDD<Integer> shards = engine.tasks(layout.shards());
    assertThat(
            PerFamily.of(
                    engine,
                    layout,
                    family -> family.in(shards).reduce(shard -> shard, Integer::sum))
                .get(2, () -> -1))
        .isEqualTo(4 + 5);
    assertThatThrownBy(
            () ->
                PerFamily.of(
                    engine, layout, family -> family.in(shards).map(shard -> 1 / (shard - 3))))
        .hasRootCauseInstanceOf(ArithmeticException.class);
    assertThatThrownBy(
            () ->
                PerFamily.of(
                    engine,
                    layout,
                    family -> family.in(shards).map(shard -> shard).get(family.number())))
        .hasRootCauseInstanceOf(IndexOutOfBoundsException.class);
  }
}
