package dev.winnow.spark.permute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.Reference;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.permute.BoundTemplate;
import dev.winnow.core.permute.Permute;
import dev.winnow.core.permute.PermuteStatistic;
import dev.winnow.core.permute.PermutedTests;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

class PermuteJobTest extends CommandTest {
  private static final Path FILE = Reference.path("permutation/two_groups.csv");
  private final Reference data = Reference.read(FILE, ",");
  private final List<String> features = data.names().subList(2, data.names().size());
  private final double[][] samples =
      Vectors.transpose(features.stream().map(data::numbers).toArray(double[][]::new));

  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  /** Genes in rows, as featureCounts has them. */
  private Path matrix() throws IOException {
    return file(
        "matrix.csv",
        rows(
            "Geneid,Chr,Length,symbol," + String.join(",", data.text("sample")),
            features.size(),
            f ->
                features.get(f)
                    + ","
                    + f % 3
                    + ",900,g"
                    + f
                    + ","
                    + Stream.of(samples)
                        .map(row -> String.valueOf(row[f]))
                        .collect(Collectors.joining(","))));
  }

  /** The samples in reverse, with labels for their groups. */
  private Path sheet() throws IOException {
    int last = data.size() - 1;
    return file(
        "sheet.csv",
        rows(
            "condition,name,batch",
            data.size(),
            s ->
                (data.numbers("design")[last - s] == 1 ? "treated" : "control")
                    + ","
                    + data.text("sample").get(last - s)
                    + ",b"
                    + (last - s) % 2));
  }

  private static void assertEqualsCore(Ran ran, PermutedTests core) throws IOException {
    Reference results = ran.table("results");
    assertThat(results.numbers("p_value")).isEqualTo(core.pValues());
    assertThat(results.numbers("p_adjusted")).isEqualTo(core.adjustedPValues());
    assertThat(ran.summary().get("lambda").asDouble()).isEqualTo(core.lambda());
    assertThat(ran.summary().get("simes_failures").asDouble()).isEqualTo(core.simesFailures());
    assertThat(ran.table("envelope").counts("max_false"))
        .isEqualTo(Arrays.stream(core.envelope()).asLongStream().toArray());
    assertThat(ran.count("min_true")).isPositive().isEqualTo(core.all().minTrue());
    Reference rejected = results.where("rejected", true);
    assertThat(ran.count("rejected")).isPositive().isEqualTo(rejected.size());
    assertThat(ran.summary().get("fwer_threshold").asDouble())
        .isEqualTo(Arrays.stream(rejected.numbers("p_value")).max().orElseThrow());
    assertThat(ran.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "false, false, WELCH, LINEAR",
    "false, true, WILCOXON, BETA",
    "true, false, STUDENT, BETA",
    "true, true, WELCH, LINEAR"
  })
  void oneSeedGivesCoresResultOnEachRoute(
      boolean transposed, boolean divided, PermuteStatistic statistic, BoundTemplate template)
      throws IOException {
    divide(divided);
    if (divided) {
      tune("blockRows", 70);
      tune("broadcastCells", 1);
    }
    Permute core =
        Permute.withDefaults().statistic(statistic).template(template).seed(7).permutations(300);
    List<Object> args =
        new ArrayList<>(
            List.of(
                "permute",
                "--statistic",
                statistic,
                "--template",
                template,
                "--seed",
                7,
                "--permutations",
                300,
                "--max-fdp",
                0.2,
                "--select",
                "up=effect > 1 AND p_value < 0.01"));
    args.addAll(
        transposed
            ? List.of(
                matrix(),
                "--transpose",
                "--design-file",
                sheet(),
                "--strata",
                "batch",
                "--select-by",
                "Chr")
            : List.of(FILE, "--design-column", "design"));
    Ran ran = winnow(args.toArray());
    PermutedTests expected =
        (transposed ? core.strata(IntStream.range(0, data.size()).map(s -> s % 2).toArray()) : core)
            .run(samples, data.numbers("design"));
    assertEqualsCore(ran, expected);
    Reference results = ran.table("results");
    assertThat(results.names())
        .startsWith("feature", "statistic", "p_value", "p_adjusted", "rejected", "effect");
    assertThat(results.text("feature")).isEqualTo(features);
    assertThat(results.numbers("statistic")).isEqualTo(expected.statistics());
    assertThat(results.numbers("effect")[0])
        .isCloseTo(
            Arrays.stream(data.where("design", 1).numbers("f001")).average().orElseThrow()
                - Arrays.stream(data.where("design", 0).numbers("f001")).average().orElseThrow(),
            within(1e-12));
    assertThat(ran.count("within_fdp"))
        .isEqualTo(expected.withinFdp(0.2))
        .isEqualTo(results.where("within_fdp", true).size());
    double[] effects = results.numbers("effect");
    SelectionBound up =
        expected.of(
            IntStream.range(0, effects.length)
                .filter(f -> effects[f] > 1 && expected.pValues()[f] < 0.01)
                .toArray());
    assertThat(ran.table("selections").counts("min_true"))
        .hasSize(transposed ? 5 : 2)
        .startsWith(expected.all().minTrue(), up.minTrue());
    assertThat(ran.output().resolve("report.html"))
        .content()
        .contains("Volcano plot", "up: at least " + up.minTrue() + " of these " + up.size());
  }

  @ParameterizedTest
  @CsvSource({
    "two_groups, c002, welch",
    "continuous, c058, pearson",
    "one_sample, c038, one-sample"
  })
  void aFileOfShufflesGivesThePeersCalibration(String name, String number, String statistic)
      throws IOException {
    Ran ran =
        winnow(
            "permute",
            Reference.path("permutation/" + name + ".csv"),
            "--design-column",
            "design",
            "--statistic",
            statistic,
            "--permutation-file",
            Reference.path("permutation/" + name + "_permutations.csv"));
    Reference expected = Reference.read("permutation/cases.csv").where("case", number);
    assertThat(ran.summary().get("lambda").asDouble())
        .isCloseTo(expected.number("lambda"), within(1e-10));
    assertThat(ran.count("min_true")).isEqualTo((long) expected.number("min_true"));
    assertThat(ran.output().resolve("report.html"))
        .content()
        .contains("The smallest p-values: at least");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"false, 150", "true, 3"})
  void nullColumnsGiveCoresResult(boolean finely, int size) throws IOException {
    divide(finely);
    if (finely) tune("blockRows", 20);
    Path file = Reference.path("permutation/given.csv");
    Reference given = Reference.read(file, ",");
    double[] p = given.numbers("p").clone();
    p[1] = Double.NaN;
    Ran ran =
        winnow(
            "permute",
            finely ? parquet(Files.readString(file)) : file,
            "--null-columns",
            "null_*",
            "--k-max",
            size,
            "--where",
            "feature != 'f002'",
            "--format",
            "tsv",
            "--select",
            "hits=p_adjusted < 0.5 AND p < 0.1");
    assertEqualsCore(
        ran,
        Permute.withDefaults()
            .kMax(size)
            .runOnNulls(
                p, given.names().stream().skip(2).map(given::numbers).toArray(double[][]::new)));
    assertThat(ran.table("results").names())
        .containsExactly("feature", "p", "p_value", "p_adjusted", "rejected");
  }

  @Test
  void geneSetsAreMatchedOnTheColumnThatHasTheirNames() throws IOException {
    Path sets = file("sets.gmt", "first\turl\tg0\tg1\tg2\tg2\tabsent\nall\t\tg399\tg0\n");
    Ran ran =
        winnow(
            "permute",
            matrix(),
            "--transpose",
            "--design-file",
            sheet(),
            "--design-column",
            "condition",
            "--sets",
            sets,
            "--no-report");
    PermutedTests core = Permute.withDefaults().run(samples, data.numbers("design"));
    assertThat(ran.table("selections").text("selection"))
        .containsExactly("all", "first", "set=all");
    assertThat(ran.table("selections").counts("size")).containsExactly(400, 3, 2);
    assertThat(ran.table("selections").counts("max_false"))
        .endsWith(core.of(0, 1, 2).maxFalse(), core.of(0, 399).maxFalse());
    assertThat(ran.summary().at("/options/id_column").asText()).isEqualTo("symbol");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"sample,group", "\"\",group", "group", "#IID,group", "# A note\nsample,group"})
  void aSheetOfLabelsAloneKeepsItsHeader(String header) throws IOException {
    Ran ran =
        winnow(
            "permute",
            file("genes.csv", "gene,a,b,c,d\ng1,1,5,2,7\ng2,3,2,1,2.5\n"),
            "--transpose",
            "--alpha",
            0.5,
            "--no-report",
            "--design-file",
            file("labels.csv", header + "\na,P\nb,T\nc,P\nd,T\n"));
    assertThat(ran.table("results").numbers("effect")[0]).isEqualTo(4.5);
  }

  @Test
  void numbersThatNameRowsAreNeitherDataNorTakenForOtherNames() throws IOException {
    Path genes =
        file("genes.csv", ",entrez,Length,1,2,3,4\n1,71,900,1,5,2,7\n2,72,800,3,2,1,2.5\n");
    String sheet = ",sample,group\n1,3,control\n2,1,control\n3,2,Treated\n4,4,Treated\n";
    Object[] common = {"permute", genes, "--transpose", "--skip", 0, "--alpha", 0.5, "--no-report"};
    Ran ran = winnow(ArrayUtils.addAll(common, "--design-file", file("numbered.csv", sheet)));
    assertThat(ran.table("results").text("feature")).containsExactly("71", "72");
    assertThat(ran.table("results").numbers("effect")[0]).isEqualTo(4.5);
    assertThat(
            winnow(ArrayUtils.addAll(common, "--statistic", "one-sample"))
                .table("results")
                .numbers("effect")[0])
        .isEqualTo(3.75);
    winnow(ArrayUtils.addAll(common, "--design-file", file("two.csv", "number" + sheet)))
        .isRefused("number, sample each hold");
  }

  @Test
  void nullColumnsOnAnotherScaleAreRefused() throws IOException {
    String header =
        "id,own,"
            + IntStream.range(0, 20).mapToObj(b -> "null" + b).collect(Collectors.joining(","));
    on(
            rows(header, 10, i -> "t" + i + ",3" + ",0.5".repeat(20)),
            "permute",
            "--null-columns",
            "null*",
            "--p-column",
            "own",
            "--p-scale",
            "neglog10")
        .isRefused("seem to hold plain p-values");
    on(
            rows(header, 10, i -> "t" + i + ",0.3" + ",1.5".repeat(20)),
            "permute",
            "--null-columns",
            "null*",
            "--p-column",
            "own")
        .isRefused("line 2", "null0 is 1.5", "the scale of the data's own");
  }

  @Test
  void refusesWithTheRemedy() throws IOException {
    String small =
        rows(
            "sample,group,a,b",
            8,
            s -> "s" + s + "," + (s < 4 ? "x" : "y") + "," + s * s + "," + s % 3);
    on(small, "permute").isRefused("--design-column", "group");
    on(small, "permute", "--design-column", "group", "--alpha", 0.01)
        .isRefused("at least 99 shuffles", "there are 69", "more samples");
    on(small, "permute", "--design-column", "group", "--permutations", 10)
        .isRefused("--permutations");
    on(small, "permute", "--design-column", "group", "--strata", "sample")
        .isRefused("the same within each stratum");
    on(small.replace(",y,", ",x,"), "permute", "--design-column", "group")
        .isRefused("only one group");
    on(small.replace("s7,y", "s7,z"), "permute", "--design-column", "group")
        .isRefused("3 groups: x, y, z");
    on(small.replace("s7,y", "s7,NA"), "permute", "--design-column", "group")
        .isRefused("group is missing for the sample s7");
    on(small.replace(",49,", ",,"), "permute", "--design-column", "group")
        .isRefused("line 9", "a is missing for s7", "Impute");
    String sheet = Files.readString(sheet());
    winnow(
            "permute",
            matrix(),
            "--transpose",
            "--design-column",
            "condition",
            "--design-file",
            file("other.csv", sheet.replace("s03", "S3")))
        .isRefused("the matrix lacks: S3");
    winnow(
            "permute",
            matrix(),
            "--transpose",
            "--design-column",
            "condition",
            "--design-file",
            file("short.csv", sheet.replaceFirst(".*s03.*\n", "")))
        .isRefused("short.csv lacks: s03", "--name-columns");
    String tests =
        rows(
            "id,p,"
                + IntStream.range(0, 20).mapToObj(b -> "p" + b).collect(Collectors.joining(",")),
            3,
            i -> "t" + i + ",0.9" + ",0.5".repeat(19) + (i == 2 ? "," : ",0.5"));
    on(tests, "permute", "--null-columns", "p?*").isRefused("line 4", "p19 is missing");
    on(tests, "permute", "--null-columns", "p1*").isRefused("more null columns");
    on(tests, "permute", "--null-columns", "p*", "--p-column", "p").isRefused("also matches");
  }
}
