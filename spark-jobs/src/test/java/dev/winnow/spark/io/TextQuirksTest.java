package dev.winnow.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TextQuirksTest extends CommandTest {
  private static final String CLEAN =
      "gene\tn\tp\nMüller\t1\t0.01\nb\t2\t1.5e-08\nc\t3\tNA\nd\t4\t0.5\n";
  private static final double[] ADJUSTED = {0.015, 3 * 1.5e-8, Double.NaN, 0.5};

  static Stream<byte[]> savedOtherwise() throws IOException {
    byte[] bytes = CLEAN.getBytes(UTF_8);
    byte[] head = Arrays.copyOf(bytes, 15);
    byte[] tail = Arrays.copyOfRange(bytes, 15, bytes.length);
    Stream<String> texts =
        Stream.of(
            "\ufeff" + CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace('\n', '\r'),
            CLEAN.strip(),
            CLEAN.replace('\t', ','),
            CLEAN.replace('\t', ';').replace('.', ','),
            CLEAN.replace('.', ','),
            CLEAN.replace("\t", "   "),
            CLEAN.replace("\t", ", "),
            CLEAN.replace('\t', '|'),
            CLEAN.replace("gene\tn\tp", "GENE\tN\t P "),
            "Table S1: p values, by gene\n\n" + CLEAN,
            "Table S1\t\t\n\t\t\n" + CLEAN,
            "sep=;\n" + CLEAN.replace('\t', ';'),
            "Three word title\n" + CLEAN.replace('\t', ' '),
            "##a\n# made by hand\n" + CLEAN,
            "#" + CLEAN,
            CLEAN.replace("\n", "\n\n\t\t\n"),
            CLEAN.replace("\n", "\t\n"),
            CLEAN.replace("\n", "\t\n").replace("p\t\n", "p\n"),
            CLEAN.replace("gene\t", ""),
            CLEAN.replace("gene", ""),
            CLEAN.replaceAll("[^\t\n]+", "\"$0\"").replace("0.5", " 0.5 "),
            "##x y\n" + CLEAN.replace("c\t3", "\ufeff##x y\ngene\tn\tp\nc\t3"),
            CLEAN.replace("NA", "#N/A"),
            CLEAN.replace("NA", "-nan"),
            CLEAN.replace("NA", ""),
            CLEAN.replace("e-08", "D\u221208"));
    return Stream.concat(
        texts.map(text -> text.getBytes(UTF_8)),
        Stream.of(
            CLEAN.getBytes(StandardCharsets.UTF_16),
            ("\ufeff" + CLEAN).getBytes(StandardCharsets.UTF_16LE),
            CLEAN.getBytes(StandardCharsets.UTF_16LE),
            CLEAN.getBytes(Charset.forName("windows-1252")),
            Packing.gzip(bytes),
            Packing.bgzip(bytes, 7),
            Packing.zstd(bytes),
            Packing.join(Packing.gzip(head), Packing.gzip(tail)),
            Packing.join(Packing.bgzip(head, 7), Packing.gzip(tail)),
            Packing.join(Packing.zstd(head), Packing.zstd(tail))));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("savedOtherwise")
  void readsAsTheCleanFileDoes(byte[] bytes) throws IOException {
    tune("splitBytes", 20);
    Reference results = winnow("adjust", file("misleading.csv.gz", bytes)).table("results");
    assertThat(results.names()).hasSize(5);
    assertThat(results.text(results.names().get(0))).containsExactly("Müller", "b", "c", "d");
    assertThat(results.numbers("p_adjusted")).isEqualTo(ADJUSTED);
  }

  @Test
  void oneColumnOfDecimalCommasIsOneColumn() throws IOException {
    assertThat(adjust("p\n0,1\n1\n0,0\n").table("results").numbers("p_adjusted"))
        .containsExactly(0.1 * 1.5, 1, 0);
  }

  @Test
  void aCommaInsideAColumnIsNoDelimiter() throws IOException {
    assertThat(
            adjust("SNP ALLELES P\nrs1 A,G 0.01\nrs2 C,T 0.5\nrs3 A,C 1\n")
                .table("results")
                .text("ALLELES"))
        .containsExactly("A,G", "C,T", "A,C");
  }

  @Test
  void cellsKeepTheirText() throws IOException {
    String csv = "a.b,`c`,p\n\"x,\"\"y\"\"\",5' end,0.5\n\"two\nlines\",=1+1,0.5\n+-?+,-3,0.5\n";
    tune("splitBytes", 5);
    assertThat(
            Files.readString(
                adjust(csv, "--format", "csv").succeeds().output().resolve("results.csv")))
        .isEqualTo(
            csv.replace(",p\n", ",p,p_adjusted,rejected\n").replace("0.5\n", "0.5,0.5,false\n"));
    assertThat(adjust(csv, "--excel-safe").text("results")).contains("\t'=1+1\t", "\n'+-?+\t-3\t");
  }

  @Test
  void damageIsNamedWithItsLine() throws IOException {
    String rows = "id\tp\n" + "a\t0.5\r\n".repeat(500);
    tune("splitBytes", 301);
    adjust(rows + "b\t0.5\t1\n" + "c\tx\n".repeat(200)).isRefused("line 502:", "3 fields");
    winnow("adjust", file("a.bgz", Packing.bgzip((rows + "b\n").getBytes(UTF_8), 100)))
        .isRefused("line 502:", "1 field");
    adjust(rows + "p\tid\n0.5\tb\n", "--where", "id = 'a'").isRefused("line 502:", "second header");
    adjust(rows + "\"b\t0.5\n").isRefused("line 502:", "--no-quotes");
    adjust("id\tp\n\"a\t0.1\nb\t0.2\nc\"\t0.3\n").isRefused("line 2:", "--no-quotes");
    assertThat(adjust("id\tp\n\"a\t0.1\nb\t0.2\nc\"\t0.3\n", "--no-quotes").count("tested"))
        .isEqualTo(3);
    adjust("id\tx\na\t1,234\n", "--p-column", "x", "--p-scale", "neglog10")
        .isRefused("--decimal comma");
    for (byte[] packed :
        List.of(
            Packing.gzip(rows.getBytes(UTF_8)),
            Packing.bgzip(rows.getBytes(UTF_8), 100),
            Packing.zstd(rows.getBytes(UTF_8)))) {
      winnow("adjust", file("cut", Arrays.copyOf(packed, packed.length - 6)))
          .isRefused("cut", "again");
    }
    byte[] blocks = Packing.bgzip(rows.getBytes(UTF_8), 70);
    winnow("adjust", file("cut", Arrays.copyOf(blocks, blocks.length - 28)))
        .isRefused("ends early");
  }

  @Test
  void limitsAreRefusedQuickly() throws IOException {
    winnow(
            "adjust",
            file("long.gz", Packing.gzip(("id\tp\n" + "x".repeat(40 << 20)).getBytes(UTF_8))))
        .isRefused("16 MiB");
    adjust("a\t".repeat(260_000) + "p\n").isRefused("250,000 columns");
    winnow("adjust", file("binary", new byte[] {1, 2, 0, 0, 0, 7})).isRefused("not text");
  }

  @Test
  void severalFilesAreOneTableInNaturalOrder() throws IOException {
    for (int chromosome : new int[] {10, 2, 1})
      file("gwas/chr" + chromosome + ".tsv", "chr\tp\n" + chromosome + "\t0.5\n");
    file("gwas/chr1.tsv.tbi", "index");
    file("gwas/_SUCCESS", "");
    assertThat(winnow("adjust", folder + "/gwas/chr*").table("results").counts("chr"))
        .containsExactly(1, 2, 10);
    assertThat(winnow("adjust", folder.resolve("gwas")).table("results").counts("chr"))
        .containsExactly(1, 2, 10);
    Stream<Path> expanded =
        Stream.of("chr1.tsv", "chr1.tsv.tbi", "chr10.tsv", "chr2.tsv")
            .map(folder.resolve("gwas")::resolve);
    assertThat(
            winnow(Stream.concat(Stream.of("adjust"), expanded).toArray())
                .table("results")
                .counts("chr"))
        .containsExactly(1, 2, 10);
    assertThat(winnow("adjust", file("chr6:25Mb.tsv", "p\n0.5\n")).count("tested")).isEqualTo(1);
    winnow("adjust", folder.resolve("gwas"), folder.resolve("gwas/chr2.tsv"))
        .isRefused("named twice");
    winnow("adjust", folder.resolve("gwas"), file("b [1].tsv", "p\tchr\n0.5\t3\n"))
        .isRefused("Column 1 is chr", "b [1].tsv");
  }
}
