package dev.winnow.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One matrix in every form gives one result. */
class MatricesTest extends CommandTest {
  private static final int NODES = 9;

  /** Symmetric, in quarters that a float holds, with ones on the diagonal. */
  private static double[][] scores(long seed) {
    Random random = new Random(seed);
    double[][] scores = new double[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
      scores[i][i] = 1;
      for (int j = 0; j < i; j++)
        scores[i][j] =
            scores[j][i] = Math.rint(4 * random.nextGaussian()) / 4 + (i == j + 1 ? 5 : 0);
    }
    return scores;
  }

  private interface Cell {
    String at(int row, int column);
  }

  /** A null cell is left out. */
  private static String text(String header, IntFunction<String> name, String between, Cell cell) {
    return rows(
        header,
        NODES,
        i ->
            name.apply(i)
                + IntStream.range(0, NODES)
                    .mapToObj(j -> cell.at(i, j))
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(between)));
  }

  private static double[] flat(double[][]... matrices) {
    return Stream.of(matrices).flatMap(Stream::of).flatMapToDouble(Arrays::stream).toArray();
  }

  private double[] values(Path file) {
    return winnow("network", file, "--all-pairs", "--blocks", 1, "--no-report")
        .table("edges")
        .numbers("value");
  }

  @Test
  void networkReadsEveryForm() throws IOException {
    tune("matrixRows", 4);
    double[][] x = scores(1);
    double[] upper =
        IntStream.range(0, NODES)
            .boxed()
            .flatMapToDouble(i -> Arrays.stream(x[i], i + 1, NODES))
            .toArray();
    String names = "a b c d e f g h i";
    IntFunction<String> named = i -> names.charAt(2 * i) + " ";
    Map<String, String> forms = new TreeMap<>();
    forms.put("bare", text("# a remark", i -> "", " ", (i, j) -> "" + x[i][j]));
    forms.put("counted", text("0,1,2,3,4,5,6,7,8", i -> "", ",", (i, j) -> "" + x[i][j]));
    forms.put("zeros above", text(names, named, " ", (i, j) -> j > i ? "0" : "" + x[i][j]));
    forms.put("blanks below", text("", i -> "", ",", (i, j) -> j < i ? "" : "" + x[i][j]));
    forms.put("lower", text("", i -> "", "\t", (i, j) -> j > i ? null : "" + x[i][j]));
    forms.put("lower, named", text("", named, " ", (i, j) -> j >= i ? null : "" + x[i][j]));
    forms.put("lower, header", text(names, i -> "", " ", (i, j) -> j >= i ? null : "" + x[i][j]));
    forms.put("upper, both", text(names, named, " ", (i, j) -> j < i ? null : "" + x[i][j]));
    forms.put(
        "rounded", text(names, named, " ", (i, j) -> "" + (j > i ? x[i][j] : x[i][j] - 2e-7)));
    forms.put("sparse", MatrixWriter.market(x, true, true));
    forms.put("dense", MatrixWriter.market(x, false, true));
    for (Map.Entry<String, String> form : forms.entrySet())
      assertThat(values(file(form.getKey(), form.getValue()))).as(form.getKey()).isEqualTo(upper);
    assertThat(values(file("x.npy", MatrixWriter.npy(">f4", false, "9, 9", flat(x)))))
        .isEqualTo(upper);
    on(text("", i -> "", " ", (i, j) -> j >= i ? null : "" + x[i][j]), "network")
        .isRefused("diagonal");
  }

  @Test
  void rowsAndColumnsKeepTheirPlaces() throws IOException {
    tune("matrixRows", 2);
    double[][] x = {{7, 200}, {0, 31}, {5, 0}, {130, 9}, {2, 77}};
    List<byte[]> files = new ArrayList<>();
    for (String type : List.of("<f8", ">i8", "<i2", "|u1"))
      files.add(MatrixWriter.npy(type, false, "5, 2", flat(x)));
    files.add(MatrixWriter.npy("<f4", true, "5, 2", flat(Vectors.transpose(x))));
    files.add(MatrixWriter.market(x, false, false).getBytes(UTF_8));
    files.add(Packing.gzip(MatrixWriter.market(x, true, false).getBytes(UTF_8)));
    for (byte[] bytes : files) {
      Reference results =
          winnow(
                  "discrete",
                  file("x", bytes),
                  "--test",
                  "binomial",
                  "--counts",
                  "1,2",
                  "--no-report")
              .table("results");
      assertThat(new double[][] {results.numbers("column_1"), results.numbers("column_2")})
          .isDeepEqualTo(Vectors.transpose(x));
    }
    assertThat(
            winnow("adjust", file("p.npy", MatrixWriter.npy("<f8", false, "2,", 0.01, 0.5)))
                .count("rejected"))
        .isEqualTo(1);
  }

  private double[] counts(Path input) {
    return winnow(
            "consensus", input, "--threshold", 1, "--format", "tsv", "--all-pairs", "--no-report")
        .table("edges")
        .numbers("count");
  }

  @Test
  void consensusCountsMatricesAsItDoesLists() throws IOException {
    tune("blockRows", 4);
    double[][][] all = {scores(1), scores(2), scores(3), scores(4)};
    double[] expected =
        IntStream.range(0, NODES * NODES)
            .filter(k -> k / NODES < k % NODES)
            .mapToDouble(
                k ->
                    (double)
                        Stream.of(all).filter(x -> Math.abs(x[k / NODES][k % NODES]) > 1).count())
            .toArray();
    String header = "node,n0,n1,n2,n3,n4,n5,n6,n7,n8";
    StringBuilder stacked = new StringBuilder("subject," + header);
    for (int s = 0; s < all.length; s++) {
      double[][] x = all[s];
      int turn = s;
      file(
          "named/" + s,
          text(
              header,
              i -> "n" + (i + turn) % NODES + ",",
              ",",
              (i, j) -> "" + x[(i + turn) % NODES][j]));
      file("bare/" + s, text("", i -> "", " ", (i, j) -> j > i ? "NaN" : "" + x[i][j]));
      file("market/" + s, MatrixWriter.market(x, true, true));
      stacked.append(text("", i -> "s" + turn + ",n" + i + ",", ",", (i, j) -> "" + x[i][j]));
    }
    for (Path input :
        List.of(
            folder.resolve("named"),
            folder.resolve("bare"),
            folder.resolve("market"),
            parquet(stacked.toString()),
            file("all.npy", MatrixWriter.npy("<f8", false, "4, 9, 9", flat(all)))))
      assertThat(counts(input)).as(input.toString()).isEqualTo(expected);
    file("bare/1", text("", i -> "", " ", (i, j) -> i + j == 3 ? "NaN" : "0.5"));
    winnow("consensus", folder.resolve("bare")).isRefused("bare/1", "missing");
    file("named/2", header + "\nn0,1,2,3,4,5,6,7,8,9\n");
    winnow("consensus", folder.resolve("named")).isRefused("named/2", "no square matrix");
  }

  @Test
  void numbersThatCouldBeNamesAreAskedAbout() throws IOException {
    on("7157,672,1956\n0.1,0.2,0.3\n0.5,0.1,0.7\n", "ggm")
        .isRefused("no header", "--skip 0", "--no-header");
    on("1.5,2.5,3.5,4.5,5.5,6.5\n0.1,0.2,0.3,0.1,0.5,0.2\n", "cluster").isRefused("no header");
  }

  @Test
  void idsAreNoVariablesWhereverTheyStand() throws IOException {
    Random random = new Random(4);
    String text =
        rows(
            "FID,IID,a,b,ID2,__index_level_0__",
            30,
            s ->
                7 * s
                    + ","
                    + (s * s)
                    + ","
                    + random.nextDouble()
                    + ","
                    + random.nextDouble()
                    + ","
                    + random.nextInt(900)
                    + ","
                    + s);
    assertThat(on(text, "ggm", "--test", "bh").table("nodes").text("node"))
        .containsExactlyInAnyOrder("a", "b", "ID2");
  }

  @Test
  void aTriangleWithoutItsDiagonalAndThreeNodesAreNotMisread() throws IOException {
    double[][] x = scores(1);
    assertThat(
            on(text("", i -> "", " ", (i, j) -> j > i ? "0" : "" + (x[i][j] + i / 16.0)), "network")
                .warnings())
        .contains("diagonal varies");
    String three = "1 0.5 2.5\n0.5 1 -0.25\n2.5 -0.25 1\n";
    assertThat(values(file("three", three))).containsExactly(0.5, 2.5, -0.25);
    for (int s = 0; s < 3; s++) file("threes/" + s, three);
    assertThat(counts(folder.resolve("threes"))).containsExactly(0, 3, 0);
  }

  @Test
  void pandasKeepsItsIndexLast() throws IOException {
    double[][] x = scores(1);
    String text =
        rows(
            "a,b,c,d,e,f,g,h,i,__index_level_0__",
            NODES,
            i ->
                Arrays.stream(x[i]).mapToObj(cell -> cell + ",").collect(Collectors.joining())
                    + (char) ('a' + i));
    assertThat(winnow("network", parquet(text), "--blocks", 1).count("pairs")).isEqualTo(36);
  }

  @Test
  void aFooterOfMeansIsNamed() throws IOException {
    Random random = new Random(5);
    String text =
        rows(
            "sample,a,b,c",
            32,
            s ->
                (s < 30 ? "s" + s : s == 30 ? "Mean" : "SD")
                    + ","
                    + random.nextDouble()
                    + ","
                    + random.nextDouble()
                    + ","
                    + random.nextDouble());
    assertThat(on(text, "ggm", "--test", "bh").warnings()).contains("Mean, SD");
    assertThat(on(text, "cluster", "--clusters", 1).warnings()).contains("Mean, SD");
  }

  @Test
  void absentPValuesOfASparseMatrixAreNamed() throws IOException {
    double[][] p =
        Stream.of(scores(1))
            .map(row -> Arrays.stream(row).map(x -> x > 0 ? 1 / (1 + x) : 0).toArray())
            .toArray(double[][]::new);
    assertThat(on(MatrixWriter.market(p, true, true), "network", "--value-scale", "p").warnings())
        .contains("exactly 0", "sparse");
  }

  @Test
  void swappedAxesShowInTheValuesAlone() throws IOException {
    Random random = new Random(3);
    String text =
        rows(
            "k,a,b,c,d,e",
            80,
            gene ->
                "x"
                    + gene
                    + random
                        .doubles(5)
                        .mapToObj(u -> "," + (gene % 13 + u))
                        .collect(Collectors.joining()));
    assertThat(on(text, "ggm", "--test", "bh").warnings()).contains("likeness", "pass --transpose");
    assertThat(on(text.replaceFirst("k", "sample"), "ggm", "--test", "bh").warnings())
        .doesNotContain("--transpose");
  }

  @ParameterizedTest
  @CsvSource({
    "7b2261223a317d0a, JSON",
    "894844460d0a1a0a, .h5ad",
    "580a00000003, readRDS",
    "3c73746174615f6474613e, read_stata",
    "72020100, .dta",
    "800495, pickle",
    "3c68746d6c3e, HTML"
  })
  void aFormatThatIsNotReadIsNamed(String start, String word) throws IOException {
    byte[] bytes = HexFormat.of().parseHex(start);
    winnow("ggm", file("plain", bytes)).isRefused(word, "Export");
    winnow("adjust", file("packed", Packing.gzip(bytes))).isRefused(word, "Export");
  }
}
