package dev.winnow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.consensus.Consensus;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteMethod;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.network.Network;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.core.weighted.Weighted;
import dev.winnow.core.weighted.WeightedMethod;
import dev.winnow.spark.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Writes what one build does into the working folder, for {@code integration/compare}. It uses only
 * the released API, so that it runs on any build.
 */
public final class Recorder {
  private static final PrintStream CONSOLE = System.out;

  private final SparkSession spark =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.ui.enabled", "false")
          .config("spark.driver.host", "127.0.0.1")
          .getOrCreate();

  private Recorder() {}

  /** Takes the files that list the commands. */
  public static void main(String[] lists) throws IOException {
    writeInputs();
    Recorder recorder = new Recorder();
    for (String list : lists) {
      for (String line : Files.readAllLines(Path.of(list))) {
        if (!line.isEmpty() && !line.startsWith("#")) recorder.runCase(line.split(" \\| ", -1));
      }
    }
    callOnArrays();
    recorder.callOnDataFrames();
    recorder.spellOutParquet();
    recorder.spark.stop();
  }

  private static void writeInputs() throws IOException {
    Files.writeString(Path.of("loci.bed"), "1\t0\t999999\tfirst\n2\t0\t999999\tsecond\n");
    Files.writeString(
        Path.of("job.conf"), "method = holm\nalpha = 0.1\nby = g\nlog_output = true\n");
    StringBuilder pairs = new StringBuilder("subject\tfrom\tto\tq\tsupport\n");
    StringBuilder matrix = new StringBuilder("a\tb\tc\td\te\tf\tg\th\ti\tj\tk\tl\n");
    StringBuilder tiny = new StringBuilder("g\tw\tp\na\t0\t0\na\t0\t1e-400\nb\t1\tNA\n");
    for (int i = 0; i < 12; i++) {
      for (int j = 0; j < i; j++) {
        for (int subject = 0; subject < 3; subject++)
          pairs.append(
              subject
                  + "\tn"
                  + i
                  + "\tn"
                  + j
                  + "\t"
                  + ((i + j) % 3 == 0 ? 0.5 : 0.1)
                  + "\t0.1;0.5;1\n");
      }
      for (int j = 0; j < 12; j++)
        matrix.append(((i + 1) * (j + 1) * 37 % 97 + 1) / 100.0).append(j < 11 ? '\t' : '\n');
      tiny.append("b\t1\t" + (i + 1) / 1000.0 + "\n");
    }
    Files.writeString(Path.of("custom.tsv"), pairs);
    Files.writeString(Path.of("matrix.tsv"), matrix);
    Files.writeString(Path.of("tiny.tsv"), tiny);
  }

  private void runCase(String[] parts) throws IOException {
    List<String> words = new ArrayList<>(List.of(parts[2].replace("{dir}/", "").split(" ", -1)));
    if (parts[1].contains("--size")) {
      String folder = "simulated-" + parts[1].replaceAll("[ -]+", "-");
      if (!Files.exists(Path.of(folder)))
        run(folder, List.of(("simulate " + parts[1]).split(" ", -1)));
      words.add(folder + "/data.tsv");
    } else if (!parts[1].equals("-")) {
      words.add(parts[1]);
    }
    run(parts[0], words);
    if (parts.length == 3) return;
    long rows = Long.parseLong(parts[3]);
    Map<String, Long> sizes =
        Map.of(
            "splitBytes",
            100 * rows,
            "blockRows",
            rows,
            "shardSize",
            rows,
            "windowSize",
            rows,
            "broadcastKnots",
            1L,
            "broadcastNodes",
            1L,
            "driverEdges",
            1L);
    sizes.forEach(
        (name, size) ->
            spark.sparkContext().setLocalProperty("spark.winnow." + name, size.toString()));
    run(parts[0] + "-divided", words);
    sizes
        .keySet()
        .forEach(name -> spark.sparkContext().setLocalProperty("spark.winnow." + name, null));
  }

  private static void run(String name, List<String> words) throws IOException {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream errors = System.err;
    System.setOut(new PrintStream(said, true, UTF_8));
    System.setErr(System.out);
    try {
      Main.main(Stream.concat(words.stream(), Stream.of("--output", name)).toArray(String[]::new));
    } catch (RuntimeException e) {
      System.out.println(e);
    } finally {
      System.setOut(CONSOLE);
      System.setErr(errors);
    }
    Files.writeString(
        Path.of(name + ".said"),
        said.toString(UTF_8).replaceAll("(?m) in [\\d.]+ s\\.$|^\\[\\d+ s] .*\n", ""));
    Path summary = Path.of(name, "summary.json");
    if (Files.exists(summary))
      Files.writeString(summary, withoutSeconds(Files.readString(summary)));
  }

  /**
   * Parquet's writer lists a column's encodings in no fixed order, so its files are compared as
   * schemas and rows.
   */
  private void spellOutParquet() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("."))) {
      for (Path part :
          files.filter(file -> file.toString().matches(".*part-\\d+\\.parquet")).toList()) {
        Dataset<Row> table = spark.read().parquet(part.toString());
        Files.writeString(part, table.schema().json() + table.collectAsList());
      }
    }
  }

  private static String withoutSeconds(String text) {
    return text.replaceAll("\"seconds\": [\\d.E-]+", "\"seconds\": 0");
  }

  private static void callOnArrays() throws IOException {
    Random random = new Random(1);
    double[] p = random.doubles(2000).map(u -> u * u * u).toArray();
    double[] covariate = random.doubles(p.length).toArray();
    int[] groups = random.ints(p.length, 0, 7).toArray();
    int[][] counts =
        Stream.generate(() -> random.ints(200, 0, 20).toArray()).limit(4).toArray(int[][]::new);
    double[][] samples =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    IntStream.range(0, 6)
                        .mapToDouble(f -> random.nextGaussian() + (f < 3 ? 3 * (i % 2) : 0))
                        .toArray())
            .toArray(double[][]::new);
    List<int[][]> networks =
        Stream.generate(
                () ->
                    IntStream.range(0, 90)
                        .mapToObj(
                            e ->
                                new int[] {
                                  e % 30, e < 60 ? (e + 1 + e / 30) % 30 : random.nextInt(30)
                                })
                        .toArray(int[][]::new))
            .limit(5)
            .toList();

    for (AdjustMethod method : AdjustMethod.values())
      record("adjust-" + method, () -> Adjust.withDefaults().method(method).run(p));
    record("adjust-weights", () -> Adjust.withDefaults().run(p, covariate));
    record(
        "adjust-top",
        () ->
            Adjust.withDefaults()
                .method(AdjustMethod.QVALUE)
                .run(Arrays.stream(p).filter(x -> x < 0.01).toArray()));
    for (DiscreteMethod method : DiscreteMethod.values())
      record(
          "discrete-" + method,
          () ->
              Discrete.withDefaults()
                  .method(method)
                  .fisher(counts[0], counts[1], counts[2], counts[3]));
    record(
        "discrete-rest",
        () -> Discrete.withDefaults().criticalValues(true).fisherVsRest(counts[0], counts[1]));
    for (WeightedMethod method : WeightedMethod.values())
      record(
          "weighted-" + method,
          () -> Weighted.withDefaults().method(method).byCovariate(p, covariate));
    record(
        "weighted-folds",
        () -> Weighted.withDefaults().foldBy(groups).bins(3).byCovariate(p, covariate));
    record("weighted-groups", () -> Weighted.withDefaults().byGroup(p, groups));
    for (PosthocBound bound : PosthocBound.values())
      record(
          "posthoc-" + bound,
          () ->
              Posthoc.withDefaults()
                  .bound(bound)
                  .regions(Regions.leaves(100, RegionFamily.TREE))
                  .calibrate(p));
    for (GgmTest test : GgmTest.values())
      record("ggm-" + test, () -> Ggm.withDefaults().test(test).fit(samples));
    record(
        "network",
        () -> Network.withDefaults().blocks(1, 2).fit(Ggm.withDefaults().scores(samples)));
    record("consensus", () -> Consensus.withDefaults().fit(30, networks));
    record("cluster", () -> Cluster.withDefaults().clusters(1, 3).bootstraps(10).fit(samples));

    record("idle-restarts", () -> Ggm.withDefaults().test(GgmTest.BH).restarts(-3).fit(samples));
    record("idle-df", () -> Cluster.withDefaults().clusters(2).df(7).bootstraps(10).fit(samples));
    record("refused-alpha", () -> Adjust.withDefaults().alpha(2).run(p));
    record("refused-total", () -> Adjust.withDefaults().totalTests(5).run(p));
    record("refused-p", () -> Adjust.withDefaults().run(new double[] {7}));
    record("refused-bins", () -> Weighted.withDefaults().bins(3).byGroup(p, groups));
    record("refused-regions", () -> Posthoc.withDefaults().bound(PosthocBound.DKW).calibrate(p));
    record("refused-blocks", () -> Network.withDefaults().blocks(0).fit(samples));
    record("refused-sd", () -> Network.withDefaults().nullSd(-1).fit(samples));
    record("refused-clusters", () -> Cluster.withDefaults().clusters(3, 2).fit(samples));
  }

  private void callOnDataFrames() throws IOException {
    Dataset<Row> tests = spark.read().option("header", true).option("sep", "\t").csv("tiny.tsv");
    record("job-adjust", () -> Winnow.adjust().run(tests).summary());
    record("job-groups", () -> Winnow.adjust().by("g").run(tests).summary());
    record("job-posthoc", () -> Winnow.posthoc().select("a=b", "w > 0").run(tests).summary());
    record("job-refused-alpha", () -> Winnow.adjust().alpha(2).run(tests));
    record("job-refused-column", () -> Winnow.adjust().pColumn("nothing").run(tests));
    record("job-refused-df", () -> Winnow.cluster().df(7).run(tests));
    record("job-refused-resume", () -> Winnow.network().resume(true).run(tests));
  }

  /** Writes what each accessor of a result gives, at the first few indices where it takes some. */
  private static void record(String name, Supplier<Object> call) throws IOException {
    StringBuilder text = new StringBuilder();
    try {
      Object result = call.get();
      for (Method accessor :
          Stream.of(result.getClass().getMethods())
              .sorted(Comparator.comparing(Method::getName))
              .toList()) {
        if (accessor.getDeclaringClass() == Object.class
            || Stream.of(accessor.getParameterTypes()).anyMatch(type -> type != int.class))
          continue;
        for (int at = 0; at < (accessor.getParameterCount() == 0 ? 1 : 5); at++)
          text.append(accessor.getName() + " " + value(result, accessor, at) + "\n");
      }
    } catch (IllegalArgumentException refused) {
      text.append(refused).append('\n');
    }
    Files.writeString(Path.of("call-" + name + ".said"), withoutSeconds(text.toString()));
  }

  private static String value(Object result, Method accessor, int at) {
    try {
      Object[] indices = IntStream.range(at, at + accessor.getParameterCount()).boxed().toArray();
      return Arrays.deepToString(new Object[] {accessor.invoke(result, indices)})
          .replaceAll("@\\p{XDigit}+", "");
    } catch (InvocationTargetException e) {
      return e.getCause().getClass().getName();
    } catch (IllegalAccessException e) {
      throw new LinkageError(accessor.toString(), e);
    }
  }
}
