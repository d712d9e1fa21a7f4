package dev.winnow.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice of the p-values, under names that no known program writes. */
class PValueSearchTest extends CommandTest {
  private final Random random = new Random(1);

  /** Runs on text and on Parquet, which must agree, and gives the first. */
  private Ran both(String text) throws IOException {
    Ran ran = adjust(text, "--no-report");
    Ran typed = winnow("adjust", parquet(text), "--no-report");
    for (String fact : List.of("p_column", "p_column_reason", "tested", "rejected", "warnings"))
      assertThat(typed.summary().get(fact)).isEqualTo(ran.summary().get(fact));
    return ran;
  }

  private String genes(String header) {
    return rows(
        header,
        60,
        gene -> {
          int variants = 50 + random.nextInt(2000);
          double valid = random.nextDouble();
          return "g" + gene + "," + variants + "," + valid / variants + "," + valid;
        });
  }

  @Test
  void theLeastOfManyGivesWayToThePValueThatAllowsForThem() throws IOException {
    for (String header :
        List.of(
            "gene,n_snps,p,p_adj_perm",
            "gene,size,top_p,empirical_p",
            "gene,num_variants,best_pval,pval_bonferroni"))
      assertThat(both(genes(header)).summary().get("p_column").asText())
          .isEqualTo(header.split(",", -1)[3]);
    assertThat(both(genes("gene,size,p,p_adj")).warnings())
        .contains("least of many", "--p-column p_adj");
    assertThat(
            adjust(genes("phe_id,bml1,nom_pval,x")).summary().get("guarantee_in_doubt").asBoolean())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"mlog10p, -1, 10", "logP, 1, 10", "ln_p, 1, 2.718281828"})
  void aLogarithmBesideItsPValueStandsInForZeros(String name, int sign, double base)
      throws IOException {
    Ran ran =
        both(
            rows(
                "id,p," + name,
                30,
                row -> {
                  double p = row == 0 ? 1e-12 : random.nextDouble();
                  return String.format(
                      Locale.ROOT, "v%d,%.4f,%.4f", row, p, sign * Math.log(p) / Math.log(base));
                }));
    assertThat(ran.summary().get("p_column_reason").asText()).contains(name, "logarithm");
    assertThat(ran.table("results").numbers("p_adjusted")[0]).isCloseTo(30e-12, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource({
    "P_HWE, 1, ''",
    "het_pval, 1, ''",
    "total_P, 90, ''",
    "p53, 20, ''",
    "mean_pDC, 1, ''",
    "water_pH, 9, ''",
    "pCond, 1, pCond",
    "pJ, 1, pJ"
  })
  void aLookAlikeIsPassedOver(String name, double size, String warned) throws IOException {
    Ran ran =
        both(
            rows(
                "id," + name + ",pvalue",
                30,
                row -> "v" + row + "," + size * random.nextDouble() + "," + random.nextDouble()));
    assertThat(ran.summary().get("p_column").asText()).isEqualTo("pvalue");
    assertThat(ran.warnings()).contains(warned).hasLineCount(warned.isEmpty() ? 0 : 1);
  }

  @Test
  void wordsThatOnlySoundLikeAChecksOrAnAdjustmentsDoNotDecide() throws IOException {
    IntFunction<String> row = r -> "v" + r + "," + random.nextDouble() + "," + random.nextDouble();
    for (String header :
        List.of(
            "id,Cochran_Mantel_Haenszel_p,Breslow_Day_p",
            "id,p_WT,p_HET",
            "id,pval_het_vs_wt,pval_hom_vs_wt"))
      adjust(rows(header, 30, row)).isRefused("several p-value columns");
    for (String other : List.of("p_adjacent", "pval_Q1", "p_adj_age"))
      assertThat(adjust(rows("id,p," + other, 30, row)).warnings())
          .contains(other + " may hold others");
    assertThat(adjust(rows("id,x,pvalue_neoadjuvant", 30, row)).warnings()).isEmpty();
    assertThat(adjust(rows("name,signalValue,pValue", 30, row)).summary().get("p_scale").asText())
        .isEqualTo("p");
  }

  @Test
  void aRawColumnIsKnownByTheAdjustedOne() throws IOException {
    IntFunction<String> row =
        r -> "v" + r + "," + (r + 1) / 31.0 + "," + Math.min(1, (r + 1) * 30 / 31.0);
    assertThat(both(rows("id,p-unc,p-corr", 30, row)).summary().get("p_column").asText())
        .isEqualTo("p-unc");
    assertThat(both(rows("id,raw,holm", 30, row)).summary().get("p_column").asText())
        .isEqualTo("raw");
    adjust(rows("id,sig,FDR", 30, row))
        .isRefused("By their names", "within 0..1: sig.", "--p-column sig");
  }

  @Test
  void aColumnPastedIntoAKnownFormatIsNamed() throws IOException {
    assertThat(
            both(rows(
                    "gene,logFC,PValue,p_other_study",
                    30,
                    r -> "g" + r + ",1," + random.nextDouble() + "," + random.nextDouble()))
                .warnings())
        .contains("p_other_study");
  }

  @Test
  void peaksNeedNoHeader() throws IOException {
    Ran ran =
        adjust(
"""
track type=narrowPeak name=a
chr1\t5\t90\tpeak_1\t40\t.\t3.1\t3\t1.5\t20
chr1\t105\t190\tpeak_2\t30\t.\t2.5\t2\t1.1\t25
""");
    assertThat(ran.table("results").numbers("p_adjusted"))
        .containsExactly(new double[] {0.002, 0.01}, within(1e-12));
    assertThat(ran.warnings()).contains("only the peaks that passed");
  }

  /** Each suggestion is given to a shell, and what that makes of it is run. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,it's p $HOME `x`,p b;a,0.1,0.2;",
        "id,-log10 p a,p b;a,3,0.2;",
        "id,logp;a,-2;",
        "a\t7\t0.1;b\t8\t0.3;",
        "TEST P;GENO 0.1;TREND 0.2"
      })
  void aQuestionEndsInACommandThatRuns(String text) throws Exception {
    Ran asked = adjust(text.replace(';', '\n'));
    asked.isRefused(", run: winnow adjust ");
    String command =
        asked.err().substring(asked.err().indexOf(", run: winnow ") + ", run: winnow ".length());

    Process shell = new ProcessBuilder("bash", "-c", "printf '%s\\n' " + command).start();
    winnowTo(
            asked.output(),
            new String(shell.getInputStream().readAllBytes(), UTF_8).lines().toArray())
        .succeeds();
  }

  @ParameterizedTest
  @CsvSource({"-1", "-9", "999"})
  void theRemedyForACodeWorks(String code) throws IOException {
    String text = "id,p\na,0.01\nb," + code + "\nc,NA\n";
    adjust(text).isRefused("missing", "--where \"p IS DISTINCT FROM " + code + "\"");
    assertThat(adjust(text, "--where", "p IS DISTINCT FROM " + code).count("missing")).isEqualTo(1);
  }

  @Test
  void roundingMayCrossTheEdgeOfEachScale() throws IOException {
    assertThat(adjust("p\n1.0000001\n").table("results").number("p_adjusted")).isEqualTo(1);
    assertThat(adjust("neglog10p\n-1e-16\n").table("results").number("p_adjusted")).isEqualTo(1);
    adjust("p\n1.001\n").isRefused("outside 0..1");
    adjust("p\n-2.2e-16\n").isRefused("upper tail");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4.5e3|0",
        "4,500|0",
        "4_500|0",
        "4500.0|0",
        "4.500|2",
        "4.5|2",
        "1e99|2",
        "1e999999999|2"
      })
  void aCountMayBeWrittenInOtherWays(String count, int status) throws IOException {
    Ran ran = adjust("p\n1e-9\n", "--total-tests", count);
    if (status == 0) assertThat(ran.count("total_tests")).isEqualTo(4500);
    else ran.isRefused("--total-tests");
  }
}
