package dev.winnow.spark.internal.engine;

import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Tasks;
import dev.winnow.core.internal.options.Checks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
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

  private static final String DESCRIPTION = "spark.job.description";

  /** The run's warnings, and its verdicts on assumptions. */
  public final Remarks remarks = new Remarks();

  /** Why something was chosen, by its name in the summary. */
  public final Map<String, String> reasons = new LinkedHashMap<>();

  /** The version of each Delta table that was read, by its path. */
  public final Map<String, Long> versions = new LinkedHashMap<>();

  private final JavaSparkContext context;
  private final Consumer<String> notes;
  private Consumer<String> steps = name -> {};
  private List<String> accepted = List.of();
  private Deque<Runnable> releases = new ArrayDeque<>();
  private final long started = System.nanoTime();
  private final Loan loan = new Loan();
  private boolean lent;
  private int depth;

  /** Whether tables may be read after closing, which takes the driver's copy of each broadcast. */
  private boolean lasting;

  private String columnPrefix = "";
  private boolean reportExpected;
  private @Nullable SparkSession session;
  private @Nullable Configuration hadoop;
  private @Nullable Broadcast<SerializableConfiguration> sharedHadoop;

  /** An engine for files. Spark SQL, which takes seconds to start, starts only if needed. */
  public Engine(JavaSparkContext context, Consumer<String> notes) {
    this.context = context;
    this.notes = notes;
  }

  /** An engine for the caller's tables, whose results belong to the same session. */
  public Engine(SparkSession session) {
    this(JavaSparkContext.fromSparkContext(session.sparkContext()), note -> {});
    this.session = session;
    lasting = true;
  }

  public JavaSparkContext context() {
    return context;
  }

  public SparkSession session() {
    if (session == null) session = privateSession();
    return session;
  }

  /** The session whose catalog the user knows. */
  public SparkSession catalogSession() {
    return lasting ? session() : SparkSession.builder().getOrCreate();
  }

  /** A new session that behaves alike on every version of Spark. */
  private SparkSession privateSession() {
    SparkSession callers = SparkSession.builder().getOrCreate();
    SparkSession own = callers.newSession();
    // Settings of file systems, such as credentials, which a new session does not inherit.
    for (Map.Entry<String, String> setting : SparkInternals.settings(callers).entrySet()) {
      if (!setting.getKey().startsWith("spark."))
        own.conf().set(setting.getKey(), setting.getValue());
    }
    own.conf().set("spark.sql.ansi.enabled", "false");
    own.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    own.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
    return own;
  }

  /** The Hadoop settings with which the caller's own reads and writes would run. */
  public Configuration hadoop() {
    if (hadoop == null) hadoop = SparkInternals.hadoop(context.sc(), session);
    return hadoop;
  }

  /** The Hadoop settings, for tasks that open files. */
  public Broadcast<SerializableConfiguration> sharedHadoop() {
    if (sharedHadoop == null)
      sharedHadoop = context.broadcast(new SerializableConfiguration(hadoop()));
    return sharedHadoop;
  }

  /**
   * A size that steers how work is divided: {@code spark.winnow.NAME} as a local property or Spark
   * setting.
   */
  public long tuning(String name, long fallback) {
    String key = "spark.winnow." + name;
    String value = context.getLocalProperty(key);
    if (value == null) value = context.getConf().get(key, null);
    if (value == null) return fallback;
    Checks.require(
        value.matches("[1-9]\\d{0,8}"),
        key + " is " + value + ". Give a whole number from 1 to 999999999.");
    return Long.parseLong(value);
  }

  /** A bounded share of the total that keeps every core busy, unless {@link #tuning} sets it. */
  public long taskSize(String name, long total, long least, long most) {
    long share = total / (2L * context.defaultParallelism()) + 1;
    return tuning(name, Math.max(least, Math.min(most, share)));
  }

  /** The bytes of the heap, where the driver also runs the tasks; 0 on a cluster. */
  public long localMemory() {
    return context.isLocal() ? Runtime.getRuntime().maxMemory() : 0;
  }

  /** The numbers below {@code count}, each in a partition of its own. */
  public JavaRDD<Integer> tasks(int count) {
    return context.parallelize(
        new ArrayList<>(IntStream.range(0, count).boxed().toList()), Math.max(1, count));
  }

  /** A numbered task for each list, which prefers to run on the hosts in that list. */
  public JavaRDD<Integer> tasksOn(List<List<String>> hosts) {
    return hosts.stream().allMatch(List::isEmpty)
        ? tasks(hosts.size())
        : SparkInternals.tasksOn(context.sc(), hosts);
  }

  /** The elements of an RDD, as {@code core} sees them. */
  public <T> SparkPartitioned<T> parts(JavaRDD<T> rdd) {
    return new SparkPartitioned<>(this, rdd, Jobs::collect, 1);
  }

  /**
   * Runs the pieces of work of {@code core} as Spark tasks. What they share is broadcast until the
   * run is closed.
   */
  public Tasks asTasks() {
    return new Tasks() {
      @Override
      public <S> Shared<S> share(S value) {
        return Engine.this.share(value)::value;
      }

      @Override
      public <S, R> List<R> map(Shared<S> shared, int count, Work<S, R> work) {
        return Jobs.collect(tasks(count).map(number -> work.run(shared.get(), number)));
      }
    };
  }

  /** Caches until the run is closed. */
  public <T> JavaRDD<T> keep(JavaRDD<T> rdd) {
    return keep(rdd, StorageLevel.MEMORY_AND_DISK());
  }

  public <T> JavaRDD<T> keep(JavaRDD<T> rdd, StorageLevel level) {
    onClose(() -> rdd.unpersist(true));
    String name = Objects.requireNonNullElse(context.getLocalProperty(DESCRIPTION), "Winnow");
    return rdd.setName(name).persist(level);
  }

  /** Broadcasts until the run is closed. */
  public <T> Broadcast<T> share(T value) {
    Broadcast<T> broadcast = context.broadcast(value);
    onClose(releaseOf(broadcast));
    return broadcast;
  }

  /**
   * Spark itself removes the driver's copy once nothing refers to it. Destroying waits, since a
   * removal that is under way when Spark stops prints a stack trace.
   */
  private Runnable releaseOf(Broadcast<?> broadcast) {
    return lasting && depth == 0 ? broadcast::unpersist : () -> broadcast.destroy(true);
  }

  private void onClose(Runnable release) {
    releases.push(release);
  }

  /**
   * Releases something when the run is closed; or, if a table was {@link #lend lent}, when that is
   * gone. The release must not refer to the run.
   */
  public void afterLastUse(Runnable release) {
    loan.add(release);
  }

  /** What a DataFrame that the caller gets must hold on to. */
  public Loan lend() {
    lent = true;
    return loan;
  }

  /** Does some work, and releases what that cached or broadcast. */
  public <T> T briefly(Supplier<T> work) {
    Deque<Runnable> outer = releases;
    releases = new ArrayDeque<>();
    depth++;
    try {
      return work.get();
    } finally {
      release();
      releases = outer;
      depth--;
    }
  }

  /** Does some work under a name that the progress display and Spark's own pages show. */
  public <T> T step(String name, Supplier<T> work) {
    String outer = context.getLocalProperty(STEP);
    steps.accept(name);
    T result = withProperty(STEP, name, () -> described(name, work));
    if (outer != null) steps.accept(outer);
    return result;
  }

  /** Tells a display when a step begins or goes on, since not every step starts a Spark job. */
  public void onStep(Consumer<String> display) {
    steps = display;
  }

  /** Adds to the description of the Spark jobs that some work starts, and of what it caches. */
  public <T> T described(String name, Supplier<T> work) {
    String outer = context.getLocalProperty(DESCRIPTION);
    return withProperty(DESCRIPTION, outer == null ? name : outer + ": " + name, work);
  }

  private <T> T withProperty(String property, String value, Supplier<T> work) {
    String outer = context.getLocalProperty(property);
    context.setLocalProperty(property, value);
    try {
      return work.get();
    } finally {
      context.setLocalProperty(property, outer);
    }
  }

  /** Says that a report will be drawn, so that a job can gather its rows in passing. */
  public void expectReport() {
    reportExpected = true;
  }

  public boolean expectsReport() {
    return reportExpected;
  }

  /** Sets what stands before the name of each column that a job appends. */
  public void prefixColumns(String prefix) {
    columnPrefix = prefix;
  }

  public String columnPrefix() {
    return columnPrefix;
  }

  /** Says what was detected or decided. */
  public void note(String note) {
    notes.accept(note);
  }

  public void warn(String warning) {
    remarks.warn(warning);
  }

  /** Takes the ids of the checks that may fail. */
  public void accept(List<String> ids) {
    accepted = ids;
  }

  public Audit audit() {
    return remarks.audit(accepted);
  }

  public double seconds() {
    return Math.round((System.nanoTime() - started) / 1e6) / 1e3;
  }

  @Override
  public synchronized void close() {
    if (sharedHadoop != null) releases.addLast(releaseOf(sharedHadoop));
    sharedHadoop = null;
    release();
    if (!lent) loan.end();
  }

  private void release() {
    while (!releases.isEmpty() && !context.sc().isStopped()) releases.pop().run();
  }
}
