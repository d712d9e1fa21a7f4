package dev.winnow.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.SparkTest;
import dev.winnow.spark.internal.engine.Engine;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class ProgressTest extends SparkTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  /** The line that is shown once the listener has caught up. */
  private String shown(Progress progress) {
    try {
      jsc().sc().listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    }
    err.reset();
    for (int second = 0; second < 10; second++) progress.tick();
    return err.toString(UTF_8).strip();
  }

  @Test
  void aStepIsShownWithOrWithoutASparkJob() {
    try (Progress progress = new Progress(jsc(), new PrintStream(err, true, UTF_8), false);
        Engine engine = new Engine(jsc(), progress::note)) {
      engine.onStep(progress::begin);
      String counting =
          engine.step(
              "Counting",
              () -> {
                assertThat(jsc().parallelize(List.of(1, 2, 3), 3).count()).isEqualTo(3);
                return shown(progress);
              });
      assertThat(counting).endsWith("s] Counting: 3 of 3 tasks done");
      String fitting =
          engine.step(
              "Fitting",
              () -> {
                assertThat(engine.step("Checking", () -> shown(progress))).endsWith("s] Checking");
                return shown(progress);
              });
      assertThat(fitting).endsWith("s] Fitting");
    }
  }
}
