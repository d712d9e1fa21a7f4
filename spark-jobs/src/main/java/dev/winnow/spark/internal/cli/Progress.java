package dev.winnow.spark.internal.cli;

import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.engine.Engine;
import java.io.PrintStream;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Shows on standard error what a long run is doing: on a terminal in one line, elsewhere every ten
 * seconds.
 */
final class Progress extends SparkListener implements AutoCloseable {
  private static final int QUIET_SECONDS = 3;
  private static final int LOG_SECONDS = 10;

  private final JavaSparkContext context;
  private final PrintStream err;
  private final boolean quiet;
  private final boolean terminal = Boolean.getBoolean("winnow.terminal");
  private final Timer timer = new Timer("winnow-progress", true);
  private String step = "Starting";
  private int stage = -1;
  private int tasks;
  private int done;
  private int seconds;
  private int shown;

  Progress(JavaSparkContext context, PrintStream err, boolean quiet) {
    this.context = context;
    this.err = err;
    this.quiet = quiet;
    if (quiet) return;
    context.sc().addSparkListener(this);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            tick();
          }
        },
        1000,
        1000);
  }

  synchronized void begin(String name) {
    step = name;
    stage = -1;
    tasks = 0;
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    // Events come late, so this may be a stage of an earlier step.
    if (event.properties() == null || !step.equals(event.properties().getProperty(Engine.STEP)))
      return;
    stage = event.stageInfo().stageId();
    tasks = event.stageInfo().numTasks();
    done = 0;
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.stageId() == stage && event.taskInfo().successful()) done++;
  }

  /** Called each second. */
  synchronized void tick() {
    if (++seconds < QUIET_SECONDS) return;
    String line = "[" + seconds + " s] " + step;
    if (tasks > 0)
      line += ": " + Math.min(done, tasks) + " of " + Wording.count(tasks, "task") + " done";
    if (terminal) {
      clear();
      err.print(line);
      shown = line.length();
    } else if (seconds % LOG_SECONDS == 0) {
      err.println(line);
    }
  }

  synchronized void note(String note) {
    clear();
    if (!quiet) err.println(note);
  }

  synchronized void clear() {
    if (shown > 0) err.print("\r" + " ".repeat(shown) + "\r");
    shown = 0;
  }

  @Override
  public void close() {
    timer.cancel();
    if (!quiet) context.sc().removeSparkListener(this);
    clear();
  }
}
