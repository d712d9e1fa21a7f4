package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SafeOutputTest extends CommandTest {
  private Path input;
  private Path out;

  @BeforeEach
  void earlierResult() throws IOException {
    Faulty.install(jsc().hadoopConfiguration());
    input = file("in.tsv", "g\tp\na\t0.01\nb\t0.02\n");
    out = folder.resolve("result");
    winnowTo(out, "adjust", input, "--by", "g").succeeds();
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList())
        contents.put(out.relativize(file).toString(), Files.readString(file));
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

  /** From its n-th step on the store fails, so a run cannot clean up, as if it were killed. */
  private static void cutAfter(int steps) {
    AtomicInteger left = new AtomicInteger(steps);
    Faulty.before =
        () -> {
          if (left.getAndDecrement() <= 0) throw new IOException("cut");
          return null;
        };
  }

  private Ran inParts(Object... options) {
    return winnowTo(
        out,
        Stream.concat(
                Stream.of(
                    "adjust", input, "--partitioned", "--no-report", "--output", "faulty://" + out),
                Stream.of(options))
            .toArray());
  }

  private Map<String, String> published() throws IOException {
    Map<String, String> found = contents();
    found.keySet().removeIf(name -> name.startsWith("_"));
    return found;
  }

  @Test
  void aRunCutShortAtAnyStepLeavesOneWholeResult() throws IOException {
    tune("splitBytes", 8);
    inParts("--overwrite", "--method", "bonferroni").succeeds();
    Map<String, String> wanted = contents();
    wanted.remove("summary.json");
    inParts("--overwrite", "--by", "g").succeeds();
    Map<String, String> earlier = contents();
    for (int steps = 0; ; steps++) {
      cutAfter(steps);
      boolean done = inParts("--overwrite", "--method", "bonferroni").status() == 0;
      Map<String, String> found = published();
      if (found.containsKey("summary.json") && !found.equals(earlier)) {
        assertThat(found).containsAllEntriesOf(wanted).hasSize(wanted.size() + 1);
        assertThat(steps).isGreaterThan(12);
        if (done || !contents().keySet().toString().contains("new/summary.json")) return;
      }
      // The undoing is cut short too, a step later each time.
      for (int undone = 0; !inParts().err().contains("earlier result"); ) {
        assertThat(undone).isLessThan(100);
        if (published().containsKey("summary.json") && !published().equals(found))
          assertThat(published()).isEqualTo(earlier);
        cutAfter(++undone);
      }
      cutAfter(Integer.MAX_VALUE);
      assertThat(inParts().err()).contains("earlier result");
      assertThat(contents()).as("after %d steps", steps).isEqualTo(earlier);
    }
  }

  @Test
  void eachNewFileIsMovedOnce() throws IOException {
    tune("splitBytes", 8);
    out = folder.resolve("new");
    Faulty.COPIES.set(0);
    inParts().succeeds();
    assertThat(contents()).hasSize(Faulty.COPIES.get()).hasSizeGreaterThan(3);
  }

  /** The claim of a run of release 0.1.0, which names a host and a process. */
  private Path foreignClaim(long pid) throws IOException {
    return file(
            "result/_winnow-" + UUID.randomUUID() + "/owner",
            InetAddress.getLocalHost().getHostName() + "\n" + pid + "\n1970-01-01T00:00:00Z\n")
        .getParent();
  }

  @Test
  void aSilentClaimIsUndoneThoughItsProcessLives() throws IOException {
    Map<String, String> earlier = contents();
    Path claim = foreignClaim(ProcessHandle.current().pid());
    Files.setLastModifiedTime(claim.resolve("owner"), FileTime.fromMillis(1000));
    Files.createDirectory(claim.resolve("old"));
    for (String name : earlier.keySet())
      Files.move(out.resolve(name), claim.resolve("old/" + name));
    Files.writeString(claim.resolve("plan"), "results.tsv\nreport.html");
    file("result/results.tsv", "new");
    file(claim + "/new/report.html", "new");
    file(claim + "/new/summary.json", "new");
    assertThat(winnowTo(out, "adjust", input).err()).contains("earlier result");
    assertThat(contents()).isEqualTo(earlier);
  }

  @Test
  void aFolderThatTheLastReleaseLeftInTwoPlacesIsNotGuessedAt() throws IOException {
    Path claim = foreignClaim(1);
    Files.setLastModifiedTime(claim.resolve("owner"), FileTime.fromMillis(1000));
    Files.writeString(claim.resolve("plan"), "parts");
    for (String place :
        List.of(
            claim + "/old/parts/0",
            claim + "/new/parts/1",
            claim + "/new/summary.json",
            "result/parts/0")) file(place, place);
    assertThat(winnowTo(out, "adjust", input, "--overwrite").err())
        .contains("may now mix two results");
    assertThat(claim.resolve("old/parts/0")).exists();
  }

  @Test
  void aRunThatLosesItsClaimWhilePublishingMovesNothingMore() throws IOException {
    Map<String, String> earlier = contents();
    Faulty.before =
        () -> {
          try (Stream<Path> files = Files.walk(out)) {
            List<Path> all = files.toList();
            if (all.stream().noneMatch(file -> file.endsWith("old/summary.json"))) return null;
            for (Path file : all) {
              if (file.endsWith("owner")) Files.delete(file);
            }
          }
          return null;
        };
    assertThat(overwriteWithFaults().err()).contains("another run took over");
    assertThat(published()).containsOnlyKeys("groups.tsv", "report.html", "results.tsv");
    assertThat(winnowTo(out, "adjust", input).err()).contains("earlier result");
    assertThat(contents()).isEqualTo(earlier);
  }

  @Test
  void aBeatingClaimStandsThoughItsProcessIsUnknownHere() throws Exception {
    Path claim = foreignClaim(999_999_999);
    CompletableFuture<Ran> second =
        CompletableFuture.supplyAsync(() -> winnowTo(out, "adjust", input, "--overwrite"));
    for (int beat = 0; !second.isDone(); Thread.sleep(100))
      Files.writeString(claim.resolve("beat"), "beat " + beat++);
    assertThat(second.get().err()).contains("Another run is writing");
    assertThat(claim.resolve("owner")).exists();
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
    // The earlier summary is read once the input has been listed.
    Faulty.failsAt = offset -> !input.toFile().setLastModified(1000);
    assertThat(overwriteWithFaults().err()).contains("in.tsv changed");
    assertThat(contents()).isEqualTo(earlier);
  }
}
