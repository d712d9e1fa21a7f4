package dev.winnow.spark.loci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.loci.Loci;
import dev.winnow.core.loci.LociFound;
import dev.winnow.core.loci.Locus;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LociJobTest extends CommandTest {
  private static final Path FILE = Reference.path("loci/gwas.tsv");

  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0, false",
    "true, 0, false",
    "true, 0.05, false",
    "true, 5e-8, true",
    "false, 5e-8, false"
  })
  void equalsCore(boolean finely, double threshold, boolean chain) throws IOException {
    divide(finely);
    Reference gwas = Reference.read(FILE, "\t");
    Loci loci = Loci.withDefaults().distance(250_000).chain(chain);
    LociFound expected =
        (threshold > 0 ? loci.threshold(threshold) : loci)
            .run(gwas.numbers("P"), gwas.text("CHR").toArray(String[]::new), gwas.counts("BP"));
    List<Object> args =
        new ArrayList<>(List.of("loci", FILE, "--distance", 250_000, "--chain=" + chain));
    if (threshold > 0) args.addAll(List.of("--threshold", threshold));
    Ran ran = winnow(args.toArray());
    Reference table = ran.table("loci");
    List<Locus> found =
        IntStream.range(0, table.size())
            .mapToObj(
                k ->
                    new Locus(
                        gwas.text("SNP").indexOf(table.text("SNP").get(k)),
                        table.counts("start")[k],
                        table.counts("end")[k],
                        table.counts("variants")[k],
                        table.numbers("p_adjusted")[k]))
            .toList();
    assertThat(found).isEqualTo(expected.loci());
    Reference results = ran.table("results");
    assertThat(
            Arrays.stream(results.numbers("locus"))
                .mapToObj(
                    locus ->
                        Double.isNaN(locus)
                            ? OptionalInt.empty()
                            : OptionalInt.of((int) locus - 1)))
        .containsExactlyElementsOf(
            IntStream.range(0, gwas.size()).mapToObj(expected::locusOf).toList());
    assertThat(results.where("lead", true).text("SNP"))
        .containsExactlyInAnyOrderElementsOf(table.text("SNP"));
    assertThat(results.where("rejected", true).size()).isEqualTo(ran.count("rejected"));
    assertThat(ran.warnings()).doesNotContain("no report");
  }

  @Test
  void takesGapsTinyValuesAndAnyOrder() throws IOException {
    String text =
        "chromosome,pos,id,p;chr2,900,a,1e-500;NA,5,b,1e-9;1,10,c,NA;2,100,d,1e-400;1,,e,0.5;1,70,f,1e-3;"
            .replace(';', '\n');
    Path genes =
        file(
            "genes.bed",
            "chr2\t0\t2000\twide;chr2\t800\t950\tnarrow;chr1\t0\t60\tleft;chr1\t90\t99\tright;"
                .replace(';', '\n'));
    Ran ran = on(text, "loci", "--annotate", genes);
    assertThat(ran.text("loci").lines())
        .containsExactly(
            "locus\tchromosome\tstart\tend\tvariants\tp_adjusted\tlead_chromosome\tpos\tid\tp"
                + "\tnearest\tnearest_distance",
            "1\tchr2\t100\t900\t2\t"
                + ran.table("loci").text("p_adjusted").get(0)
                + "\tchr2\t900\ta\t1e-500\twide\t0",
            "2\t1\t70\t70\t1\t0.0025\t1\t70\tf\t1e-3\tleft\t10");
    assertThat(
            new BigDecimal(ran.table("loci").text("p_adjusted").get(0))
                .movePointRight(500)
                .doubleValue())
        .isCloseTo(5, within(1e-9));
    assertThat(ran.table("results").text("rejected"))
        .containsExactly("true", "false", "", "true", "false", "true");
    assertThat(List.of(ran.count("tested"), ran.count("missing"), ran.count("unplaced")))
        .containsExactly(5L, 1L, 2L);
    assertThat(Files.readString(ran.output().resolve("report.html")))
        .contains("\"name\":\"wide\"", "Threshold: 0.001");
    assertThat(on(text, "loci", "--only-rejected").table("results").text("id"))
        .containsExactly("a", "d", "f");
    assertThat(on(text, "loci", "--total-tests", 1000).count("loci")).isEqualTo(1);
  }

  @Test
  void noLocusIsAResultToo() throws IOException {
    Ran ran = on("chr,pos,p\n1,5,0.9\n", "loci", "--format", "parquet");
    assertThat(ran.count("loci")).isZero();
    assertThat(ran.warnings()).isEmpty();
    assertThat(spark().read().parquet(ran.output() + "/loci.parquet").columns())
        .startsWith("locus", "chromosome");
  }

  @Test
  void refusesWhatItCannotPlace() throws IOException {
    on("id,p\na,0.1\n", "loci").isRefused("--chromosome-column");
    on("chr,pos,p\n1,0.25,0.1\n", "loci").isRefused("line 2", "whole numbers");
    on("chr,pos,p\n1,NA,0.1\n", "loci").isRefused("No test has both");
  }

  @Test
  void boltGivesItsLociWithoutOptions() throws IOException {
    Ran ran = winnow("loci", Reference.publicData("bolt_22_autosomes.stats.gz"));
    Reference all = ran.table("results");
    assertThat(ran.count("loci"))
        .isEqualTo(
            Loci.withDefaults()
                .run(
                    all.numbers("P_BOLT_LMM"),
                    all.text("CHR").toArray(String[]::new),
                    all.counts("BP"))
                .loci()
                .size());
    assertThat(ran.table("loci").text("SNP")).startsWith("rs4239436");
  }

  @Test
  void adjustListsEachPeakOnceAndNamesLoci() throws IOException {
    Ran ran =
        adjust(
            rows(
                "CHR,POS,SNP,P",
                60,
                row ->
                    "1,"
                        + (row < 50 ? row + 1 : row * 1_000_000)
                        + ",rs"
                        + row
                        + ","
                        + (row == 0 ? "9.99999999e-221" : row < 52 ? "1e-" + (99 - row) : "0.9")));
    assertThat(Files.readString(ran.output().resolve("report.html")))
        .contains("<td>rs0</td>", "<td>rs51</td>", "<td>1.000E-220</td>")
        .doesNotContain("<td>rs1</td>");
    assertThat(ran.out()).contains("over variants", "use loci");
    assertThat(adjust("g,p\na,0.1\n", "--by", "g").out())
        .contains("Nothing is controlled over the groups", "hierarchy");
  }
}
