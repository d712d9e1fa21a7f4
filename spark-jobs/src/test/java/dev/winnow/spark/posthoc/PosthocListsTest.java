package dev.winnow.spark.posthoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.PosthocBounds;
import dev.winnow.core.posthoc.RegionBound;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Overlapping regions, the list within a share of false findings, and gene sets. */
class PosthocListsTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  /** The larger case ends its list in the envelope's tail. */
  @ParameterizedTest
  @CsvSource({"3000, DKW, true", "3000, HOLM, true", "3000, ARI, false", "160000, HYBRID, false"})
  void overlappingRegionsEqualCore(int tests, PosthocBound bound, boolean finely)
      throws IOException {
    divide(finely);
    Random random = new Random(1);
    double[] p =
        IntStream.range(0, tests)
            .mapToDouble(
                i ->
                    i % 97 == 0
                        ? Double.NaN
                        : Math.pow(random.nextDouble(), i % (tests / 2) < tests * 0.4 ? 400 : 1))
            .toArray();
    int half = tests / 2;
    int[] from = IntStream.range(0, 16).map(r -> r / 8 * half + r % 8 * (half / 10)).toArray();
    int[] to = Arrays.stream(from).map(start -> start + half / 4).toArray();
    Path bed =
        file(
            "windows.bed",
            rows(
                "# windows",
                16,
                r -> "chr" + (1 + r / 8) + "\t" + from[r] % half + "\t" + to[r] % half));
    Path input =
        file(
            "tests.csv",
            rows(
                "chr,pos,p",
                tests,
                i ->
                    (1 + i / half)
                        + ","
                        + (1 + i % half)
                        + ","
                        + (Double.isNaN(p[i]) ? "" : p[i])));
    Ran ran =
        winnow(
            "posthoc",
            input,
            "--bound",
            bound,
            "--regions",
            bed,
            "--overlapping",
            "--max-fdp",
            0.4,
            "--select-by",
            "chr",
            "--no-report");
    PosthocBounds core =
        Posthoc.withDefaults().bound(bound).regions(Regions.overlapping(from, to)).calibrate(p);
    assertThat(ran.table("regions").counts("max_false"))
        .isEqualTo(core.regions().stream().mapToLong(RegionBound::maxFalse).toArray());
    assertThat(ran.table("selections").counts("max_false"))
        .containsExactly(
            core.all().maxFalse(),
            core.of(IntStream.range(0, half).toArray()).maxFalse(),
            core.of(IntStream.range(half, tests).toArray()).maxFalse());
    int[] envelope = core.envelope();
    Reference points = ran.table("envelope");
    assertThat(points.counts("max_false"))
        .isEqualTo(Arrays.stream(points.counts("k")).map(k -> envelope[(int) k - 1]).toArray());
    assertThat(ran.count("within_fdp")).isGreaterThan(tests * 5 / 8).isEqualTo(core.withinFdp(0.4));
    List<String> flags = ran.table("results").text("within_fdp");
    assertThat(IntStream.range(0, tests).filter(i -> flags.get(i).equals("true")).toArray())
        .isEqualTo(Arrays.stream(KeySort.order(p)).limit(core.withinFdp(0.4)).sorted().toArray());
    if (tests < 10_000)
      winnow("posthoc", input, "--bound", bound, "--regions", bed).isRefused("--overlapping");
  }

  @Test
  void aListMayEndWithinATieOrBeEmpty() throws IOException {
    String text = "id,p\na,0.9\nb,1e-9\nc,NA\nd,0.9\ne,0.9\n";
    assertThat(on(text, "posthoc", "--max-fdp", 0.5).table("results").text("within_fdp"))
        .containsExactly("true", "true", "", "false", "false");
    assertThat(on("id,p\na,0.9\n", "posthoc", "--max-fdp", 0).count("within_fdp")).isZero();
    on(text, "posthoc", "--max-fdp", 10).isRefused("such as 0.1");
  }

  @Test
  void geneSetsAreSelections() throws IOException {
    String text = "gene,p\nA,1e-9\nB,0.9\nC,1e-8\nD,NA\n";
    Path sets = file("sets.gmt", "one\t-\tA\tB\tD\r\n\ntwo\t-\tA\tC\t\nnone\t-\tZ\n");
    Ran ran = on(text, "posthoc", "--sets", sets);
    assertThat(ran.text("selections").lines().skip(2))
        .containsExactly("one\t2\t1\t1\t0.5", "two\t2\t0\t2\t0.0", "none\t0\t0\t0\t0.0");
    assertThat(on("gene,p\nA,0.9\n", "posthoc", "--sets", sets).warnings())
        .contains("1 of the 5 genes");
    on("gene,p\nENSG1,0.9\n", "posthoc", "--sets", sets)
        .isRefused("0 of the 5 genes", "--id-column");
    on(text, "posthoc", "--sets", file("spaces.gmt", "one - A B\n")).isRefused("line 1", "tabs");
  }
}
