package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.Reference;
import dev.winnow.spark.cli.Main;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CliTest extends CommandTest {
  private static final String TABLE =
      "id\tg\tinfo\tp\n007\t1\t0.9\t0.01\nNA\tX\t0.5\t0.04\nSEPT2\t10\t0\tNA\nd\t2\t1\t0.5\n";

  @Test
  void writesEveryRowAndTheSummary() throws IOException {
    Ran ran = adjust(TABLE);
    assertThat(ran.text("results"))
        .isEqualTo(
            """
            id\tg\tinfo\tp\tp_adjusted\trejected
            007\t1\t0.9\t0.01\t0.03\ttrue
            NA\tX\t0.5\t0.04\t0.06\tfalse
            SEPT2\t10\t0\tNA\t\t
            d\t2\t1\t0.5\t0.5\tfalse
            """);
    assertThat(ran.out())
        .contains("3 tested, 1 missing", "1 rejected", "false discovery rate is at most 0.05");
    assertThat(ran.summary().fieldNames())
        .toIterable()
        .contains(
            "format_version",
            "winnow_version",
            "command",
            "options",
            "inputs",
            "guarantee",
            "warnings",
            "seconds",
            "rows",
            "tested",
            "missing",
            "skipped",
            "rejected",
            "threshold",
            "method",
            "alpha",
            "p_column",
            "p_scale",
            "pi0",
            "lambda_gc",
            "rejected_by_bh");
    assertThat(ran.summary().at("/options/p_column").asText()).isEqualTo("p");
    assertThat(adjust(TABLE, "--quiet").out()).isEmpty();
  }

  @Test
  void groupsComeInNaturalOrder() throws IOException {
    Reference groups = adjust(TABLE, "--by", "g").table("groups");
    assertThat(groups.text("g")).containsExactly("1", "2", "10", "X");
    assertThat(groups.counts("rejected")).containsExactly(1, 0, 0, 1);
    assertThat(groups.counts("missing")).containsExactly(0, 0, 1, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "info > 0|3",
        "INFO >= 0.9|2",
        "g = 'X'|1",
        "try_cast(g AS DOUBLE) < 22|2",
        "info != 'X'|3",
        "id = '007'|1",
        "info > p|3",
        "true|3",
        "g IN (1, 2)|2"
      })
  void conditionsCompareNumbersAsNumbers(String where, long tested) throws IOException {
    Ran ran = adjust(TABLE, "--where", where);
    assertThat(ran.count("tested")).isEqualTo(tested);
    assertThat(ran.table("results").names())
        .containsExactly("id", "g", "info", "p", "p_adjusted", "rejected");
  }

  @Test
  void tinyValuesKeepTheirOrderAndSize() throws IOException {
    Reference text =
        adjust("p\n3.2E-1234\n1e-400\n0\n0.5\n", "--method", "bonferroni", "--log-output")
            .table("results");
    assertThat(text.text("p_adjusted")).containsExactly("1.28E-1233", "4E-400", "0.0", "1.0");
    assertThat(text.text("neg_log10_p_adjusted").get(1)).startsWith("399.39794");
    assertThat(
            adjust("x\n400\n1\n", "--p-column", "x", "--p-scale", "neglog10")
                .table("results")
                .names())
        .contains("neg_log10_p_adjusted");
  }

  @Test
  void totalTestsCorrectsForTheTopHitsOnly() throws IOException {
    String hits = "p\n" + "1e-9\n".repeat(5) + "1e-4\n".repeat(20);
    assertThat(adjust(hits).err()).contains("--total-tests");
    assertThat(adjust(hits, "--total-tests", 5_000_000L).count("rejected")).isEqualTo(5);
    assertThat(adjust(hits, "--total-tests", 5_000_000_000L).count("rejected")).isZero();
    assertThat(adjust(hits, "--method", "qvalue").err()).contains("pi0 is 1");
  }

  @Test
  void badInputGetsOneMessage() throws IOException {
    adjust("id,P\na,0.1\nb,7.31\n")
        .isRefused("line 3: P is 7.31, outside 0..1", "--p-scale neglog10");
    adjust("id,P\na,-1e-400\n").isRefused("line 2", "outside 0..1");
    adjust("id,P\na,0.1\nb,<2.2e-16\n").isRefused("line 3", "<2.2e-16", "bound");
    adjust("id,P\na,0.1\nb,NS\n").isRefused("line 3", "not a number");
    adjust("id,P\na,NA\n").isRefused("no tests");
    adjust("id,P\n").isRefused("no rows");
    adjust("").isRefused("is empty");
    adjust(TABLE, "--p-column", "q").isRefused("--p-column", "id, g, info, p");
    adjust(TABLE, "--where", "nope > 1").isRefused("nope", "id, g, info, p");
    adjust(TABLE, "--where", "info >").isRefused("not a valid condition");
    adjust(TABLE, "--where", "info").isRefused("true or false");
    adjust(TABLE, "--where", "rand() < 0.5").isRefused("random");
    adjust("x,p\n0.5,0.1\nlow,0.2\n", "--where", "x > 0").isRefused("holds text too");
    adjust(TABLE, "--where", "g != 2").isRefused("g != '6'");
    adjust("w,p\n1,0.1\n,0.2\n", "--weight-column", "w").isRefused("line 3", "weight w is missing");
    adjust("g,w,p\na,1,0.1\nb,0,0.2\n", "--weight-column", "w", "--by", "g")
        .isRefused("group b is 0");
    adjust(TABLE, "--total-tests", 2).isRefused("3 tests");
    winnow("adjust", folder.resolve("absent")).isRefused("does not exist");
  }

  @Test
  void badUsageGetsOneMessage() throws IOException {
    adjust(TABLE, "--alpha", 5).isRefused("--alpha is 5", "between 0 and 1");
    adjust(TABLE, "--method", "best").isRefused("--method is best", "bh, by");
    adjust(TABLE, "--p-colum", "p").isRefused("Did you mean --p-column");
    adjust(TABLE, "--total-tests", 9, "--by", "g").isRefused("cannot be combined");
    winnow("adjst").isRefused("not a command");
    winnow("adjust").isRefused("No input");
    assertThat(winnow("adjust", "--help").succeeds().out()).contains("--total-tests", "--output");
  }

  @Test
  void theCommandLineWinsOverAJobFile() throws IOException {
    Path job =
        file(
            "job.conf",
            "# nightly\nformat-version = 1\ninput = "
                + file("a.tsv", TABLE)
                + "\nmethod = holm\nalpha = 0.2\nwhere = g != '10'\nlog_output = true\n");
    JsonNode options = winnow("adjust", "--config", job, "--alpha", 0.1).summary().get("options");
    assertThat(
            List.of("method", "alpha", "where", "log_output").stream()
                .map(name -> options.get(name).asText()))
        .containsExactly("holm", "0.1", "g != '10'", "true");
    winnow("adjust", "--config", file("bad.conf", "\nalhpa = 0.1\n")).isRefused("line 2", "alhpa");
  }

  @Test
  void insideARunningSparkAFailureIsAnException() {
    assertThatThrownBy(
            () ->
                Main.main(
                    new String[] {
                      "adjust", "absent.tsv", "--output", folder.resolve("x").toString()
                    }))
        .isInstanceOf(InvalidInputException.class);
    assertThat(jsc().sc().isStopped()).isFalse();
  }

  @Test
  void simulatedDataDoNotDependOnTheTasks() throws IOException {
    Ran whole = winnow("simulate", "gwas", "--size", 20_000);
    tune("shardSize", 4000);
    assertThat(winnow("simulate", "gwas", "--size", 20_000).text("data"))
        .isEqualTo(whole.text("data"));
    List<String> rejected =
        winnow("adjust", whole.output().resolve("data.tsv")).table("results").text("rejected");
    List<String> signal = whole.table("truth").text("signal");
    assertThat(
            IntStream.range(0, 20_000)
                .filter(i -> rejected.get(i).equals("true") && signal.get(i).equals("true"))
                .count())
        .isGreaterThan(250);
  }

  @Test
  void theHelpLeadsFromWhatTheUserHasToEveryCommand() {
    String help = winnowTo(folder, "--help").succeeds().out();
    assertThat(help)
        .containsSubsequence(
            "You have p-values",
            "  loci ",
            "You have a matrix",
            "  ggm ",
            "You have no data",
            "  fixation ");
    assertThat(winnow("help", "loci").succeeds().out()).isEqualTo(winnow("loci", "--help").out());
  }

  @Test
  void onlyACommandThatReadsATableOffersOneFromTheCatalog() {
    assertThat(winnow("adjust", "--help").succeeds().out()).contains("--input-table");
    for (String command : List.of("fixation", "simulate", "compare"))
      assertThat(winnow(command, "--help").succeeds().out()).doesNotContain("--input-table");
  }

  @ParameterizedTest
  @CsvSource({
    "posthoc,localized,bound,method,simes",
    "posthoc --leaf-size 10,localized,family,region-family,partition",
    "network --blocks 1,network,test,method,bh",
    "ggm,ggm,test,method,liu",
    "consensus,networks,rule,method,map",
    "cluster --clusters 1,mixture,procedure,method,fixed",
    "cluster --clusters 1,mixture,family,distribution,student",
    "cluster --clusters 1,mixture,bootstraps,replicates,12",
    "permute --design-column group,expression,permutations,replicates,39"
  })
  void anAliasSetsTheOptionOfItsFirstName(
      String command, String kind, String name, String alias, String value) throws IOException {
    Path data =
        winnow("simulate", kind, "--size", 40, "--no-report")
            .succeeds()
            .output()
            .resolve("data.tsv");
    String words = command + " " + data + " --no-report --" + alias + " " + value;
    JsonNode summary = winnow((Object[]) words.split(" ")).summary();
    assertThat(summary.at("/options/" + name).asText()).isEqualTo(value);
    if (summary.has("discoveries"))
      assertThat(summary.get("rejected")).isEqualTo(summary.get("discoveries"));
    winnow((Object[]) (words + " --" + name + " " + value).split(" ")).isRefused("only once");
  }
}
