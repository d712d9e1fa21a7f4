package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatsTest extends CommandTest {
  /** Each header has look-alikes, and in its row only the right reading gives p = 0.001. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              PLINK 1.9 .assoc | CHR SNP BP A1 F_A F_U A2 CHISQ P OR | 1 rs1 5 A 0.1 0.2 C 3 0.001 1
              PLINK 2 | #CHROM POS ID TEST OBS_CT P | 1 5 a ADD 10 0.001
              PLINK 2 | #CHROM POS ID TEST OBS_CT LOG10_P | 1 5 a ADD 10 3
              PLINK 2 | #CHROM POS ID TEST OBS_CT NEG_LOG10_P | 1 5 a DOM 10 3
              REGENIE | CHROM GENPOS ID TEST LOG10P EXTRA | 1 5 a ADD 3 NA
              SAIGE | CHR POS MarkerID Tstat p.value.NA p.value p.value_c | 1 5 a 2 0.5 0.001 0.4
              BOLT-LMM | SNP CHR BP GENPOS P_LINREG P_BOLT_LMM_INF P_BOLT_LMM | a 1 5 0.1 0.2 0.3 0.001
              BOLT-LMM | SNP CHR BP GENPOS P_LINREG P_BOLT_LMM_INF | a 1 5 0.1 0.2 0.001
              METAL | MarkerName P-value Direction HetPVal | a 0.001 +-? 0.5
              METAL | MarkerName log(P) Direction logHetP | a -3 +-? -1
              fastGWA | chr snp pos a1 a2 n af1 p | 1 a 5 A C 9 0.2 0.001
              GWAS-SSF | chromosome base_pair_location neg_log_10_p_value rsid | 23 5 3 #NA
              FinnGen | #chrom pos rsids pval mlogp | 1 5 a 0.001 3.0001
              per gene | phenotype_id pval_nominal pval_beta qval | g 1e-9 0.001 0.2
              per gene | gene pval_nominal pval_beta | g 1e-9 0.001
          pValue | gene pLI pValue | g 0.9 0.001
          all pairs | gene_id variant_id pval_nominal | g 1_5_A_C 0.001
              DESeq2 | baseMean stat pvalue padj | g 10 2 0.001 0.2
              edgeR | gene logFC PValue FDR | g 1 0.001 0.2
              limma | Gene logFC P.Value adj.P.Val | g 1 0.001 0.2
              neglog10_pval_EUR | chr pos neglog10_pval_EUR | 1 5 3
              -log10(P) | snp -log10(P) | a 3
              p_wald | rs beta p_wald | a 1 0.001
          """)
  void findsThePValue(String said, String header, String row) throws IOException {
    Ran ran = adjust(header.replace(' ', '\t') + "\n" + row.replace(' ', '\t') + "\n");
    assertThat(ran.table("results").number("p_adjusted")).isCloseTo(0.001, within(1e-15));
    assertThat(ran.err()).contains(said);
  }

  @Test
  void gwasVcfIsReadThroughEachRowsFormat() throws IOException {
    String head =
        """
        ##fileformat=VCFv4.2
        ##FORMAT=<ID=LP,Description="-log10, of p">
        #CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tone\ttwo
        """;
    String vcf =
        head
            + "1\t5\ta\tA\tC\t.\tPASS\t.\tES:LP\t0.1:2\t0.1:1\n"
            + "1\t6\tb\tA\tC\t.\tPASS\t.\tLP:ES\t1:0.1\t.:.\n"
            + "1\t7\tc\tA\tC\t.\tPASS\t.\tES:LP\t0.1\t.\n";
    adjust(vcf).isRefused("one, two", "--p-column");
    assertThat(adjust(vcf, "--p-column", "one").table("results").numbers("p_adjusted"))
        .isEqualTo(new double[] {0.02, 0.1, Double.NaN});
  }

  @Test
  void finnGenFallsBackOnItsLogarithm() throws IOException {
    assertThat(
            adjust("#chrom\tpos\trsids\tpval\tmlogp\n1\t5\t\t0\t500\n")
                .table("results")
                .text("p_adjusted"))
        .containsExactly("1E-500");
  }

  @Test
  void onlyTheVariantsOwnTermIsTested() throws IOException {
    String header = " CHR  SNP  TEST NMISS   P \n";
    String covariates =
        header
            + "   1    a   ADD    9 0.01\n"
            + "   1    a   AGE    9 1e-9\n"
            + "   1    b   ADD    8   NA\n"
            + "   1    b   AGE    8 1e-9\n";
    Ran ran = adjust(covariates, "--where", "NMISS > 1");
    assertThat(List.of(ran.count("tested"), ran.count("missing"), ran.count("skipped")))
        .containsExactly(1L, 1L, 2L);
    assertThat(adjust(covariates, "--where", "TEST = 'AGE'").count("tested")).isEqualTo(2);
    assertThat(adjust(covariates, "--by", "TEST").count("tested")).isEqualTo(3);
    assertThat(adjust(covariates.replace("NMISS", "N")).count("tested")).isEqualTo(1);
    assertThat(adjust(covariates.replace("ADD", "DOM")).count("skipped")).isEqualTo(2);
    adjust(covariates.replace("a   ADD", "a   HOM").replace("b   ADD", "b   HET"))
        .isRefused("AGE (2), HET (1), HOM (1)", "--where \"TEST = 'HET'\"");
    adjust(covariates.replace("AGE", "DOM"), "--where", "NMISS > 1")
        .isRefused("--where \"(NMISS > 1) AND TEST = 'ADD'\"");
    adjust("##MASKS=<a=\"LoF\">\nCHROM GENPOS ID TEST LOG10P\n1 5 g ADD 2\n1 5 g ADD-SKAT 3\n")
        .isRefused("ADD (1), ADD-SKAT (1)");
  }

  @Test
  void stopsWhereTwoReadingsArePossible() throws IOException {
    adjust("id\tpval_AFR\tpval_EUR\na\t0.1\t0.2\n").isRefused("pval_AFR, pval_EUR", "--p-column");
    adjust("CHROM GENPOS ID LOG10P.Y1 LOG10P.Y2\n1 5 a 0.1 0.2\n")
        .isRefused("LOG10P.Y1, LOG10P.Y2");
    assertThat(
            adjust(
                    "CHROM GENPOS ID LOG10P.Y1 LOG10P.Y2\n1 5 a 0.1 0.2\n",
                    "--p-column",
                    "LOG10P.Y2")
                .summary()
                .get("p_scale")
                .asText())
        .isEqualTo("neglog10");
    adjust("id,P,P\na,0.1,0.2\n").isRefused("P_1, P_2");
    adjust("id,P,P\na,0.1,0.2\n", "--p-column", "P").isRefused("P_1, P_2");
    assertThat(
            adjust("id,P,P\na,0.1,0.2\n", "--p-column", "P_1")
                .table("results")
                .number("p_adjusted"))
        .isEqualTo(0.1);
    adjust("id,logp\na,0.5\n").isRefused("base and sign", "--p-scale");
    adjust("id,LOG10P\na,0.5\n", "--p-column", "LOG10P").isRefused("--p-scale");
    adjust("id,pval_EUR\na,-2.3\n").isRefused("--p-scale ln");
    adjust("id,padj\na,0.5\n").isRefused("only adjusted");
    adjust("gene,FDR,pLI,p_BY\na,0.5,0.5,0.5\n").isRefused("only adjusted");
    adjust("gene_id,pval_nominal,min_pval_nominal,pval_beta\na,0.5,0.5,0.5\n")
        .isRefused("pval_nominal, pval_beta");
    adjust("SNP TEST P\na ALL 0.1\na AFF 0.2\na UNAFF 0.3\n").isRefused("AFF (1), ALL (1)");
    adjust("id,P_HWE\na,0.5\n").isRefused("--p-column");
    adjust("chr1\t5\t0.1\t0.2\nchr1\t6\t0.3\t0.4\n")
        .isRefused("no header", "3: 0.1", "--no-header");
    assertThat(adjust("chr1\t5\t0.1\t0.2\n", "--no-header", "--p-column", 3).text("results"))
        .contains("column_3", "0.2\t0.1\tfalse");
  }

  @Test
  void reportsWhatDeservesALook() throws IOException {
    Ran ran = adjust("SNP,trait,x,X,p\nrs1,a,1,2,0\nrs1,b,1,2,0.5\n.,b,1,2,0.5\n.,b,1,2,0.5\n");
    assertThat(ran.summary().get("warnings").toString())
        .contains(
            "Repeated ids in SNP: 1.",
            "one family, whatever their trait",
            "exactly 0: 1",
            "now X_2");
  }

  @Tag("slow")
  @Test
  void realFilesGiveTheirCounts() throws IOException {
    Path list = Reference.publicData("formats/expected.csv");
    Reference expected = Reference.read(list, ",");
    Map<String, List<String>> remedies =
        Map.of(
            "plink19.model",
            List.of("--where", "TEST = 'TREND'"),
            "methylkit_diff.txt.bgz",
            List.of("--no-header", "--p-column", "5"));
    for (String name : expected.text("file")) {
      Reference row = expected.where("file", name);
      Path file = list.resolveSibling(name);
      List<String> remedy = remedies.getOrDefault(name, List.of());
      if (!List.of("p", "neglog10").contains(row.text("scale").get(0))) {
        winnow("adjust", file).isRefused("--p-column");
        continue;
      }
      if (!remedy.isEmpty()) winnow("adjust", file).isRefused(remedy.get(0));
      Ran ran = winnow(Stream.concat(Stream.of("adjust", file), remedy.stream()).toArray());
      assertThat(
              new long[] {
                ran.count("rows"), ran.count("tested"), ran.count("missing"), ran.count("rejected")
              })
          .as(name)
          .isEqualTo(
              Stream.of("rows", "tested", "missing", "bh_05")
                  .mapToLong(column -> row.counts(column)[0])
                  .toArray());
    }
    assertThat(
            winnow("adjust", list.resolveSibling("limma_top3000.txt"), "--total-tests", 21_081)
                .count("rejected"))
        .isEqualTo(20);
    assertThat(
            winnow(
                    "adjust",
                    list.resolveSibling("deseq2_write_table.txt"),
                    "--where",
                    "padj IS NOT NULL")
                .count("rejected"))
        .isEqualTo(57);
    assertThat(winnow("adjust", Reference.publicData("hedenfalk.csv")).count("rejected"))
        .isEqualTo(94);
    assertThat(
            winnow("adjust", Reference.publicData("hedenfalk.csv"), "--method", "qvalue")
                .count("rejected"))
        .isEqualTo(162);
  }
}
