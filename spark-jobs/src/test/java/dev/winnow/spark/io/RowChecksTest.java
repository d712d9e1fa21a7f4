package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.adjust.Adjust;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Rows that are no tests, or that are absent. Blocks and splits are small, so that what the checks
 * saw must be merged.
 */
class RowChecksTest extends CommandTest {
  private final Random random = new Random(2);

  @BeforeEach
  void divideFinely() {
    tune("blockRows", 7);
    tune("splitBytes", 900);
  }

  private String model(String header, int variants, IntFunction<String> term) {
    return rows(
        header,
        3 * variants,
        row ->
            "v"
                + row / 3
                + ","
                + List.of(term.apply(row / 3), "age", "PC1").get(row % 3)
                + ","
                + (row % 3 == 0 ? random.nextDouble() : 1e-9));
  }

  @Test
  void covariatesAreNoTests() throws IOException {
    for (String text :
        List.of(
            model("id,term,p", 20, v -> "rs" + v),
            model("id,predictor,p", 20, v -> "genotype"),
            model("id,TEST,p", 20, v -> "REC"))) {
      for (Ran ran : List.of(adjust(text), winnow("adjust", parquet(text)), on(text, "posthoc")))
        assertThat(List.of(ran.count("tested"), ran.count("skipped"))).containsExactly(20L, 40L);
    }
    assertThat(adjust(model("id,term,p", 20, v -> "treated")).warnings())
        .contains("covariates", "--where");
    assertThat(
            adjust(model("id,term,p", 20, v -> "rs" + v), "--where", "term IS NOT NULL")
                .count("tested"))
        .isEqualTo(60);
    assertThat(
            adjust(
                    rows(
                        "gene,term,p",
                        30,
                        row ->
                            "g,"
                                + List.of("genotype", "sex", "genotype:sex").get(row % 3)
                                + ",0.7"))
                .count("tested"))
        .isEqualTo(30);
    adjust("gene,test,p\na,HET,0.1\na,KO,0.2\n").isRefused("several tests");
    assertThat(adjust(rows("Term,p", 20, row -> "pathway " + row % 10 + ",0.7")).warnings())
        .isEmpty();
  }

  @Test
  void covariatesAreFoundAmongMoreVariantsThanAreCounted() throws IOException {
    tune("blockRows", 4000);
    tune("splitBytes", 100_000);
    assertThat(adjust(model("id,Test,p", 3000, v -> "1:" + v), "--no-report").count("tested"))
        .isEqualTo(3000);
  }

  @ParameterizedTest
  @CsvSource({"Total, true", "Sum:, false", "'', true", "alle, false"})
  void aRowOfTotalsIsSkipped(String label, boolean last) throws IOException {
    String body =
        rows("", 20, row -> "e" + row + "," + row + "," + (row == 3 ? 0 : 30)).substring(1);
    String total = label + ",190,570\n";
    Object[] options = {"--test", "fisher-vs-rest", "--counts", "a,b"};
    Ran clean = on("event,a,b\n" + body, "discrete", options);
    String text = "event,a,b\n" + (last ? body + total : total + body);
    for (Ran ran :
        List.of(
            on(text, "discrete", options),
            winnow(ArrayUtils.insert(0, options, "discrete", parquet(text))))) {
      assertThat(ran.warnings()).contains("total", "skipped");
      for (String fact : List.of("tested", "rejected", "threshold"))
        assertThat(ran.summary().get(fact)).isEqualTo(clean.summary().get(fact));
    }
  }

  @Test
  void subtotalsAreSkippedAndALabelAloneIsNot() throws IOException {
    String text =
"""
group,item,a,b
x,one,3,9
x,two,4,1
x,Total,7,10
y,one,2,2
y,two,5,8
y,Total,7,10
Total,,14,20
""";
    assertThat(on(text, "discrete", "--test", "binomial", "--counts", "a,b").count("tested"))
        .isEqualTo(4);
    String items = "item,a,b\nx,30,9\ntotal protein,4,1\ny,20,25\nz,8,8\n";
    assertThat(on(items, "discrete", "--test", "binomial", "--counts", "a,b").warnings())
        .doesNotContain("total");
    assertThat(
            on(
                    items.replace("total ", "") + "Total reads,65,44\n",
                    "discrete",
                    "--test",
                    "binomial",
                    "--counts",
                    "a,b")
                .warnings())
        .contains("Total reads may hold totals");
    Ran scores = adjust("scale,z\nmood,1.5\nsleep,2\nTotal,3.5\n", "--p-scale", "z");
    assertThat(scores.count("tested")).isEqualTo(3);
    assertThat(scores.warnings()).contains("--where \"scale != 'Total'\"");
    adjust("id,p\na,0.7\nb,0.8\nTotal,1.5\n").isRefused("line 4", "if it holds totals");
  }

  @Test
  void aTotalAmongSamplesIsRefused() throws IOException {
    String body =
        rows("x,y,z", 30, row -> (row + 1) + ".5," + row * row + "," + row % 7) + "480,8555,85\n";
    on(body, "cluster").isRefused("480", "total");
    on(body, "ggm").isRefused("last sample is the total");
    on(body, "ggm", "--transpose").isRefused("variable row_31 is the total");
  }

  @ParameterizedTest
  @CsvSource({"'left,right,p', m", "'gene_a,gene_b,p', m", "'i,j,p', ''"})
  void pairsThatComeTwiceAreNamed(String header, String prefix) throws IOException {
    IntFunction<String> ends = row -> prefix + row / 8 + "," + prefix + row % 8 + ",";
    String mirrored =
        rows(
            header,
            64,
            row -> ends.apply(row) + (row / 8 == row % 8 ? 0 : 1.0 / (1 + row / 8 * (row % 8))));
    String[] names = header.split(",", -1);
    String once = names[0] + " < " + names[1];
    assertThat(adjust(mirrored).warnings()).contains("comes twice", "8 rows pair", once);
    assertThat(winnow("adjust", parquet(mirrored)).warnings()).contains("comes twice");
    Ran mended = adjust(mirrored, "--where", once);
    assertThat(mended.count("tested")).isEqualTo(28);
    assertThat(mended.warnings()).doesNotContain("pair");
    assertThat(adjust(rows(header, 64, row -> ends.apply(row) + random.nextDouble())).warnings())
        .isEmpty();
  }

  @Test
  void anAdjustedColumnShowsALargerFamily() throws IOException {
    double[] p = random.doubles(2000).map(u -> u * u * u).sorted().toArray();
    double[] adjusted = Adjust.withDefaults().run(p).adjustedPValues();
    String top =
        rows(
            "id,p,q",
            15,
            row -> String.format(Locale.ROOT, "g%d,%.4g,%.4g", row, p[row], adjusted[row]));
    assertThat(adjust(top).warnings())
        .contains("about 2,000 tests", "--total-tests")
        .hasLineCount(1);
    assertThat(on(top, "posthoc").warnings()).contains("about 2,000 tests", "Give all the tests");
    assertThat(adjust(top, "--total-tests", 2000).warnings()).isEmpty();
  }

  @Test
  void aNegationSaysWhatItDrops() throws IOException {
    String text = "p,note,flag\n0.1,failed,1\n0.2,,\n0.3,,0\n0.4,fine,0\n";
    assertThat(adjust(text, "--where", "note <> 'failed'").warnings())
        .contains("2 rows", "IS NOT FALSE");
    assertThat(adjust(text, "--where", "flag NOT IN (1)").warnings()).contains("1 row ");
    assertThat(winnow("adjust", parquet(text), "--where", "NOT note LIKE 'fail%'").warnings())
        .contains("2 rows");
    adjust(text, "--where", "note NOT LIKE 'f%'").isRefused("no tests", "IS NOT FALSE");
    Ran mended = adjust(text, "--where", "(note <> 'failed') IS NOT FALSE");
    assertThat(mended.count("tested")).isEqualTo(3);
    assertThat(mended.warnings() + adjust(text, "--where", "flag < 1").warnings()).isEmpty();
  }

  @Test
  void commentsAreNoRowsAndIdsWithAHashAre() throws IOException {
    Ran ran =
        adjust(
"""
id\tx\tp
#!{Type}T\tN\tN
#12\t1\t0.1
# two\tthree\tcells
#N/A\t2\t0.2
# saved from a sheet\t\t
##c\t3\t0.3
#Lambda is 1.02
""");
    assertThat(ran.table("results").text("id")).containsExactly("#12", "#N/A", "##c");
    adjust("id\tx\tp\na\t1\t0.1\nb\t1\t0.1\n#12\t0.3\n").isRefused("line 4", "2 fields");
  }
}
