package dev.winnow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.core.internal.text.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What the benchmarks share: data, processes and timing. */
final class Bench {
  static final Path ROOT = Path.of(System.getProperty("winnow.root", "."));
  static final Path DATA =
      Path.of(System.getenv().getOrDefault("WINNOW_BENCH_DIR", ROOT + "/benchmarks/target/data"));
  static final String PYTHON = System.getenv().getOrDefault("PYTHON", "python3");

  /**
   * A time, and the number of discoveries, which shows that the same work was done; −1 if there is
   * none. So is the peak memory of a process, where it was not seen.
   */
  record Timed(double seconds, long found, long megabytes) {
    Timed(double seconds, long found) {
      this(seconds, found, -1);
    }

    /** From a line of seconds and discoveries. */
    static Timed parse(String line) {
      String[] words = line.strip().split(" +", -1);
      return new Timed(Double.parseDouble(words[0]), Long.parseLong(words[1]));
    }
  }

  private Bench() {}

  static Path path(String name) throws IOException {
    return Files.createDirectories(DATA).resolve(name);
  }

  static String peer(String script) {
    return ROOT.resolve("benchmarks/peers").resolve(script).toString();
  }

  /** Runs a command to its end and returns what it printed. */
  static String run(Map<String, String> environment, Object... command)
      throws IOException, InterruptedException {
    return output(start(environment, command));
  }

  private static Process start(Map<String, String> environment, Object... command)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(environment);
    return builder.start();
  }

  private static String output(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) throw new IOException("A process failed, as it says above.");
    return out;
  }

  /** A whole process, which may print its discoveries. Linux tells its peak memory. */
  static Timed process(Map<String, String> environment, Object... command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = start(environment, command);
    long peak = -1;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS))
      peak = Math.max(peak, peakMegabytes(process));
    double seconds = since(start);
    String printed = output(process).strip();
    return new Timed(seconds, printed.isEmpty() ? -1 : Long.parseLong(printed), peak);
  }

  private static long peakMegabytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
          .findFirst()
          .orElse(-1);
    } catch (IOException endedOrNoLinux) {
      return -1;
    }
  }

  static boolean hasR(String... packages) throws InterruptedException {
    return succeeds(
        "Rscript",
        "-e",
        Stream.of(packages)
            .map(name -> "library(" + name + ")")
            .collect(Collectors.joining(";", "", packages.length == 0 ? "1" : "")));
  }

  static boolean succeeds(String... command) throws InterruptedException {
    try {
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  /** Runs a peer's R script that times itself; null where its packages are not installed. */
  static @Nullable Timed timedInR(List<String> packages, String script, Object... args)
      throws IOException, InterruptedException {
    if (!hasR(packages.toArray(String[]::new))) return null;
    return Timed.parse(
        run(
            Map.of(),
            Stream.concat(Stream.of("Rscript", peer(script)), Stream.of(args)).toArray()));
  }

  /** A whole process of {@code bin/winnow}. An empty heap is its default. */
  static Timed winnow(String heap, Object... args) throws IOException, InterruptedException {
    return launched(ROOT + "/bin/winnow", heap, args);
  }

  private static Timed launched(String launcher, String heap, Object... args)
      throws IOException, InterruptedException {
    Path out = path("result");
    delete(out);
    Timed time =
        process(
            Map.of("WINNOW_MEMORY", heap),
            Stream.of(List.of(launcher), List.of(args), List.of("--quiet", "--output", out))
                .flatMap(List::stream)
                .toArray());
    return new Timed(time.seconds, rejected(out), time.megabytes);
  }

  /**
   * Reports a whole process, in turn with that of the launcher which WINNOW_BASELINE names, if any.
   */
  static void besideBaseline(String name, int rounds, String heap, Object... args)
      throws Exception {
    String baseline = System.getenv("WINNOW_BASELINE");
    List<Timed> times =
        baseline == null
            ? List.of(winnow(heap, args))
            : inTurn(
                rounds, List.of(() -> winnow(heap, args), () -> launched(baseline, heap, args)));
    report(name, times.get(0));
    beside("The build of WINNOW_BASELINE", baseline == null ? null : times.get(1), times.get(0));
  }

  static long rejected(Path result) throws IOException {
    JsonNode summary = new ObjectMapper().readTree(result.resolve("summary.json").toFile());
    return Stream.of("rejected", "discoveries", "selected", "min_true")
        .filter(summary::has)
        .mapToLong(name -> summary.get(name).asLong())
        .findFirst()
        .orElse(-1);
  }

  /** Writes a matrix as CSV without a header. */
  static Path matrix(String name, double[][] rows) throws IOException {
    return Files.write(
        path(name),
        Stream.of(rows)
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .toList());
  }

  /** Simulated data, made once. */
  static Path simulated(String kind, long size, String format, String... options)
      throws IOException, InterruptedException {
    Path folder = path(kind + "-" + size + "-" + format + String.join("", options));
    if (!Files.exists(folder.resolve("summary.json"))) {
      run(
          Map.of(),
          Stream.concat(
                  Stream.of(
                      ROOT + "/bin/winnow",
                      "simulate",
                      kind,
                      "--size",
                      size,
                      "--format",
                      format,
                      "--quiet",
                      "--output",
                      folder),
                  Stream.of(options))
              .toArray());
    }
    return folder.resolve("data." + format);
  }

  /** The median time of a JMH benchmark's measured runs, in seconds. */
  static double kernel(String method) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("Kernels\\." + method + "$")
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  /** Runs the contenders in turn, several times over, and gives each one's median. */
  static List<Timed> inTurn(int rounds, List<Callable<Timed>> contenders) throws Exception {
    List<List<Timed>> times =
        Stream.<List<Timed>>generate(ArrayList::new).limit(contenders.size()).toList();
    for (int round = 0; round < rounds; round++) {
      for (int c = 0; c < contenders.size(); c++) times.get(c).add(contenders.get(c).call());
    }
    return times.stream()
        .map(
            all ->
                all.stream()
                    .sorted(Comparator.comparingDouble(Timed::seconds))
                    .toList()
                    .get(rounds / 2))
        .toList();
  }

  static double since(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  static void delete(Path path) {
    org.apache.commons.io.FileUtils.deleteQuietly(path.toFile());
  }

  /** Starts a table with Winnow's own row. */
  static void report(String name, Timed winnow) {
    row("Run", "Seconds", "Discoveries", "Its time / Winnow's", "Winnow's time / its", "Peak MB");
    row("---", "---:", "---:", "---:", "---:", "---:");
    beside(name, winnow, winnow);
  }

  static void beside(String name, @Nullable Timed other, Timed winnow) {
    if (other == null) row(name, "not installed", "", "", "", "");
    else
      row(
          name,
          fixed(other.seconds, other.seconds < 1 ? 3 : other.seconds < 5 ? 2 : 1),
          other.found < 0 ? "" : Wording.count(other.found),
          fixed(other.seconds / winnow.seconds, 2),
          fixed(winnow.seconds / other.seconds, 2),
          other.megabytes < 0 ? "" : Wording.count(other.megabytes));
  }

  static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  static void row(Object... cells) {
    System.out.println(
        Stream.of(cells).map(Object::toString).collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** Starts a table of a study. */
  static void header(List<String> names) {
    row(names.toArray());
    row(Collections.nCopies(names.size(), "---").toArray());
  }
}
