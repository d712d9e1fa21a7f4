package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.Winnow;
import dev.winnow.core.Checked;
import dev.winnow.core.Doubts;
import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.PScale;
import dev.winnow.core.Reference;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.discrete.Discrete;
import dev.winnow.core.discrete.DiscreteDecisions;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.core.weighted.Weighted;
import dev.winnow.spark.internal.io.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Checks of assumptions, as the command line and the jobs give them. */
class AssumptionsTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  private Path simulated(String options) {
    return winnow((Object[]) ("simulate " + options + " --no-report").split(" "))
        .succeeds()
        .output()
        .resolve("data.tsv");
  }

  private static List<String> failed(Ran ran) throws IOException {
    List<String> ids = new ArrayList<>();
    for (JsonNode check : ran.summary().get("checks")) {
      if (check.get("verdict").asText().equals("failed")) ids.add(check.get("assumption").asText());
    }
    assertThat(ran.summary().get("guarantee_in_doubt").asBoolean()).isEqualTo(!ids.isEmpty());
    return ids;
  }

  private Path shuffled(Path table, UnaryOperator<String> change) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(table));
    Collections.shuffle(lines.subList(1, lines.size()), new Random(1));
    return Files.write(
        Files.createTempFile(folder, "shuffled", ".tsv"), lines.stream().map(change).toList());
  }

  @Test
  void aFailureStandsByTheGuaranteeAndIsDrawn() throws IOException {
    Ran ran = winnow("adjust", simulated("gwas --size 5000 --inflation 1.4"));
    assertThat(failed(ran)).containsExactly("inflation");
    assertThat(ran.out())
        .containsPattern(
            "\\(PRDS\\)\\.\\RThe guarantee is in doubt.\\R  inflation: .*--genomic-control");
    assertThat(ran.err()).contains("Warning: " + ran.summary().at("/warnings/0").asText());
    assertThat(ran.output().resolve("report.html"))
        .content()
        .contains("class=\"doubts\"><li>inflation: ", "<h3>Inflation</h3>");
    Ran clean = winnow("adjust", simulated("gwas --size 5000"), "--strict");
    assertThat(failed(clean)).isEmpty();
    assertThat(clean.out()).hasLineCount(6).contains("use loci");
  }

  @Test
  void aStrictRunWritesItsResultAndThenFailsUnlessAccepted() throws IOException {
    Path data = simulated("gwas --size 5000 --inflation 1.4");
    Ran strict = winnow("adjust", data, "--strict", "--quiet", "--no-report");
    assertThat(strict.status()).isEqualTo(3);
    assertThat(strict.output().resolve("summary.json"))
        .content()
        .contains("\"guarantee_in_doubt\": true");
    Ran accepted =
        winnow("adjust", data, "--strict", "--accept", "regions,inflation", "--no-report");
    assertThat(accepted.summary().findValuesAsText("verdict"))
        .contains("accepted")
        .doesNotContain("failed");
    assertThat(accepted.summary().get("warnings")).isEmpty();
    assertThat(strict.output().resolve("results.tsv")).hasContent(accepted.text("results"));
    assertThat(failed(winnow("adjust", data, "--genomic-control", "1", "--no-report"))).isEmpty();
    winnow("adjust", data, "--accept", "lambda").isRefused("lambda", "inflation");
    winnow("adjust", data, "--genomic-control", "yes").isRefused("--genomic-control is yes");

    Dataset<Row> table =
        spark().read().option("header", true).option("sep", "\t").csv(data.toString());
    assertThatThrownBy(() -> Winnow.adjust().strict(true).run(table))
        .isInstanceOf(GuaranteeInDoubtException.class);
    assertThat(jsc().getPersistentRDDs()).isEmpty();
  }

  @Test
  void oneInflatedTraitAmongManyIsFoundAndCorrectedAlone() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("SNP\ttrait\tz\n");
    for (int i = 0; i < 30_000; i++)
      text.append(
          "rs%s\t%s\t%s\n"
              .formatted(i / 30, i % 30, random.nextGaussian() * (i % 30 == 7 ? 1.2 : 0.99)));
    Path data = file("traits.tsv", text.toString());
    Ran plain = winnow("adjust", data, "--p-scale", "z", "--by", "trait", "--no-report");
    assertThat(failed(plain)).containsExactly("inflation");
    for (int shardSize : new int[] {400, 100_000}) {
      tune("shardSize", shardSize);
      Ran corrected =
          winnow(
              "adjust",
              data,
              "--p-scale",
              "z",
              "--by",
              "trait",
              "--genomic-control",
              "auto",
              "--no-report");
      assertThat(corrected.table("groups").numbers("lambda_gc"))
          .isEqualTo(plain.table("groups").numbers("lambda_gc"));
      Reference seventh = corrected.table("results").where("trait", "7");
      Adjustment core =
          Adjust.withDefaults().pScale(PScale.Z).estimateGenomicControl().run(seventh.numbers("z"));
      assertThat(seventh.numbers("p_adjusted")).isEqualTo(core.adjustedPValues());
      assertThat(Adjust.withDefaults().run(seventh.numbers("p_gc")).lambdaGc().orElseThrow())
          .isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void foldsFollowThePlacesOrTheIdsInAnyOrderAndPartitioning() throws IOException {
    Path data = simulated("gwas --size 12000 --linkage 30");
    Map<String, UnaryOperator<String>> tables =
        Map.of(
            "CHR", line -> line,
            "runs of POS", line -> line.replaceFirst("^\\d+\t(rs(\\d+))\t\\d+", "6\t$1\t$2"),
            "SNP", line -> line.replaceFirst("^CHR", "place"),
            "values", line -> line.replaceFirst("^CHR\tSNP", "place\tname"));
    for (Map.Entry<String, UnaryOperator<String>> table : tables.entrySet()) {
      tune("blockRows", 100_000);
      tune("splitBytes", 10_000_000);
      Path inOrder =
          Files.write(
              folder.resolve("ordered.tsv"),
              Files.readAllLines(data).stream().map(table.getValue()).toList());
      Ran given = winnow("weighted", inOrder, "--covariate", "AF1", "--no-report");
      assertThat(given.summary().get("folds_by").asText()).isEqualTo(table.getKey());
      assertThat(failed(given).contains("independence"))
          .isEqualTo(table.getKey().matches("SNP|values"));
      tune("blockRows", 700);
      tune("splitBytes", 200_000);
      Ran other =
          winnow("weighted", shuffled(data, table.getValue()), "--covariate", "AF1", "--no-report");
      assertThat(other.text("results").lines().sorted().toList())
          .isEqualTo(given.text("results").lines().sorted().toList());
    }
    assertThat(winnow("weighted", data, "--covariate", "AF1", "--no-report").text("results"))
        .isEqualTo(
            winnow("weighted", data, "--covariate", "AF1", "--fold-by", "CHR", "--no-report")
                .text("results"));
    assertThat(
            failed(
                winnow(
                    "weighted",
                    shuffled(data, line -> line),
                    "--covariate",
                    "AF1",
                    "--fold-by",
                    "none",
                    "--no-report")))
        .containsExactly("independence");
    assertThat(
            winnow("weighted", data, "--group-column", "CHR", "--no-report")
                .summary()
                .get("folds_by")
                .asText())
        .isEqualTo("runs of POS");
  }

  @Test
  void linkageInAShuffledTableIsNotTakenForInflation() throws IOException {
    int unplaced = 0;
    for (int seed = 1; seed <= 6; seed++) {
      Path data = simulated("gwas --size 10000 --linkage 100 --correlation 0.95 --seed " + seed);
      assertThat(
              failed(
                  winnow(
                      "adjust",
                      shuffled(data, line -> line),
                      "--where",
                      "N > 95100",
                      "--no-report")))
          .isEmpty();
      unplaced +=
          failed(
                  winnow(
                      "adjust",
                      shuffled(data, line -> line.replaceFirst("^CHR", "place")),
                      "--no-report"))
              .size();
    }
    assertThat(unplaced).as("runs that only the places set right").isPositive();
  }

  @Test
  void placesThatCannotBeReadStopNoRun() throws IOException {
    String text = "chr\tpos\tp\tx\n1\t12-15\t0.01\t1\n\tInf\t0.5\t2\nUn\t\t0.9\t3\n";
    assertThat(adjust(text).count("tested")).isEqualTo(3);
    assertThat(on(text, "weighted", "--covariate", "x").count("tested")).isEqualTo(3);
    assertThat(on(text, "posthoc", "--bound", "fisher").count("tested")).isEqualTo(3);
  }

  @Test
  void linkageIsFoundAlongTheGenomeInAShuffledTable() throws IOException {
    Path data = shuffled(simulated("gwas --size 12000 --linkage 30"), line -> line);
    assertThat(
            failed(winnow("posthoc", data, "--bound", "dkw", "--region-by", "CHR", "--no-report")))
        .containsExactly("independence");
    assertThat(
            failed(
                winnow(
                    "posthoc",
                    data,
                    "--bound",
                    "hybrid",
                    "--leaf-size",
                    100,
                    "--order-by",
                    "CHR,POS",
                    "--no-report")))
        .containsExactly("independence");
    assertThat(failed(winnow("posthoc", data, "--bound", "dkw", "--leaf-size", 100, "--no-report")))
        .containsExactly("independence");
    Ran holm = winnow("posthoc", data, "--bound", "holm", "--leaf-size", 100, "--no-report");
    assertThat(failed(holm)).isEmpty();
    assertThat(holm.out())
        .contains(holm.summary().get("advice").asText())
        .contains("--family partition");
  }

  @Test
  void theChecksEqualCoresUnderAnyPartitioning() throws IOException {
    Path alleles = simulated("alleles --size 4000 --dispersion 0.02");
    Path linked =
        file(
            "linked.tsv",
            Arrays.stream(Doubts.linked(new Random(1), 6000, 20, 0.8))
                .mapToObj(z -> z + "\t" + Math.abs(z) + "\n")
                .collect(Collectors.joining("", "z\tx\n", "")));
    Reference counts = Reference.read(alleles, "\t");
    int[] x = Arrays.stream(counts.counts("refCount")).mapToInt(count -> (int) count).toArray();
    long[] y = counts.counts("altCount");
    int[] n = IntStream.range(0, x.length).map(i -> x[i] + (int) y[i]).toArray();
    DiscreteDecisions estimated = Discrete.withDefaults().estimateDispersion().binomial(x, n, 0.5);
    Reference scores = Reference.read(linked, "\t");
    Map<String, Checked> runs =
        Map.of(
            "discrete " + alleles, Discrete.withDefaults().binomial(x, n, 0.5),
            "discrete --dispersion estimate " + alleles, estimated,
            "weighted --p-scale z --covariate x " + linked,
                Weighted.withDefaults()
                    .pScale(PScale.Z)
                    .byCovariate(scores.numbers("z"), scores.numbers("x")),
            "posthoc --p-scale z --bound dkw --leaf-size 50 " + linked,
                Posthoc.withDefaults()
                    .pScale(PScale.Z)
                    .bound(PosthocBound.DKW)
                    .regions(Regions.leaves(50, RegionFamily.TREE))
                    .calibrate(scores.numbers("z")));
    for (int size : new int[] {700, 1_000_000}) {
      tune("blockRows", size / 2);
      tune("shardSize", size);
      tune("splitBytes", 20L * size);
      for (Map.Entry<String, Checked> run : runs.entrySet()) {
        Ran ran = winnow((Object[]) (run.getKey() + " --no-report").split(" "));
        assertThat(ran.summary().get("checks"))
            .as(run.getKey())
            .isEqualTo(Json.tree(run.getValue().checks()));
        if (!run.getKey().contains("estimate")) continue;
        assertThat(ran.summary().get("dispersion").asDouble()).isEqualTo(estimated.dispersion());
        assertThat(ran.table("results").numbers("p_value")).isEqualTo(estimated.pValues());
      }
    }
  }

  @Tag("slow")
  @Test
  void oneOverdispersedSampleAmongManyIsNamed() throws IOException {
    List<String> lines = new ArrayList<>(List.of("id\trefCount\taltCount\tsample"));
    List<String> calm = Files.readAllLines(simulated("alleles --size 19000 --dispersion 0.002"));
    for (int i = 1; i < calm.size(); i++) lines.add(calm.get(i) + "\ts" + i % 19);
    Files.readAllLines(simulated("alleles --size 1000 --dispersion 0.04")).stream()
        .skip(1)
        .forEach(line -> lines.add(line + "\tnoisy"));
    Path data = Files.write(folder.resolve("samples.tsv"), lines);
    for (int shardSize : new int[] {600, 100_000}) {
      tune("shardSize", shardSize);
      Ran ran =
          winnow("discrete", data, "--dispersion", "estimate", "--by", "sample", "--no-report");
      assertThat(ran.succeeds().out()).contains("overdispersed in the group noisy", "--where");
    }
    assertThat(
            failed(
                winnow(
                    "discrete",
                    data,
                    "--dispersion",
                    "estimate",
                    "--where",
                    "sample = 'noisy'",
                    "--no-report")))
        .isEmpty();
    assertThat(
            failed(
                winnow(
                    "discrete",
                    data,
                    "--dispersion",
                    "estimate",
                    "--by",
                    "sample",
                    "--where",
                    "sample != 'noisy'",
                    "--no-report")))
        .isEmpty();
  }

  @Test
  void fishersTestTakesSuccessesAndTotals() throws IOException {
    String text = "a\tb\tc\td\tn\tm\n1\t9\t9\t3\t10\t12\n4\t6\t0\t7\t10\t7\n";
    double[] expected =
        on(text, "discrete", "--counts", "a,b,c,d").table("results").numbers("p_value");
    for (String totals : List.of("n,m", "10,m"))
      assertThat(
              on(text, "discrete", "--counts", "a,c", "--trials", totals)
                  .table("results")
                  .numbers("p_value"))
          .isEqualTo(expected);
    assertThat(
            Discrete.withDefaults()
                .fisherOfTotals(
                    new int[] {1, 4}, new int[] {10, 10}, new int[] {9, 0}, new int[] {12, 7})
                .pValues())
        .isEqualTo(expected);
    on(text, "discrete", "--counts", "a,c", "--trials", "n,d")
        .isRefused("line 2", "9 successes in 3 trials");
    on(text, "discrete", "--test", "fisher", "--counts", "a,c", "--trials", "n")
        .isRefused("--trials N1,N2");
    on(text, "discrete", "--counts", "a,b,c,d", "--dispersion", "estimate")
        .isRefused("--test binomial");
  }

  @Test
  void aSavedModelCarriesItsDoubt() throws IOException {
    Path data = simulated("mixture --size 200 --separation 0.1");
    Ran fit =
        winnow(
            "cluster",
            data,
            "--clusters",
            2,
            "--procedure",
            "plugin",
            "--accept",
            "structure,convergence",
            "--no-report");
    assertThat(failed(fit)).isEmpty();
    assertThat(
            failed(
                winnow(
                    "cluster",
                    data,
                    "--model-file",
                    fit.output().resolve("model.json"),
                    "--no-report")))
        .contains("structure");
  }
}
