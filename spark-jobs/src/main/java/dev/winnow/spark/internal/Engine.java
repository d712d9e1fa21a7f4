package dev.winnow.spark.internal;

import dev.winnow.core.internal.Checks;
import dev.winnow.core.internal.Parts;
import dev.winnow.core.internal.Tasks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * One run's use of Spark: what it caches and broadcasts, and what it has to tell the user.
 *
 * <p>It lives on the driver and changes no setting of the caller's. Closing it releases everything.
 */
public final class Engine implements AutoCloseable {
  /** The local property that names the step a Spark job belongs to. */
  public static final String STEP = "winnow.step";

  private final JavaSparkContext context;
  private final Consumer<String> notes;
  private final List<String> warnings = new ArrayList<>();
  private Deque<Runnable> releases = new ArrayDeque<>();
  private final long started = System.nanoTime();
  private boolean reportExpected;
  private @Nullable SparkSession session;
  private @Nullable Broadcast<SerializableConfiguration> hadoop;

  /** For files. Spark SQL, which takes seconds to start, is started only if it is needed. */
  public Engine(JavaSparkContext context, Consumer<String> notes) {
    this.context = context;
    this.notes = notes;
  }

  /** For the caller's tables, whose results belong to the same session. */
  public Engine(SparkSession session) {
    this(JavaSparkContext.fromSparkContext(session.sparkContext()), note -> {});
    this.session = session;
  }

  public JavaSparkContext context() {
    return context;
  }

  public SparkSession session() {
    if (session == null) session = privateSession();
    return session;
  }

  /** A new session that behaves alike on every version of Spark. */
  public SparkSession privateSession() {
    SparkSession own =
        (session == null ? SparkSession.builder().getOrCreate() : session).newSession();
    own.conf().set("spark.sql.ansi.enabled", "false");
    own.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    own.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
    return own;
  }

  /** The Hadoop settings, for tasks that open files. */
  public Broadcast<SerializableConfiguration> hadoop() {
    if (hadoop == null) {
      hadoop = context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    }
    return hadoop;
  }

  /**
   * A size that steers how work is divided: {@code spark.winnow.NAME} as a local property or Spark
   * setting.
   */
  public long tuning(String name, long fallback) {
    String key = "spark.winnow." + name;
    String value = context.getLocalProperty(key);
    if (value == null) value = context.getConf().get(key, Long.toString(fallback));
    Checks.require(
        value.matches("[1-9]\\d{0,8}"),
        key + " is " + value + ". Give a whole number from 1 to 999999999.");
    return Long.parseLong(value);
  }

  /**
   * A share of the total that keeps every core busy, within bounds, unless it is set by {@link
   * #tuning}.
   */
  public long taskSize(String name, long total, long least, long most) {
    return tuning(
        name, Math.max(least, Math.min(most, total / (2L * context.defaultParallelism()) + 1)));
  }

  /** The numbers below {@code count}, each in a partition of its own. */
  public JavaRDD<Integer> tasks(int count) {
    return context.parallelize(
        new ArrayList<>(IntStream.range(0, count).boxed().toList()), Math.max(1, count));
  }

  /**
   * The elements of an RDD, which should be cached, as {@code core} sees them. Each kernel is a
   * Spark job.
   */
  public static <T> Parts<T> parts(JavaRDD<T> rdd) {
    return new Parts<>() {
      @Override
      public <R> List<R> map(Parts.Kernel<T, R> kernel) {
        return rdd.map(kernel::apply).collect();
      }

      @Override
      public <R> R reduce(Parts.Kernel<T, R> kernel, Parts.Merger<R> merger) {
        return rdd.map(kernel::apply).treeReduce(merger::apply);
      }
    };
  }

  /** Runs the pieces of work of {@code core} as Spark tasks. */
  public Tasks asTasks() {
    return new Tasks() {
      @Override
      public <S, R> List<R> map(S shared, int count, Tasks.Work<S, R> work) {
        return briefly(() -> apply(tasks(count), share(shared), work));
      }
    };
  }

  private static <S, R> List<R> apply(
      JavaRDD<Integer> numbers, Broadcast<S> shared, Tasks.Work<S, R> work) {
    return numbers.map(number -> work.run(shared.value(), number)).collect();
  }

  /** Caches until the run is closed. */
  public <T> JavaRDD<T> keep(JavaRDD<T> rdd) {
    return keep(rdd, StorageLevel.MEMORY_AND_DISK());
  }

  public <T> JavaRDD<T> keep(JavaRDD<T> rdd, StorageLevel level) {
    onClose(() -> rdd.unpersist(true));
    return rdd.persist(level);
  }

  /** Broadcasts until the run is closed. */
  public <T> Broadcast<T> share(T value) {
    Broadcast<T> broadcast = context.broadcast(value);
    onClose(broadcast::destroy);
    return broadcast;
  }

  public void onClose(Runnable release) {
    releases.push(release);
  }

  /** Does some work, and releases what that cached or broadcast. */
  public <T> T briefly(Supplier<T> work) {
    Deque<Runnable> outer = releases;
    releases = new ArrayDeque<>();
    try {
      return work.get();
    } finally {
      release();
      releases = outer;
    }
  }

  /** Does some work under a name that the progress display shows. */
  public <T> T step(String name, Supplier<T> work) {
    String outer = context.getLocalProperty(STEP);
    context.setLocalProperty(STEP, name);
    try {
      return work.get();
    } finally {
      context.setLocalProperty(STEP, outer);
    }
  }

  /** Says that a report will be drawn, so that a job can gather its rows in passing. */
  public void expectReport() {
    reportExpected = true;
  }

  public boolean expectsReport() {
    return reportExpected;
  }

  /** Says what was detected or decided. */
  public void note(String note) {
    notes.accept(note);
  }

  public void warn(String warning) {
    if (!warnings.contains(warning)) warnings.add(warning);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public double seconds() {
    return Math.round((System.nanoTime() - started) / 1e6) / 1e3;
  }

  @Override
  public void close() {
    if (hadoop != null) releases.addLast(hadoop::destroy);
    hadoop = null;
    release();
  }

  private void release() {
    while (!releases.isEmpty() && !context.sc().isStopped()) releases.pop().run();
  }
}
