package dev.winnow.spark.adjust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.cli.CommandTest;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.sort.KeyColumns;
import dev.winnow.spark.internal.sort.SortedShards;
import dev.winnow.spark.internal.table.RowBlock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes that are chosen by size give the same bytes. */
class SortRoutesTest extends CommandTest {
  private static final int ROWS = 3000;

  private final AtomicLong shuffled = new AtomicLong();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--method bh",
        "--method hommel",
        "--by g",
        "--weight-column w",
        "--only-rejected"
      })
  void pickingKeysAndShufflingThemWriteTheSame(String options) throws Exception {
    Random random = new Random(1);
    // Half of the p-values are tied at 1, which fills several shards.
    String text =
        rows(
            "id,g,w,p",
            ROWS,
            i ->
                "t"
                    + i
                    + ","
                    + Math.max(0, i % 9 - 6)
                    + ","
                    + (1 + i % 3)
                    + ","
                    + (i % 50 == 0
                        ? "NA"
                        : i % 70 == 0
                            ? "1e-40" + i % 3
                            : i % 2 == 0 ? "1" : "" + Math.pow(random.nextInt(500) / 500.0, 5)));
    tune("splitBytes", 20_000);
    tune("blockRows", 300);
    tune("shardSize", 600);
    jsc()
        .sc()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                shuffled.addAndGet(end.taskMetrics().shuffleWriteMetrics().bytesWritten());
              }
            });
    Object[] words = (options + " --no-report").split(" ", -1);
    String picked = on(text, "adjust", words).text("results");
    jsc().sc().listenerBus().waitUntilEmpty();
    long whilePicking = shuffled.getAndSet(0);
    tune("pickedKeys", 1);
    assertThat(on(text, "adjust", words).text("results")).isEqualTo(picked);
    jsc().sc().listenerBus().waitUntilEmpty();
    assertThat(shuffled.get() - whilePicking).isGreaterThan(ROWS);
  }

  @Test
  void theSampleFromReadingDividesOrderedKeysEvenly() throws Exception {
    double[] p = new Random(2).doubles(600_000).map(u -> Math.pow(u, 3)).sorted().toArray();
    List<RowBlock<KeyColumns>> blocks = new ArrayList<>();
    DoubleStream.Builder sample = DoubleStream.builder();
    for (int from = 0; from < p.length; from += 1500) {
      double[] keys = Arrays.copyOfRange(p, from, from + 1500);
      blocks.add(RowBlock.of(blocks.size(), new KeyColumns(keys)));
      Arrays.stream(SortedShards.sample(keys)).forEach(sample);
    }
    tune("shardSize", 200_000);
    try (Engine engine = new Engine(spark())) {
      List<double[]> runs =
          SortedShards.sort(
                  engine,
                  jsc().parallelize(blocks, 2),
                  new long[] {p.length},
                  sample.build().toArray())
              .sorted()
              .map(shard -> shard.run(0).keys)
              .collect();
      assertThat(runs)
          .hasSize(3)
          .allSatisfy(run -> assertThat(run.length).isBetween(160_000, 240_000));
      assertThat(runs.stream().flatMapToDouble(Arrays::stream).toArray()).isEqualTo(p);
    }
  }

  @Test
  void blocksThatGoStraightToDiskGiveTheSame() throws Exception {
    Path input = parquet(rows("id,p", ROWS, i -> "t" + i + "," + Math.pow(i / (double) ROWS, 4)));
    AtomicLong onDisk = new AtomicLong();
    jsc()
        .sc()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onBlockUpdated(SparkListenerBlockUpdated update) {
                if (update.blockUpdatedInfo().blockId().isRDD())
                  onDisk.addAndGet(update.blockUpdatedInfo().diskSize());
              }
            });
    String inMemory = winnow("adjust", input, "--format", "tsv").succeeds().text("results");
    jsc().sc().listenerBus().waitUntilEmpty();
    assertThat(onDisk).hasValue(0);
    tune("cachedCells", ROWS - 1);
    assertThat(winnow("adjust", input, "--format", "tsv").succeeds().text("results"))
        .isEqualTo(inMemory);
    jsc().sc().listenerBus().waitUntilEmpty();
    assertThat(onDisk).hasValueGreaterThan(8L * ROWS);
  }
}
