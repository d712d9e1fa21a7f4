package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdOutputStream;
import dev.winnow.Winnow;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.internal.cli.CommandTest;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.io.input.Input;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Input on file systems that are less kind than a local disk. */
class StoresTest extends CommandTest {
  private static final int ROWS = 30_000;

  @BeforeEach
  void installStore() {
    Faulty.install(jsc().hadoopConfiguration());
  }

  private Path data(String format) throws IOException {
    boolean packed = format.equals("gzip") || format.equals("zstd");
    String written = packed ? "tsv" : format;
    Path data =
        winnow("simulate", "gwas", "--size", ROWS, "--format", written, "--no-report")
            .succeeds()
            .output()
            .resolve("data." + written);
    if (!packed) return data;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        format.equals("gzip") ? new GZIPOutputStream(bytes) : new ZstdOutputStream(bytes)) {
      Files.copy(data, out);
    }
    byte[] content = bytes.toByteArray();
    // The header then asks for a window of 2^30 bytes, as that of zstd --long=30 does.
    if (format.equals("zstd")) content[5] = (byte) ((30 - 10) << 3);
    return file("packed", content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "tsv.gz", "gzip", "zstd", "arrow", "parquet"})
  void aFailedRequestIsTriedAgainAndIsNeverCalledDamage(String format) throws IOException {
    String input = "faulty://" + data(format);
    AtomicInteger late = new AtomicInteger();
    Faulty.failsAt = offset -> offset > 200_000 && late.getAndIncrement() == 0;
    assertThat(winnow("adjust", input, "--no-report").count("tested")).isEqualTo(ROWS);
    assertThat(late).hasValueGreaterThan(1);

    AtomicInteger opened = new AtomicInteger();
    Faulty.failsAt = offset -> offset == 0 && opened.getAndIncrement() == 0;
    winnow("adjust", input, "--no-report").succeeds();

    Faulty.failsAt = offset -> offset > 200_000 && offset < 500_000;
    Ran failed = winnow("adjust", input, "--no-report");
    assertThat(failed.status()).as(failed.err()).isEqualTo(1);
    assertThat(failed.err()).contains("503 Slow Down", "while reading").doesNotContain("damaged");
  }

  @Test
  void foldersAndGlobsAreReadWhereListingsGiveOtherTimes() throws IOException {
    file("in/a.tsv", "p\n0.1\n");
    file("in/b.tsv", "p\n0.2\n");
    for (String input : List.of("/in", "/in/*.tsv", "/i?/{a,b}.tsv", "/{in/a,in/b}.tsv"))
      assertThat(winnow("adjust", "faulty://" + folder + input).count("tested")).isEqualTo(2);
  }

  @Test
  void noListedFileIsPassedOver() throws IOException {
    file("in/chr6:25Mb.tsv", "p\n0.1\n");
    file("in/_batch=1/b.tsv", "p\n0.2\n");
    Path marker = file("in/_SUCCESS", "");
    assertThat(winnow("adjust", folder + "/in").count("tested")).isEqualTo(2);
    assertThat(winnow("adjust", folder + "/in/*").count("tested")).isEqualTo(2);
    assertThat(winnow("adjust", marker, folder + "/in/chr6:25Mb.tsv").count("tested")).isOne();
    Files.createSymbolicLink(folder.resolve("in/chr7.tsv"), folder.resolve("absent"));
    winnow("adjust", folder + "/in").isRefused("chr7.tsv", "link to a missing file");
    winnow("adjust", folder + "/in/chr*").isRefused("chr7.tsv", "link to a missing file");
    winnow("adjust", folder + "/in/[a").isRefused("neither a file nor a glob");
  }

  @Test
  void theSessionsCredentialsReachEveryFile() throws IOException {
    String store = "faulty://locked" + folder;
    file("in.tsv", "chr\tpos\tp\n1\t5\t0.001\n");
    file("loci.bed", "1\t0\t9\n");
    file("job.conf", "input = " + store + "/in.tsv\nselect-bed = " + store + "/loci.bed\n");
    Object[] words = {
      "posthoc", "--config", store + "/job.conf", "--format", "parquet", "--output", store + "/out"
    };
    winnow(words).isRefused("job.conf", "no credentials");
    spark().conf().set(Faulty.KEY, "made up");
    try {
      winnow(words).succeeds();
      assertThat(spark().read().parquet(store + "/out/selections.parquet").count()).isPositive();
    } finally {
      spark().conf().unset(Faulty.KEY);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "arrow", "parquet"})
  void tasksPreferTheHostsOfTheirBytes(String format) throws IOException {
    String input = "faulty://" + data(format);
    tune("splitBytes", 300_000);
    try (Engine engine = new Engine(jsc(), note -> {})) {
      RDD<?> rows =
          new Input(List.of(input), engine.hadoop())
              .read(engine, new ReadOptions())
              .openAll()
              .rdd();
      for (int task = 0; task < rows.getNumPartitions(); task++)
        assertThat(jsc().sc().getPreferredLocs(rows, task).mkString()).isIn("front", "back");
      assertThat(rows.count()).isEqualTo(rows.getNumPartitions()).isPositive();
    }
  }

  @Test
  void jobsAndCachesAreDescribedAndTheCallersDescriptionStays() throws Exception {
    List<String> descriptions = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onJobStart(SparkListenerJobStart job) {
            descriptions.add(job.properties().getProperty("spark.job.description"));
          }
        };
    jsc().sc().addSparkListener(listener);
    jsc().setJobDescription("nightly");
    try (AdjustResult result = Winnow.adjust().run(spark().range(9).selectExpr("id / 9 AS p"))) {
      assertThat(result.summary().tested()).isEqualTo(9);
      assertThat(jsc().getPersistentRDDs().values())
          .isNotEmpty()
          .allMatch(rdd -> rdd.name().startsWith("nightly: Winnow adjust"));
      adjust("p\n0.1\n").succeeds();
      assertThat(jsc().getLocalProperty("spark.job.description")).isEqualTo("nightly");
      jsc().sc().listenerBus().waitUntilEmpty();
    } finally {
      jsc().setJobDescription(null);
      jsc().sc().removeSparkListener(listener);
    }
    assertThat(descriptions)
        .contains("nightly: Winnow adjust: Reading", "nightly: Winnow adjust: Writing results")
        .allMatch(text -> text.startsWith("nightly: Winnow adjust"));
  }
}
