package dev.winnow.spark.adjust;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.cli.CommandTest;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tasks that pick their keys from all blocks give the bytes that a shuffle does. */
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
  void bothRoutesWriteTheSame(String options) throws Exception {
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
}
