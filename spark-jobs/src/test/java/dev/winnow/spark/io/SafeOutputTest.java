package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import dev.winnow.spark.cli.CommandTest;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SafeOutputTest extends CommandTest {
  /** The local disk under another scheme, which runs an action before each rename or deletion. */
  public static final class Faulty extends RawLocalFileSystem {
    static volatile Callable<?> before = () -> null;

    @Override
    public URI getUri() {
      return URI.create("faulty:///");
    }

    private static void interfere() throws IOException {
      try {
        before.call();
      } catch (Exception e) {
        throw new IOException(e);
      }
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
      FileStatus status = super.getFileStatus(path);
      return new FileStatus(
          status.getLen(),
          status.isDirectory(),
          1,
          status.getBlockSize(),
          status.getModificationTime(),
          status.getPath());
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      interfere();
      return super.rename(from, to);
    }

    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
      interfere();
      return super.delete(path, recursive);
    }
  }

  private Path input;
  private Path out;

  @BeforeEach
  void earlierResult() throws IOException {
    jsc().hadoopConfiguration().set("fs.faulty.impl", Faulty.class.getName());
    Faulty.before = () -> null;
    input = file("in.tsv", "g\tp\na\t0.01\nb\t0.02\n");
    out = folder.resolve("result");
    winnowTo(out, "adjust", input, "--by", "g").succeeds();
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList())
        contents.put(
            file.getFileName().toString(), Files.isDirectory(file) ? "" : Files.readString(file));
    }
    return contents;
  }

  private Ran overwriteWithFaults() {
    return winnowTo(out, "adjust", input, "--overwrite", "--output", "faulty://" + out);
  }

  @Test
  void replacesOnlyAnEarlierResultAndOnlyWhenAsked() throws IOException {
    Map<String, String> earlier = contents();
    assertThat(winnowTo(out, "adjust", input).err()).contains("--overwrite");
    assertThat(winnowTo(out, "adjust", out.resolve("results.tsv"), "--overwrite").err())
        .contains("holds the input");
    assertThat(
            winnowTo(
                    out,
                    "adjust",
                    Files.createSymbolicLink(folder.resolve("link"), out.resolve("results.tsv")),
                    "--overwrite")
                .err())
        .contains("holds the input");
    assertThat(winnowTo(out, "adjust", file("bad.tsv", "p\n2\n"), "--overwrite").status())
        .isEqualTo(2);
    assertThat(contents()).isEqualTo(earlier);
    assertThat(
            winnowTo(file("mine/summary.json", "{}").getParent(), "adjust", input, "--overwrite")
                .err())
        .contains("not a Winnow result");

    file("result/_winnow-notes.txt", "mine");
    winnowTo(out, "adjust", input, "--overwrite", "--format", "csv").succeeds();
    assertThat(contents())
        .containsOnlyKeys("_winnow-notes.txt", "report.html", "results.csv", "summary.json");
  }

  @Test
  void replacesAResultOfFormatVersion1() throws IOException {
    Files.write(
        out.resolve("summary.json"), Files.readAllBytes(Reference.path("stored/1/summary.json")));
    file("result/report.html", "mine");
    winnowTo(out, "adjust", input, "--overwrite", "--config", Reference.path("stored/1/job.conf"))
        .succeeds();
    assertThat(contents())
        .containsOnlyKeys("report.html", "results.csv", "summary.json")
        .containsEntry("report.html", "mine");
  }

  /**
   * From its n-th step on the file system fails, so the run cannot clean up, as if it were killed.
   */
  @Test
  void aRunCutShortAtAnyStepLeavesOneWholeResult() throws IOException {
    Map<String, String> earlier = contents();
    for (int steps = 0; ; steps++) {
      AtomicInteger left = new AtomicInteger(steps);
      Faulty.before =
          () -> {
            if (left.getAndDecrement() <= 0) throw new IOException("cut");
            return null;
          };
      overwriteWithFaults();
      Map<String, String> found = contents();
      found.keySet().removeIf(name -> name.startsWith("_"));
      if (found.containsKey("summary.json") && !found.equals(earlier)) {
        assertThat(found).containsOnlyKeys("report.html", "results.tsv", "summary.json");
        assertThat(steps).isGreaterThan(4);
        return;
      }
      markOwnersDead();
      assertThat(winnowTo(out, "adjust", input).err()).contains("earlier result");
      assertThat(contents()).as("after %d steps", steps).isEqualTo(earlier);
    }
  }

  private void markOwnersDead() throws IOException {
    for (String name : contents().keySet()) {
      Path owner = out.resolve(name).resolve("owner");
      if (Files.exists(owner))
        Files.writeString(owner, Files.readString(owner).replaceFirst("\n\\d+\n", "\n999999999\n"));
    }
  }

  @Test
  void aSecondRunIsTurnedAwayWhileTheFirstWrites() throws IOException {
    List<Ran> second = new ArrayList<>();
    Faulty.before =
        () ->
            second.isEmpty()
                && second.add(winnowTo(out, "adjust", input, "--overwrite", "--method", "holm"));
    assertThat(overwriteWithFaults().summary().get("method").asText()).isEqualTo("bh");
    assertThat(second.get(0).err()).contains("Another run is writing");
  }

  @Test
  void anInputThatChangesIsAnError() throws IOException {
    Map<String, String> earlier = contents();
    Faulty.before = () -> Files.writeString(input, "g\tp\na\t0.9\n");
    assertThat(overwriteWithFaults().err()).contains("in.tsv changed");
    assertThat(contents()).isEqualTo(earlier);
  }
}
