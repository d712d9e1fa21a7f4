package dev.winnow.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.spark.internal.cli.CommandTest;
import dev.winnow.spark.internal.io.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The packaged jar under the real spark-submit, on a standalone cluster with HDFS, against local
 * runs. {@code integration/run} names the distribution in {@code winnow.sparkHome}.
 */
@EnabledIfSystemProperty(named = "winnow.sparkHome", matches = ".+")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StandaloneIT extends CommandTest {
  /** For each command: what to simulate, and its options. */
  private static final Map<String, List<String>> CASES =
      """
      adjust | gwas --size 100000 | --where AF1>0.05
      loci | traits --size 20000 --traits 5 | --p-columns P_* --family trait --only-rejected
      hierarchy | loci --size 50000 --format parquet | --levels CHR,GENE
      discrete | counts --size 25000 | --test fisher --counts a,b,c,d --format arrow
      weighted | grouped --size 30000 --format parquet | --covariate covariate
      posthoc | localized --size 30000 | --bound holm --leaf-size 100 --order-by chromosome,position --select-by chromosome
      permute | expression --size 3000 | --design-column group --max-fdp 0.1
      network | network --size 2100 --density 0.3 --format parquet | --blocks 2 --restarts 1 --alpha 0.001
      ggm | ggm --size 120 | --restarts 2
      consensus | networks --size 150 --blocks 2 | --rule lrt
      cluster | mixture --size 70000 --separation 3 | --clusters 2 --covariance tied --restarts 2
      """
          .lines()
          .map(line -> List.of(line.split(" \\| ", -1)))
          .collect(Collectors.toMap(parts -> parts.get(0), parts -> parts.subList(1, 3)));

  private MiniDFSCluster hdfs;
  private Standalone cluster;

  @BeforeAll
  void start(@TempDir Path scratch) throws IOException {
    cluster = new Standalone(Path.of(System.getProperty("winnow.sparkHome")), scratch);
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, scratch.resolve("hdfs").toString());
    hdfs = new MiniDFSCluster.Builder(conf).build();
  }

  @AfterAll
  void stop() {
    cluster.close();
    hdfs.close();
  }

  private static org.apache.hadoop.fs.Path onHdfs(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }

  private List<String> words(String text, String output) {
    return Stream.concat(
            Stream.of(text.split(" ")),
            Stream.of("--overwrite", "--output", hdfs.getURI() + output))
        .toList();
  }

  private void locally(List<String> words) {
    winnowTo(folder, words.toArray()).succeeds();
  }

  /** Simulates the command's input and runs it locally, and returns its words for the cluster. */
  private List<String> prepare(String command, String output) {
    List<String> own = CASES.get(command);
    locally(words("simulate " + own.get(0), "/in/" + command));
    String job = command + " " + hdfs.getURI() + "/in/" + command + "/data.* " + own.get(1);
    locally(words(job, "/local/" + command));
    return words(job, output);
  }

  private JsonNode summary(String output) throws IOException {
    try (InputStream in = hdfs.getFileSystem().open(onHdfs(output + "/summary.json"))) {
      return new ObjectMapper().readTree(in);
    }
  }

  /** A table's cells, but for the last digits of its fractions. */
  private List<String> decisions(String file) {
    Path copy = folder.resolve("copy");
    String input = hdfs.getURI() + file;
    if (file.endsWith(".arrow"))
      input =
          winnowTo(copy, "adjust", input, "--p-column", "p_value", "--format", "tsv", "--overwrite")
              .succeeds()
              .output()
              .resolve("results.tsv")
              .toString();
    Dataset<Row> table =
        file.endsWith(".parquet")
            ? spark().read().parquet(input)
            : spark().read().option("sep", "\t").csv(input);
    return table.drop(file.contains("cluster") ? "_c4" : "").collectAsList().stream()
        .map(Row::toString)
        .sorted()
        .toList();
  }

  private void assertEqualsLocalRun(String command, String output) throws IOException {
    JsonNode outputs = summary("/local/" + command).get("outputs");
    assertThat(summary(output).get("outputs")).isEqualTo(outputs);
    for (JsonNode name : outputs) {
      if (name.asText().matches(".*(tsv|parquet|arrow)"))
        assertThat(
                decisions(output + "/" + name.asText())
                    .equals(decisions("/local/" + command + "/" + name.asText())))
            .as(name.asText())
            .isTrue();
    }
  }

  private static void await(Standalone.Job job, Callable<Boolean> moment) throws Exception {
    while (!moment.call()) {
      assertThat(job.driver().isAlive()).as(job.output()).isTrue();
      Thread.sleep(20);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "loci",
        "hierarchy",
        "discrete",
        "weighted",
        "posthoc",
        "permute",
        "ggm",
        "consensus"
      })
  void aCommandEqualsALocalRun(String command) throws Exception {
    cluster.submit(prepare(command, "/out/" + command)).succeeds();
    assertEqualsLocalRun(command, "/out/" + command);
  }

  @Test
  void compareEqualsALocalRun() throws Exception {
    prepare("adjust", "/out/adjust");
    locally(words("adjust " + hdfs.getURI() + "/in/adjust/data.* --method by", "/in/stricter"));
    String job = "compare " + hdfs.getURI() + "/in/stricter " + hdfs.getURI() + "/local/adjust";
    locally(words(job, "/local/compare"));
    cluster.submit(words(job, "/out/compare")).succeeds();
    assertEqualsLocalRun("compare", "/out/compare");
  }

  @ParameterizedTest
  @CsvSource({"simulate,gwas --size 30000", "fixation,--population 50 --replicates 600000"})
  void aCommandWithoutInputEqualsALocalRun(String command, String options) throws Exception {
    locally(words(command + " " + options, "/local/" + command));
    cluster.submit(words(command + " " + options, "/out/" + command)).succeeds();
    assertEqualsLocalRun(command, "/out/" + command);
  }

  @ParameterizedTest
  @CsvSource({"adjust,35", "network,60", "cluster,12"})
  void aKilledExecutorChangesNothing(String command, int tasksBefore) throws Exception {
    List<String> words = prepare(command, "/lost/" + command);
    int earlier = cluster.executorLogs().size();
    Standalone.Job job = cluster.submit(words);
    await(
        job,
        () ->
            cluster.executorLogs().size() > earlier
                && Files.readString(cluster.executorLogs().get(earlier))
                        .split("Finished task", -1)
                        .length
                    > tasksBefore);
    cluster.killExecutor();
    job.succeeds();
    assertThat(cluster.executorLogs()).hasSize(earlier + 2);
    assertEqualsLocalRun(command, "/lost/" + command);
  }

  @Test
  void aDriverKilledWhileWritingLeavesTheEarlierResult() throws Exception {
    List<String> words = prepare("adjust", "/killed");
    locally(words);
    JsonNode earlier = summary("/killed");
    Standalone.Job job = cluster.submit(words);
    await(
        job,
        () ->
            hdfs.getFileSystem().globStatus(onHdfs("/killed/_winnow-*/new/results*/*")).length > 2);
    job.driver().destroyForcibly().waitFor();
    assertThat(summary("/killed")).isEqualTo(earlier);
    assertEqualsLocalRun("adjust", "/killed");
    cluster.submit(words).succeeds();
    assertThat(summary("/killed")).isNotEqualTo(earlier);
    assertEqualsLocalRun("adjust", "/killed");
    assertThat(hdfs.getFileSystem().globStatus(onHdfs("/killed/_winnow-*"))).isEmpty();
  }

  @Test
  void aLateTaskBringsBackNoFolder() throws Exception {
    org.apache.hadoop.fs.Path part = onHdfs(hdfs.getURI() + "/removed/new/part");
    assertThatThrownBy(() -> Storage.create(part, new Configuration()))
        .isInstanceOf(FileNotFoundException.class);
    assertThat(hdfs.getFileSystem().exists(onHdfs("/removed"))).isFalse();
  }

  @Test
  void aFullDiskGetsOneMessage() throws Exception {
    List<String> words = prepare("adjust", "/full/out");
    hdfs.getFileSystem().mkdirs(onHdfs("/full"));
    // Room for the block that one open file reserves, three times over, and for little more.
    hdfs.getFileSystem().setQuota(onHdfs("/full"), Long.MAX_VALUE, 3 * (128L << 20) + 3_000_000);
    Standalone.Job job = cluster.submit(words);
    assertThat(job.status()).isEqualTo(1);
    assertThat(job.output()).contains("Error: A disk is full.").doesNotContain("\tat ");
    assertThat(hdfs.getFileSystem().exists(onHdfs("/full/out"))).isFalse();
  }
}
