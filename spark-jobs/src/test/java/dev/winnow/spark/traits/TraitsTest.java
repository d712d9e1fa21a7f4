package dev.winnow.spark.traits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A wide table, a file for each trait and a long table give one result. */
class TraitsTest extends CommandTest {
  private static final List<String> TRAITS = List.of("hdl", "ldl", "tg");
  private static final int VARIANTS = 300;

  /** By trait; NaN is an empty cell. */
  private final double[][] p =
      IntStream.range(0, TRAITS.size())
          .mapToObj(
              t ->
                  new Random(t)
                      .doubles(VARIANTS)
                      .map(u -> u < 0.03 ? Double.NaN : u < 0.03 + 0.04 * t ? Math.pow(u, 5) : u)
                      .toArray())
          .toArray(double[][]::new);

  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  private static String place(int variant) {
    return (1 + variant / 100) + "," + (variant * 200_000 + 1) + ",rs" + variant;
  }

  private String cell(int trait, int variant) {
    return Double.isNaN(p[trait][variant]) ? "" : String.valueOf(p[trait][variant]);
  }

  private String wide() {
    return rows(
        "CHR,POS,SNP,P_hdl,P_ldl,P_tg",
        VARIANTS,
        v -> place(v) + "," + cell(0, v) + "," + cell(1, v) + "," + cell(2, v));
  }

  /** The arguments for each form of the input. */
  private List<List<Object>> forms() throws IOException {
    for (int trait = 0; trait < TRAITS.size(); trait++) {
      int t = trait;
      file(
          "files/study_" + TRAITS.get(t) + ".v2.csv",
          rows("CHR,POS,SNP,P", VARIANTS, v -> place(v) + "," + cell(t, v)));
      for (int half = 0; half < 2; half++) {
        int first = half * VARIANTS / 2;
        file(
            "halves/" + TRAITS.get(t) + ".part" + half,
            rows("CHR,POS,SNP,P", VARIANTS / 2, v -> place(first + v) + "," + cell(t, first + v)));
      }
    }
    return List.of(
        List.of(file("wide.csv", wide()), "--p-columns", "P_*"),
        List.of(parquet(wide()), "--p-columns", "P_*", "--format", "tsv"),
        List.of(folder.resolve("files"), "--trait-from-file"),
        List.of(folder.resolve("halves"), "--trait-from-file", "--trait-pattern", "(.*)\\.part"),
        List.of(
            file(
                "long.csv",
                rows(
                    "CHR,POS,SNP,trait,P",
                    3 * VARIANTS,
                    r -> place(r / 3) + "," + TRAITS.get(r % 3) + "," + cell(r % 3, r / 3)))));
  }

  private Ran run(String command, List<Object> form, Object... options) {
    return winnow(
        Stream.of(List.of(command), form, List.of(options)).flatMap(List::stream).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"pooled", "trait"})
  void adjustEqualsCoreOnEachFamily(String family) throws IOException {
    divide(true);
    double[] pooled =
        Adjust.withDefaults()
            .run(Stream.of(p).flatMapToDouble(Arrays::stream).toArray())
            .adjustedPValues();
    for (List<Object> form : forms()) {
      Ran ran = run("adjust", form, "--family", family, "--only-rejected");
      for (int t = 0; t < TRAITS.size(); t++) {
        Adjustment alone = Adjust.withDefaults().run(p[t]);
        double[] own =
            family.equals("trait")
                ? alone.adjustedPValues()
                : Arrays.copyOfRange(pooled, t * VARIANTS, (t + 1) * VARIANTS);
        double[] rejected = Arrays.stream(own).filter(value -> value <= 0.05).toArray();
        assertThat(ran.table("results").where("trait", TRAITS.get(t)).numbers("p_adjusted"))
            .as("%s", form)
            .isEqualTo(rejected);
        Reference row = ran.table("traits").where("trait", TRAITS.get(t));
        assertThat(
                new double[] {
                  row.number("tested"),
                  row.number("rejected"),
                  row.number("pi0"),
                  row.number("lambda_gc")
                })
            .containsExactly(
                (double) alone.tested(),
                rejected.length,
                alone.pi0().orElseThrow(),
                alone.lambdaGc().orElseThrow());
      }
      assertThat(ran.table("results").size()).isEqualTo(ran.count("rejected")).isPositive();
      assertThat(ran.warnings()).doesNotContain("Repeated", "one family", "no report");
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "loci --family trait, loci",
    "loci --family pooled, loci",
    "hierarchy --levels trait --family pooled, selected_groups",
    "hierarchy --window 2000000 --family trait, selected_groups",
    "hierarchy --levels SNP --family pooled, selected_groups"
  })
  void everyFormGivesOneResult(String command, String fact) throws IOException {
    String[] words = command.split(" ", -1);
    Set<String> results = new HashSet<>();
    for (List<Object> form : forms()) {
      Ran ran = run(words[0], form, Arrays.copyOfRange(words, 1, words.length, Object[].class));
      assertThat(ran.count(fact)).isPositive();
      assertThat(ran.warnings()).doesNotContain("Repeated", "one family", "no report");
      results.add(ran.count(fact) + " " + ran.count("rejected") + ran.text("traits"));
    }
    assertThat(results).hasSize(1);
  }

  @Test
  void aFamilyForEachTraitIsARunForEach() throws IOException {
    List<Object> files = forms().get(2);
    Reference loci = run("loci", files, "--family", "trait").table("loci");
    Reference windows =
        run("hierarchy", files, "--family", "trait", "--window", 2_000_000).table("groups");
    Path alone = folder.resolve("files/study_tg.v2.csv");
    assertThat(loci.where("trait", "tg").numbers("p_adjusted"))
        .isEqualTo(winnow("loci", alone).table("loci").numbers("p_adjusted"));
    assertThat(windows.where("trait", "tg").numbers("p_adjusted"))
        .isEqualTo(
            winnow("hierarchy", alone, "--window", 2_000_000)
                .table("groups")
                .numbers("p_adjusted"));
    assertThat(run("hierarchy", files).table("groups").text("trait"))
        .containsExactlyInAnyOrderElementsOf(TRAITS);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "qvalue, --seed=1, true",
    "br, --by=CHR, false",
    "hommel, --by=CHR, true",
    "by, --total-tests=400, true",
    "hochberg, --seed=1, true",
    "sidak, --seed=1, false",
    "holm, --weight-column=POS, false",
    "bh, --weight-column=POS, true"
  })
  void onlyRejectedKeepsJustThoseRows(String method, String option, boolean finely)
      throws IOException {
    divide(finely);
    Object[] options = {"--p-column", "P_tg", "--method", method, "--alpha", 0.2, option};
    Ran all = on(wide(), "adjust", options);
    Ran only = on(wide(), "adjust", ArrayUtils.add(options, "--only-rejected"));
    for (String fact :
        List.of(
            "rejected", "rejected_by_bh", "threshold", "pi0", "lambda_gc", "checks", "warnings"))
      assertThat(only.summary().get(fact)).as(fact).isEqualTo(all.summary().get(fact));
    List<String> rejected =
        all.text("results").lines().filter(line -> line.endsWith("true")).toList();
    assertThat(only.text("results").lines().skip(1))
        .isNotEmpty()
        .containsExactlyElementsOf(rejected);
  }

  @Test
  void namesTheTraitsThatAreEmptyCutOrChromosomes() throws IOException {
    String text =
        rows(
            "CHR,POS,P_a,P_cut,P_none",
            200,
            v -> "1," + (v + 1) + "," + (v + 1) / 200.0 + "," + (v < 30 ? "1e-4" : "") + ",");
    for (String command : List.of("adjust", "loci", "hierarchy")) {
      Ran ran = on(text, command, "--p-columns", "P_*", "--family", "pooled");
      assertThat(ran.warnings())
          .contains("lack large p-values: cut.", "Write 1", "not counted: none.");
      assertThat(ran.summary().get("guarantee_in_doubt").asBoolean()).isTrue();
    }
    assertThat(on(text.replace(",,", ",1,"), "hierarchy", "--p-columns", "P_*").warnings())
        .doesNotContain("top hits");
    for (String name : List.of("bmi_chr1", "bmi_chr2", "ldl_chr1"))
      file("split/" + name + ".csv", "id,p\n" + name + ",0.5\n");
    assertThat(
            winnow("adjust", folder.resolve("split"), "--trait-from-file", "--family", "trait")
                .warnings())
        .contains("--trait-pattern");
    assertThat(
            on("phenotype_id,id,p\na,x,1e-9\nb,x,0.9\n", "hierarchy", "--family", "pooled")
                .count("groups"))
        .isEqualTo(2);
  }

  @Test
  void eachColumnHasItsOwnScale() throws IOException {
    Reference results =
        adjust(
                "id,pval_a,neglog10_pval_b\nx,0.01,400\ny,NA,1\n",
                "--p-columns",
                "*pval_*",
                "--family",
                "pooled")
            .table("results");
    assertThat(results.text("trait")).containsExactly("a", "neglog10_b", "neglog10_b");
    assertThat(results.text("p_value")).containsExactly("0.01", "1E-400", "0.1");
  }

  @Test
  void refusesWhatWouldBeGuessed() throws IOException {
    adjust(wide(), "--p-columns", "P_*")
        .isRefused("--family pooled", "--family trait", "hierarchy");
    on(wide(), "loci", "--trait-from-file").isRefused("--family");
    adjust(wide(), "--p-columns", "Q*", "--family", "trait")
        .isRefused("matches no column", "P_hdl");
    adjust("id,p_a,p_a_adj\nx,0.1,0.2\n", "--p-columns", "p_*", "--family", "trait")
        .isRefused("p_a_adj", "adjusted");
    adjust("id,p\nx,0.1\n", "--family", "trait").isRefused("--p-columns");
    forms();
    Files.copy(folder.resolve("halves/tg.part0"), folder.resolve("halves/tg.part9"));
    winnow(
            "adjust",
            folder.resolve("halves"),
            "--trait-from-file",
            "--trait-pattern",
            "(.*)\\.part",
            "--family",
            "trait")
        .isRefused("tg.part0", "tg.part9", "same variants");
  }

  @Test
  void eachGroupMayStateItsTotal() throws IOException {
    String text = "g,n,p;a,100,0.0001;b,2,0.02;a,100,0.002;b,2,0.5;".replace(';', '\n');
    Ran ran = adjust(text, "--by", "g", "--total-tests-column", "n");
    assertThat(ran.table("results").numbers("p_adjusted"))
        .containsExactly(new double[] {0.01, 0.04, 0.1, 0.5}, within(1e-15));
    assertThat(ran.count("total_tests")).isEqualTo(102);
    adjust(text.replace("b,2,0.5", "b,3,0.5"), "--by", "g", "--total-tests-column", "n")
        .isRefused("both 2 and 3", "group b");
    adjust(text.replace(",2,", ",1,"), "--by", "g", "--total-tests-column", "n")
        .isRefused("is 1 for the group b");
    adjust(text, "--total-tests-column", "n").isRefused("--by");
  }

  @Test
  void eachPairCountsOnceInAListOrAMatrix() throws IOException {
    divide(true);
    int names = 30;
    IntBinaryOperator index = (i, j) -> Math.min(i, j) * names + Math.max(i, j);
    double[] values = new Random(7).doubles((long) names * names).map(u -> u * u * u * u).toArray();
    Adjustment expected =
        Adjust.withDefaults()
            .run(
                IntStream.range(0, values.length)
                    .filter(k -> k / names < k % names)
                    .mapToDouble(k -> values[k])
                    .toArray());
    IntFunction<String> line =
        i ->
            IntStream.range(0, names)
                .mapToObj(j -> i == j ? "0" : "" + values[index.applyAsInt(i, j)])
                .collect(Collectors.joining(","));
    String list =
        rows(
            "a,b,p",
            values.length,
            k ->
                "n"
                    + k / names
                    + ",n"
                    + k % names
                    + ","
                    + values[index.applyAsInt(k / names, k % names)]);
    String matrix =
        rows(
            IntStream.range(0, names).mapToObj(j -> ",n" + j).collect(Collectors.joining()),
            names,
            i -> "n" + i + "," + line.apply(i));
    for (Ran ran :
        List.of(
            adjust(list, "--pairs", "a,b"),
            adjust(matrix, "--pairs", "a,b"),
            adjust(rows("", names, line), "--pairs", "a,b", "--no-header"))) {
      assertThat(
              Arrays.stream(ran.table("results").numbers("p_adjusted"))
                  .filter(value -> !Double.isNaN(value))
                  .toArray())
          .isEqualTo(expected.adjustedPValues());
      assertThat(ran.count("rejected")).isEqualTo(expected.rejected());
      assertThat(ran.warnings()).isEmpty();
    }
    adjust("a,b,p\nx,y,0.1\ny,x,0.2\n", "--pairs", "a,b").isRefused("two p-values", "rows 1 and 2");
    assertThat(
            adjust("g,a,b,p\n1,x,y,0.1\n2,y,x,0.2\n2,x,y,NA\n", "--pairs", "a,b", "--by", "g")
                .count("tested"))
        .isEqualTo(2);
  }
}
