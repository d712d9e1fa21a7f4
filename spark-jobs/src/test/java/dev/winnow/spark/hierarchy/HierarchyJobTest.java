package dev.winnow.spark.hierarchy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.hierarchy.Combination;
import dev.winnow.core.hierarchy.GroupDecisions;
import dev.winnow.core.hierarchy.Hierarchy;
import dev.winnow.core.hierarchy.TestGroup;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HierarchyJobTest extends CommandTest {

  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  @ParameterizedTest
  @CsvSource({
    "genes, gene, simes, false",
    "genes, gene, bonferroni, true",
    "genes, gene, simes, true",
    "tree, 'variant,trait', simes, true",
    "tree, 'variant,trait', simes, false"
  })
  void equalsCore(String name, String levels, String rule, boolean finely) throws IOException {
    divide(finely);
    Reference input = Reference.read("groups/" + name + ".csv");
    List<String> columns = List.of(levels.split(",", -1));
    int[][] labels =
        columns.stream()
            .map(
                column ->
                    input.text(column).stream()
                        .mapToInt(label -> Integer.parseInt(label.substring(1)))
                        .toArray())
            .toArray(int[][]::new);
    GroupDecisions expected =
        Hierarchy.withDefaults()
            .combine(Reference.choice(Combination.class, rule))
            .run(input.numbers("p"), labels);
    Ran ran =
        winnow(
            "hierarchy",
            Reference.path("groups/" + name + ".csv"),
            "--levels",
            levels,
            "--combine",
            rule);
    assertThat(ran.table("results").numbers("p_adjusted")).isEqualTo(expected.adjustedPValues());
    assertThat(ran.count("rejected")).isEqualTo(expected.rejected());
    Reference groups = ran.table("groups");
    assertThat(groups.numbers("p_value"))
        .isEqualTo(expected.groups().stream().mapToDouble(TestGroup::pValue).toArray());
    assertThat(groups.numbers("p_adjusted"))
        .isEqualTo(expected.groups().stream().mapToDouble(TestGroup::adjustedPValue).toArray());
    assertThat(groups.counts("rejected"))
        .isEqualTo(expected.groups().stream().mapToLong(TestGroup::rejected).toArray());
    String narrowest = columns.get(columns.size() - 1);
    assertThat(groups.text(narrowest))
        .isEqualTo(
            expected.groups().stream()
                .map(
                    group ->
                        group.level() < columns.size()
                            ? ""
                            : input.text(narrowest).get(group.bestTest()))
                .toList());
    assertThat(ran.count("selected_groups"))
        .isEqualTo(groups.where("level", 1).where("selected", true).size());
    assertThat(ran.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void windowsAgreeWithMetapod(boolean finely) throws IOException {
    divide(finely);
    Reference expected = Reference.read("loci/expected_windows.csv");
    Reference groups =
        winnow("hierarchy", Reference.path("loci/gwas.tsv"), "--window", "1e6").table("groups");
    assertThat(groups.size()).isEqualTo(expected.size());
    for (int w = 0; w < expected.size(); w++) {
      Reference row =
          groups
              .where("chromosome", expected.text("chromosome").get(w))
              .where("start", expected.counts("start")[w]);
      Reference.assertClose(
          new double[] {row.number("tests"), row.number("p_value"), row.number("p_adjusted")},
          new double[] {
            expected.numbers("tests")[w],
            expected.numbers("simes")[w],
            expected.numbers("simes_bh")[w]
          },
          1e-12);
    }
  }

  @Test
  void aTestInSeveralRegionsCountsInEach() throws IOException {
    Path genes =
        file(
            "genes.bed",
            "chr1\t0\t20\ta;chr1\t10\t40\tb;chr1\t90\t95\tempty;chr2\t0\t9\tc;".replace(';', '\n'));
    Ran ran =
        on(
            "chr,pos,p;1,15,0.001;1,5,0.5;1,30,0.6;1,40,0.7;1,41,1e-9;2,1,0.9;2,NA,0.1;"
                .replace(';', '\n'),
            "hierarchy",
            "--regions",
            genes);
    Reference groups = ran.table("groups");
    assertThat(groups.text("region")).containsExactly("a", "b", "c");
    assertThat(groups.numbers("p_value")).containsExactly(0.002, 0.003, 0.9);
    assertThat(ran.table("results").numbers("p_adjusted"))
        .isEqualTo(new double[] {0.003, 0.75, 1, 1, Double.NaN, Double.NaN, Double.NaN});
    assertThat(ran.table("results").text("rejected"))
        .containsExactly("true", "false", "false", "false", "", "false", "");
    assertThat(
            List.of(ran.count("rejected"), ran.count("in_several_groups"), ran.count("ungrouped")))
        .containsExactly(1L, 1L, 2L);
    on("chr,pos,p\n7,15,0.001\n", "hierarchy", "--regions", genes)
        .isRefused("No test lies", "genome build");
  }

  @Test
  void aReadyPValueIsNotTakenForTheTests() throws IOException {
    String text =
        "gene_id,pval_nominal,pval_beta,n;a,1e-400,0.01,4;a,0.5,0.01,4;b,1e-9,0.3,9;NA,0.1,0.1,1;"
            .replace(';', '\n');
    Ran ran = on(text, "hierarchy", "--levels", "gene_id", "--group-p-column", "pval_beta");
    assertThat(ran.summary().get("p_column").asText()).isEqualTo("pval_nominal");
    assertThat(ran.table("groups").numbers("p_adjusted")).containsExactly(0.02, 0.3);
    assertThat(ran.table("results").text("p_adjusted").get(0))
        .matches("(4|3\\.9+\\d*|4\\.0+\\d*)E-400");
    assertThat(ran.warnings()).contains("left out: 1").doesNotContain("Repeated");
    assertThat(
            on(
                    text,
                    "hierarchy",
                    "--levels",
                    "gene_id",
                    "--p-column",
                    "pval_nominal",
                    "--total-tests-column",
                    "n")
                .table("groups")
                .numbers("p_value")[1])
        .isCloseTo(9e-9, within(1e-20));
    on(
            text.replace("0.5,0.01", "0.5,0.02"),
            "hierarchy",
            "--levels",
            "gene_id",
            "--group-p-column",
            "pval_beta")
        .isRefused("differs within a group");
  }

  @Test
  void asksForOneKindOfGroup() throws IOException {
    on("g,p\na,0.1\n", "hierarchy").isRefused("--levels", "--regions", "--window");
    on("g,p\na,0.1\n", "hierarchy", "--levels", "g", "--window", 5).isRefused("Give one of them");
    on("g,p\n,0.1\n", "hierarchy", "--levels", "g").isRefused("No test has a group");
  }

  @Test
  void saysWhatReadyFiguresDoNotCover() throws IOException {
    String text = "gene,LOG10P,GENE_LOG10P\na,5,3\nb,NA,0.1\n";
    Object[] options = {
      "--levels",
      "gene",
      "--p-column",
      "LOG10P",
      "--p-scale",
      "neglog10",
      "--group-p-column",
      "GENE_LOG10P"
    };
    Ran ran = on(text, "hierarchy", options);
    assertThat(ran.table("groups").numbers("p_value")).containsExactly(1e-3);
    assertThat(ran.warnings()).contains("write 1 as a p-value");
    assertThat(on(text.replace("NA", "0"), "hierarchy", options).count("groups")).isEqualTo(2);
    on(text, "hierarchy", ArrayUtils.add(options, "--genomic-control=2"))
        .isRefused("cannot correct");
    on(
            text,
            "hierarchy",
            "--levels",
            "gene",
            "--total-tests-column",
            "n",
            "--genomic-control",
            "auto")
        .isRefused("lambda itself");
  }
}
