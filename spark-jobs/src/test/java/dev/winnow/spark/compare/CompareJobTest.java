package dev.winnow.spark.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.compare.Change;
import dev.winnow.core.compare.ChangedTest;
import dev.winnow.core.compare.Compare;
import dev.winnow.core.compare.Comparison;
import dev.winnow.core.compare.FailOn;
import dev.winnow.core.compare.FindingsChangedException;
import dev.winnow.core.compare.RunOfTests;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  private Path result(String text, String command, Object... options) throws IOException {
    return on(text.replace(';', '\n') + "\n", command, ArrayUtils.add(options, "--no-report"))
        .succeeds()
        .output();
  }

  private static List<String> lines(Ran ran) throws IOException {
    return ran.text("changes").lines().map(line -> line.replace('\t', ',')).toList();
  }

  private static List<String> changes(Ran ran) {
    return ran.table("changes").text("change");
  }

  /** Some of the variants in a random order, of which a few are not tested. */
  private static RunOfTests draw(Random random) {
    List<Integer> variants =
        new ArrayList<>(
            IntStream.range(0, 2500).filter(v -> random.nextInt(10) > 0).boxed().toList());
    Collections.shuffle(variants, random);
    double[] p =
        variants.stream()
            .mapToDouble(
                v ->
                    random.nextInt(30) == 0
                        ? Double.NaN
                        : Math.pow(random.nextDouble(), v % 5 == 0 ? 12 : 1))
            .toArray();
    Adjustment adjusted = Adjust.withDefaults().run(p);
    boolean[] rejected = new boolean[p.length];
    for (int i = 0; i < p.length; i++) rejected[i] = adjusted.isRejected(i);
    return new RunOfTests(
        variants.stream()
            .map(v -> (1 + v % 22) + "," + (1 + v / 44) + ",A," + (v / 22 % 2 == 0 ? "C" : "G"))
            .toArray(String[]::new),
        p,
        rejected);
  }

  private Path adjusted(RunOfTests run, String prefix, String format) throws IOException {
    String text =
        rows(
            "CHR,POS,REF,ALT,P",
            run.keys().length,
            i ->
                prefix
                    + run.keys()[i]
                    + ","
                    + (Double.isNaN(run.pValues()[i]) ? "NA" : run.pValues()[i]));
    return winnow(
            "adjust",
            format.equals("parquet") ? parquet(text) : file(format + prefix + ".csv", text),
            "--format",
            format,
            "--no-report",
            "--partitioned=" + prefix.isEmpty())
        .succeeds()
        .output();
  }

  @ParameterizedTest
  @CsvSource({"1, tsv, parquet, false", "2, parquet, csv.gz, true", "3, arrow, tsv.gz, true"})
  void equalsAPlainOuterJoinAndCore(int seed, String oldFormat, String newFormat, boolean finely)
      throws IOException {
    divide(finely);
    if (seed == 3) tune("broadcastKeys", 1);
    Random random = new Random(seed);
    RunOfTests old = draw(random);
    RunOfTests latest = draw(random);
    Ran ran =
        winnow(
            "compare",
            adjusted(old, seed == 1 ? "chr" : "", oldFormat),
            adjusted(latest, seed == 1 ? "" : "chr", newFormat),
            "--format",
            "tsv");
    Reference table = ran.table("changes");
    List<ChangedTest> found =
        IntStream.range(0, table.size())
            .mapToObj(
                i ->
                    new ChangedTest(
                        Stream.of("CHR", "POS", "REF", "ALT")
                            .map(column -> table.text(column).get(i).replace("chr", ""))
                            .collect(Collectors.joining(",")),
                        Change.valueOf(table.text("change").get(i).toUpperCase(Locale.ROOT)),
                        table.numbers("old_p")[i],
                        table.numbers("new_p")[i]))
            .toList();

    List<ChangedTest> joined = new ArrayList<>();
    for (String key :
        Stream.concat(Stream.of(old.keys()), Stream.of(latest.keys())).distinct().toList()) {
      int i = ArrayUtils.indexOf(old.keys(), key);
      int j = ArrayUtils.indexOf(latest.keys(), key);
      double before = i < 0 ? Double.NaN : old.pValues()[i];
      double now = j < 0 ? Double.NaN : latest.pValues()[j];
      boolean was = i >= 0 && old.rejected()[i];
      if (j >= 0 && latest.rejected()[j])
        joined.add(
            new ChangedTest(
                key,
                was ? Change.KEPT : Double.isNaN(before) ? Change.ADDED : Change.GAINED,
                before,
                now));
      else if (was)
        joined.add(
            new ChangedTest(key, Double.isNaN(now) ? Change.REMOVED : Change.LOST, before, now));
    }
    Comparison core = Compare.withDefaults().run(old, latest);
    assertThat(found).containsExactlyInAnyOrderElementsOf(joined).isEqualTo(core.changes());
    for (Change change : Change.values())
      assertThat(ran.count(change.toString())).isPositive().isEqualTo(core.count(change));
    assertThat(ran.count("min_true_gained")).isPositive().isEqualTo(core.minTrueGained());
    assertThat(ran.warnings()).doesNotContain("genome build", "swapped");
    assertThat(ran.output().resolve("report.html"))
        .content()
        .contains("Where on the genome", "Old against new", "The strongest that went");
  }

  @Test
  void takesAFolderOfTheFirstReleaseAndAnotherCommand() throws IOException {
    Path latest =
        result(
            "chr,pos,a1,a2,LOG10P;chr1,1e2,a,g,500;chr1,200,C,T,0.1;chr2,100,A,C,8;chr2,300,T,G,7;3,5,A,T,0.01",
            "adjust",
            "--method",
            "holm",
            "--p-scale",
            "neglog10");
    Ran ran = winnow("compare", Reference.path("stored/1/adjust-result"), latest);
    assertThat(changes(ran)).containsExactly("kept", "lost", "gained", "added", "removed");
    assertThat(lines(ran).subList(0, 2))
        .containsExactly(
            "chr,pos,a1,a2,change,old_p,new_p,old_p_adjusted,new_p_adjusted",
            "chr1,1e2,a,g,kept,1.0E-9,1E-500,5.0E-9,5E-500");
    assertThat(ran.warnings()).contains("swapped in the other run: 2", "not matched");
    assertThat(ran.summary().get("differing_options").findValuesAsText("name"))
        .containsExactlyInAnyOrder("method", "p_column", "p_scale", "log_output");
    Path tests = result("id,p;a,1e-9;b,0.9", "adjust", "--method", "br");
    Path counts =
        result("id,a,b,c,d,p_value;a,5,5,5,5,0;b,20,0,0,20,1", "discrete", "--counts", "a,b,c,d");
    Ran other = winnow("compare", tests, counts);
    assertThat(changes(other)).containsExactly("lost", "gained");
    assertThat(other.count("min_true_gained")).isOne();
    assertThat(other.out()).contains("command (adjust, now discrete)");
  }

  @Test
  void readsThePValuesAsTheRunDid() throws IOException {
    Path commas = file("commas.csv", "gene;p;n\na;0,0001;1,5\nb;1,000;2\nc;0,125;3\n");
    Path plain = result("a,0.9;b,1e-4;c,0.5", "adjust", "--no-header", "--p-column", 2);
    Ran ran =
        winnow(
            "compare", winnow("adjust", commas, "--format", "parquet").succeeds().output(), plain);
    assertThat(ran.table("changes").numbers("old_p")).containsExactly(1e-4, 1);
    Path corrected = result("id,p;a,1e-9;b,0.8;c,0.5", "adjust", "--genomic-control", 2);
    assertThat(winnow("compare", plain, corrected).table("changes").numbers("new_p")[0])
        .isEqualTo(Reference.read(corrected.resolve("results.tsv"), "\t").numbers("p_gc")[0]);
  }

  @Test
  void takesTheFirstKeyThatTellsTheFindingsApart() throws IOException {
    Path old =
        result("SNP,CHR,BP,A1,A2,P;rs1,1,5,A,C,1e-9;rs1,1,5,A,G,0.9;.,2,7,A,C,0.8", "adjust");
    Path latest =
        result("ID,CHROM,POS,A1,A2,P;rs1,1,5,A,G,1e-9;rs1,1,5,A,C,1e-8;.,2,7,A,C,0.8", "adjust");
    assertThat(lines(winnow("compare", old, latest)))
        .element(1)
        .asString()
        .startsWith("1,5,A,G,gained");
    winnow("compare", old, latest, "--key", "A1")
        .isRefused("A1 does not name", "The old run has A more than once", "--key");
    winnow("compare", old, latest, "--key", "SNP").isRefused("SNP", "does not have");
    Path grouped =
        result(
            "gene,tissue_name,p;=x,liver,1e-9;=x,lung,0.9",
            "adjust",
            "--by",
            "tissue_name",
            "--excel-safe");
    assertThat(
            changes(
                winnow(
                    "compare",
                    grouped,
                    result("gene,tissue_name,p;=x,lung,1e-9;=x,liver,1e-9", "adjust"))))
        .containsExactly("gained", "kept");
    Object[] pairs = {"--pairs", "a,b"};
    assertThat(
            changes(
                winnow(
                    "compare",
                    result("a,b,p;x,y,1e-9;y,x,1e-9;x,z,0.9", "adjust", pairs),
                    result("a,b,p;y,x,1e-9;z,x,1e-7", "adjust", pairs))))
        .containsExactly("kept", "gained");
  }

  @Test
  void theNumbersOfTheRowsAreTheLastKey() throws IOException {
    String numbered = "%s,%s,p;1,%s,1e-9;2,%s,0.9;3,7c,0.8;4,7d,0.7";
    for (String title : List.of("", "Unnamed: 0")) {
      Ran ran =
          winnow(
              "compare",
              result(numbered.formatted(title, "gene", "7a", "7b"), "adjust"),
              result(numbered.formatted(title, "gene", "7b", "7a"), "adjust"),
              "--no-report");
      assertThat(ran.table("changes").text("gene")).containsExactly("7b", "7a");
      assertThat(changes(ran)).containsExactly("gained", "lost");
    }
    Path bare = result(",p;1,1e-9;2,0.9;3,0.8;4,0.7", "adjust");
    assertThat(winnow("compare", bare, bare, "--no-report").warnings())
        .contains("numbers the rows", "--key");
  }

  @Test
  void groupsOfAnotherKindAreRefused() throws IOException {
    String text = "chr,pos,gene,p;1,5,a,1e-9;1,900,b,0.9;2,12,c,0.8";
    winnow(
            "compare",
            result(text, "hierarchy", "--levels", "gene"),
            result(text, "hierarchy", "--levels", "chr,gene"))
        .isRefused("define their groups in different ways");
    winnow(
            "compare",
            result(text, "hierarchy", "--window", 100),
            result(text, "hierarchy", "--window", 200))
        .isRefused("define their groups in different ways");
  }

  @Test
  void manyTraitsMatchWithinEachAndFindingsAloneGiveNoBound() throws IOException {
    Object[] options = {"--p-columns", "LOG10P_*", "--family", "trait", "--p-scale", "neglog10"};
    Path old = result("ID,LOG10P_x,LOG10P_y;a,9,0.1;b,0.1,9", "adjust", options);
    Ran ran =
        winnow(
            "compare",
            old,
            result(
                "ID,LOG10P_x,LOG10P_y;a,9,8;b,0.1,0.2",
                "adjust",
                ArrayUtils.add(options, "--only-rejected")));
    assertThat(lines(ran)).element(2).asString().startsWith("a,y,gained,0.79");
    assertThat(changes(ran)).containsExactly("kept", "gained", "lost");
    assertThat(ran.summary().has("min_true_gained")).isFalse();
    assertThat(ran.summary().get("why_no_bound").asText()).contains("--only-rejected");
    winnow("compare", old, result("ID,P;a,0.01", "adjust")).isRefused("many traits");
  }

  @Test
  void lociAreKeptWithinTheDistance() throws IOException {
    divide(true);
    Path old =
        result(
            "chr,pos,P;1,1000,1e-9;1,1099,0.5;1,5000,1e-8;1,5100,0.6;2,1000,1e-7;3,9,0.9",
            "loci",
            "--distance",
            100);
    Path latest =
        result(
            "chr,pos,P;chr1,1000,1e-5;chr1,1099,1e-12;chr1,5000,0.7;chr1,5100,1e-10;chr3,9,0.9",
            "loci",
            "--distance",
            100);
    Ran ran = winnow("compare", old, latest);
    assertThat(lines(ran).stream().map(line -> line.replaceAll("(,[^,]*){2}$", "")))
        .containsExactly(
            "chromosome,pos,change,old_p,new_p",
            "chr1,1099,kept,1.0E-9,1.0E-12",
            "chr1,5100,gained,0.6,1.0E-10",
            "1,5000,lost,1.0E-8,0.7",
            "2,1000,lost,1.0E-7,");
    assertThat(ran.warnings()).isEmpty();
    Ran moved =
        winnow(
            "compare",
            old,
            result(
                "chr,pos,P;1,1003,1e-9;1,5003,1e-8;2,1003,1e-7;3,12,0.9",
                "loci",
                "--distance",
                100));
    assertThat(moved.count("kept")).isEqualTo(3);
    assertThat(moved.warnings()).contains("only 0 of", "genome build");
  }

  @Test
  void theTopGroupsMatchByLabel() throws IOException {
    String old = "chr,pos,gene,p;1,5,a,1e-9;1,15,b,1e-8;2,5,c,0.9;3,5,d,1e-9";
    String latest = "chr,pos,gene,p;chr2,5,c,1e-9;chr1,6,a,1e-9;chr1,15,b,0.8";
    for (List<String> options : List.of(List.of("--levels", "gene,pos"), List.of("--window", "10")))
      assertThat(
              changes(
                  winnow(
                      "compare",
                      result(old, "hierarchy", options.toArray()),
                      result(latest, "hierarchy", options.toArray()))))
          .containsExactly("gained", "kept", "lost", "removed");
  }

  /** Every pair of some nodes, with a strong score where it is listed. */
  private Path graph(String nodes, String edges, Object... options) throws IOException {
    StringBuilder text = new StringBuilder("source,target,value");
    boolean directed = ArrayUtils.contains(options, "--directed");
    for (int i = 0; i < nodes.length(); i++) {
      for (int j = directed ? 0 : i + 1; j < nodes.length(); j++) {
        if (i != j)
          text.append(
              ";"
                  + nodes.charAt(i)
                  + ","
                  + nodes.charAt(j)
                  + ","
                  + (edges.contains("" + nodes.charAt(i) + nodes.charAt(j))
                      ? 9
                      : 0.3 * Math.sin(i * 7 + j)));
      }
    }
    return result(
        text.toString(), "network", ArrayUtils.addAll(options, "--test", "bh", "--blocks", 1));
  }

  @Test
  void edgesAreUnorderedUnlessTheyAreDirected() throws IOException {
    Path old = graph("abcdef", "ab cd ef");
    for (Path latest :
        List.of(graph("gedcba", "ba ca ga"), graph("gedcba", "ba ca ga", "--all-pairs"))) {
      Ran ran = winnow("compare", old, latest);
      assertThat(
              lines(ran).stream()
                  .skip(1)
                  .map(
                      line ->
                          Stream.of(line.split(",", 4))
                              .limit(3)
                              .sorted()
                              .collect(Collectors.joining(" "))))
          .containsExactlyInAnyOrder(
              "a b kept", "a c gained", "a added g", "c d lost", "e f removed");
      assertThat(ran.warnings()).isEmpty();
    }
    Path directed = graph("abcde", "ab cd", "--directed");
    assertThat(changes(winnow("compare", directed, graph("abcde", "ba cd", "--directed"))))
        .containsExactlyInAnyOrder("kept", "gained", "lost");
    winnow("compare", old, directed).isRefused("directed edges", "one kind");
  }

  @Test
  void failOnSetsTheStatusAfterWriting() throws IOException {
    Path few = result("id,p;a,1e-9;b,0.9", "adjust");
    Path more = result("id,p;a,1e-9;b,1e-9;c,0.9", "adjust");
    assertThat(
            Stream.of("lost", "gained", "any")
                .map(change -> winnow("compare", few, more, "--fail-on", change).status()))
        .containsExactly(0, 3, 3);
    assertThat(winnow("compare", few, few, "--fail-on", "any").status()).isZero();
    Ran lost = winnow("compare", more, few, "--fail-on", "lost");
    assertThat(lost.status()).isEqualTo(3);
    assertThat(lost.err()).contains("1 lost or removed");
    assertThat(lost.output().resolve("changes.tsv")).exists();
  }

  @Test
  void theBoundIsInDoubtWhereTheNewRunIs() throws IOException {
    Path old = result("id,p;0,1e-9;1,0.9", "adjust");
    Path cut = result(rows("id,p", 200, i -> i + "," + (i + 1) * 1e-4), "adjust");
    Ran ran = winnow("compare", old, cut);
    assertThat(ran.out())
        .contains("Checks that differ: completeness", "now failed", "The guarantee is in doubt");
    assertThat(winnow("compare", old, cut, "--strict").status()).isEqualTo(3);
  }

  @Test
  void refusesWhatIsNoWholeResultAndChangesNoInput() throws IOException {
    String text = "chr,pos,p;1,5,1e-9;1,9,0.9;1,12,0.8";
    Path whole = result(text, "adjust");
    winnow("compare", whole).isRefused("two result folders");
    winnow("compare", whole, folder.resolve("absent")).isRefused("absent does not exist");
    winnow("compare", whole, folder).isRefused("no whole result", "summary.json");
    winnow("compare", whole, whole.resolve("results.tsv")).isRefused("no whole result");
    winnow("compare", whole, result(text, "loci"))
        .isRefused("tests, from adjust", "loci, from loci");
    winnow("compare", whole, result(text, "posthoc")).isRefused("no findings to compare");
    Path cut = result(text, "adjust");
    Files.write(
        cut.resolve("results.tsv"), Files.readAllLines(cut.resolve("results.tsv")).subList(0, 3));
    winnow("compare", cut, whole).isRefused("no whole result", "3 rows");
    Files.delete(cut.resolve("results.tsv"));
    winnow("compare", cut, whole).isRefused("results is missing");
    winnowTo(whole.resolve("changes"), "compare", whole, whole).isRefused("never changed");
    assertThat(winnowTo(whole, "compare", whole, whole, "--overwrite").status()).isEqualTo(2);
    assertThat(whole.toFile().list()).containsExactlyInAnyOrder("results.tsv", "summary.json");
  }

  @Test
  void inJavaItTakesResultsAndFolders() throws IOException {
    Path old = result("id,p;1,1e-9;2,0.9;3,1e-8", "adjust");
    Path latest = result("id,p;1,1e-9;2,1e-7;3,0.8", "adjust");
    IntFunction<Dataset<Row>> table =
        lost -> spark().range(1, 4).selectExpr("id", "IF(id = " + lost + ", 0.9, 1e-9) AS p");
    CompareJob job = Winnow.compare().key("id").alpha(0.1).strict(true).accept("inflation");
    try (AdjustResult before = Winnow.adjust().run(table.apply(2));
        AdjustResult now = Winnow.adjust().run(table.apply(3))) {
      int cached = jsc().getPersistentRDDs().size();
      for (CompareResult result :
          List.of(
              job.run(before, now),
              job.run(old.toString(), now),
              job.run(spark(), old.toString(), latest.toString()))) {
        assertThat(result.changes().selectExpr("concat(id, change)").collectAsList())
            .extracting(row -> row.getString(0))
            .containsExactly("1kept", "2gained", "3lost");
        CompareSummary summary = result.summary();
        assertThat(
                List.of(
                    summary.kept(),
                    summary.gained(),
                    summary.lost(),
                    summary.added(),
                    summary.removed()))
            .containsExactly(1L, 1L, 1L, 0L, 0L);
        assertThat(summary.minTrueGained()).hasValue(1);
        assertThat(summary.whyNoBound()).isEmpty();
        assertThat(result.reportHtml()).contains("The strongest that came");
        result.close();
      }
      assertThatThrownBy(() -> job.failOn(FailOn.LOST).run(before, now))
          .isInstanceOf(FindingsChangedException.class);
      assertThat(jsc().getPersistentRDDs()).hasSize(cached);
    }
  }
}
