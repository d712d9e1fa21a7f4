package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.cli.Main;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Inside someone else's Spark, as in a notebook or a Databricks JAR task. */
class GuestTest extends CommandTest {
  private static final List<String> JOBS =
      List.of(
          "gwas adjust",
          "loci loci",
          "traits hierarchy --p-columns P_*",
          "counts discrete --test fisher --counts a,b,c,d",
          "grouped weighted --covariate covariate",
          "localized posthoc --select-by chromosome",
          "expression permute --design-column group --permutations 19",
          "network network --blocks 1",
          "ggm ggm --test bh",
          "networks consensus",
          "mixture cluster --clusters 1 --covariance full");

  /**
   * Spark's own broadcasts, of tasks and file settings, go when the collector finds them; those of
   * Winnow must be gone at once.
   */
  private static List<Object> broadcastValues() {
    BlockManager blocks = SparkEnv.get().blockManager();
    List<Object> values = new ArrayList<>();
    blocks
        .getMatchingBlockIds(id -> id.name().matches("broadcast_\\d+"))
        .foreach(
            id ->
                blocks.memoryStore().getValues(id).isDefined()
                    && values.add(blocks.memoryStore().getValues(id).get().next()));
    return values.stream().filter(value -> !(value instanceof byte[])).toList();
  }

  @Tag("slow")
  @Test
  void fiftyCallsLeaveNothingBehind() {
    for (String job : JOBS)
      winnowTo(folder.resolve(job.split(" ", 2)[0]), "simulate", job.split(" ", 2)[0], "--size", 20)
          .succeeds();
    for (int call = 0; call < 50; call++) {
      String[] job = JOBS.get(call % JOBS.size()).split(" ", 2);
      String[] words =
          Stream.concat(
                  Stream.of(job[1].split(" ")),
                  Stream.of(
                      folder.resolve(job[0] + "/data.tsv").toString(),
                      "--output",
                      folder.resolve("out").toString(),
                      "--overwrite",
                      "--quiet",
                      call < JOBS.size() ? "--partitioned" : "--no-report"))
              .toArray(String[]::new);
      Main.main(words);
    }
    assertThatThrownBy(
            () ->
                Main.main(
                    new String[] {
                      "adjust",
                      folder.resolve("gwas/data.tsv").toString(),
                      "--p-column",
                      "POS",
                      "--output",
                      folder.resolve("bad").toString()
                    }))
        .isInstanceOf(InvalidInputException.class);
    assertThat(jsc().sc().isStopped()).isFalse();
    assertThat(jsc().getPersistentRDDs()).isEmpty();

    assertThat(broadcastValues()).isEmpty();
  }
}
