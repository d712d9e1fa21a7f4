package dev.winnow.spark.posthoc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.Winnow;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.Reference;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.posthoc.PosthocBound;
import dev.winnow.core.posthoc.PosthocBounds;
import dev.winnow.core.posthoc.RegionBound;
import dev.winnow.core.posthoc.RegionFamily;
import dev.winnow.core.posthoc.Regions;
import dev.winnow.core.posthoc.SelectionBound;
import dev.winnow.spark.internal.cli.CommandTest;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PosthocJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  /** Rounded, so that many are tied; with signal in front, and some missing. */
  private static double[] pValues(int count) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .mapToDouble(
            i ->
                i % 97 == 5
                    ? Double.NaN
                    : new BigDecimal(
                            Math.pow(random.nextDouble(), i < 200 ? 400 : i < count / 5 ? 9 : 1))
                        .round(new java.math.MathContext(2))
                        .doubleValue())
        .toArray();
  }

  private Dataset<Row> genome(double[] p, int[] order, int partitions) {
    return table(
        "id INT, chr STRING, gene STRING, pos LONG, p DOUBLE",
        Arrays.stream(order)
            .mapToObj(i -> RowFactory.create(i, chromosome(i), gene(i), i % 250 + 1L, orNull(p[i])))
            .toList(),
        partitions);
  }

  private static String chromosome(int i) {
    return "chr" + (i / 250 + 1);
  }

  private static String gene(int i) {
    return i % 50 < 40 ? "g" + i / 50 : "";
  }

  private static int[] where(int count, IntPredicate test) {
    return IntStream.range(0, count).filter(test).toArray();
  }

  private static SelectionBound bound(Row row) {
    return new SelectionBound(row.getLong(1), row.getLong(2));
  }

  private static void checkAgainst(PosthocBounds core, PosthocResult result) {
    assertThat(result.summary().all()).isEqualTo(core.all());
    assertThat(
            new HashSet<>(
                result.regions().collectAsList().stream()
                    .map(
                        r ->
                            new RegionBound(
                                r.getString(0), (int) r.getLong(1), r.getLong(2), r.getLong(3)))
                    .toList()))
        .isEqualTo(new HashSet<>(core.regions()));
    int[] envelope = core.envelope();
    List<Row> rows = result.envelope().collectAsList();
    assertThat(rows.get(Math.min(100_000, envelope.length) - 1).getLong(0))
        .isEqualTo(Math.min(100_000, envelope.length));
    assertThat(numbers(rows, "max_false"))
        .isEqualTo(rows.stream().mapToDouble(row -> envelope[(int) row.getLong(0) - 1]).toArray());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(PosthocBound.class)
  void everyBoundEqualsCoreWhereRegionsOutgrowATask(PosthocBound bound) {
    tune("shardSize", 220);
    tune("blockRows", 300);
    double[] p = pValues(1500);
    boolean holm = bound == PosthocBound.HOLM;
    PosthocBounds core =
        Posthoc.withDefaults()
            .bound(bound)
            .refine(holm)
            .regions(
                Regions.nested(
                    IntStream.range(0, p.length)
                        .mapToObj(i -> chromosome(i))
                        .toArray(String[]::new),
                    IntStream.range(0, p.length).mapToObj(i -> gene(i)).toArray(String[]::new)))
            .calibrate(p);
    try (PosthocResult result =
        Winnow.posthoc()
            .bound(bound)
            .refine(holm)
            .regionBy("chr", "gene")
            .select("id=odd", "id % 2 = 1")
            .selectBy("chr")
            .run(genome(p, where(p.length, i -> true), 3))) {
      checkAgainst(core, result);
      List<Row> selections = result.selections().collectAsList();
      assertThat(selections).hasSize(8);
      assertThat(bound(selections.get(1))).isEqualTo(core.of(where(p.length, i -> i % 2 == 1)));
      for (Row row : selections.subList(2, 8))
        assertThat(bound(row))
            .isEqualTo(core.of(where(p.length, i -> chromosome(i).equals(row.getString(0)))));
      if (holm)
        assertThat(
                result.table().where("rejected").collectAsList().stream()
                    .mapToInt(row -> row.getInt(0))
                    .toArray())
            .isNotEmpty()
            .isEqualTo(where(p.length, core::isRejected));
    }
  }

  @ParameterizedTest
  @CsvSource({"DKW,TREE", "HYBRID,PARTITION"})
  void theThinnedEnvelopeEqualsCore(PosthocBound bound, RegionFamily family) {
    tune("shardSize", 30_000);
    double[] p = pValues(130_000);
    try (PosthocResult result =
        Winnow.posthoc()
            .bound(bound)
            .leafSize(700)
            .family(family)
            .run(
                table(
                    "p DOUBLE",
                    Arrays.stream(p).mapToObj(value -> RowFactory.create(orNull(value))).toList(),
                    5))) {
      checkAgainst(
          Posthoc.withDefaults().bound(bound).regions(Regions.leaves(700, family)).calibrate(p),
          result);
    }
  }

  @Test
  void orderedLeavesAndLaterQueriesEqualCore() {
    tune("shardSize", 700);
    double[] p = pValues(3000);
    int[] shuffled = IntArrays.shuffle(where(p.length, i -> true), new Random(1));
    PosthocBounds core =
        Posthoc.withDefaults()
            .bound(PosthocBound.DKW)
            .regions(Regions.leaves(64, RegionFamily.TREE))
            .calibrate(p);
    PosthocResult result =
        Winnow.posthoc()
            .bound(PosthocBound.DKW)
            .leafSize(64)
            .orderBy("chr", "pos")
            .run(genome(p, shuffled, 4));
    int cached = jsc().getPersistentRDDs().size();
    assertThat(numbers(result.regions().collectAsList(), "max_false"))
        .isEqualTo(core.regions().stream().mapToDouble(RegionBound::maxFalse).toArray());
    assertThat(result.bound("id < 300 AND p < 0.01"))
        .isEqualTo(core.of(where(300, i -> p[i] < 0.01)));
    assertThat(bound(result.selectBy("gene").where("selection = 'g3'").first()))
        .isEqualTo(core.of(where(p.length, i -> gene(i).equals("g3"))));
    assertThatThrownBy(() -> result.bound("nothing > 1")).isInstanceOf(InvalidInputException.class);
    assertThat(jsc().getPersistentRDDs()).hasSize(cached);
    result.close();
    assertThat(jsc().getPersistentRDDs()).isEmpty();
    assertThatThrownBy(() -> result.bound("id < 3")).hasMessageContaining("closed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void bedNamesSurviveTheirEncoding(String encoding) throws IOException {
    Path loci = file("named.bed", "chr1\t0\t200\tgène\r\n".getBytes(encoding));
    assertThat(
            on("CHR BP P\n1 100 1e-9\n1 300 0.7\n", "posthoc", "--select-bed", loci)
                .text("selections"))
        .contains("gène\t1\t0\t1");
  }

  @Test
  void bedIsZeroBasedAndHalfOpen() throws IOException {
    String tests =
        "CHR BP P\n1 100 1e-9\n1 101 1e-9\n1 200 0.7\n1 201 1e-9\nX 150 0.95\n1 NA 0.3\n";
    Path loci =
        file(
            "loci.bed",
"""
track name=x
chrX\t0\t1e+03
chr1\t100\t200\tinner
chr1\t99\t201\touter
chr2\t5\t9\tnone
""");
    Ran ran = on(tests, "posthoc", "--bound", "holm", "--regions", loci, "--select-bed", loci);
    assertThat(ran.text("selections").lines().skip(1))
        .containsExactly(
            "all\t6\t3\t3\t0.5",
            "chrX:0-1000\t1\t1\t0\t1.0",
            "inner\t2\t1\t1\t0.5",
            "outer\t4\t1\t3\t0.25",
            "none\t0\t0\t0\t0.0");
    assertThat(ran.text("regions").lines().skip(1))
        .containsExactly(
            "outer\t1\t4\t1", "inner\t2\t2\t1", "none\t1\t0\t0", "chrX:0-1000\t1\t1\t1");
    assertThat(ran.count("regions")).isEqualTo(3);
    assertThat(ran.err())
        .contains("no rows on some chromosomes", "without a chromosome or position");
    on(tests, "posthoc", "--regions", file("bad.bed", "1 0 150 a\n1 10 20 b\n1 100 300 c\n"))
        .isRefused("a (", "line 1", "c (", "line 3", "overlap");
    on(tests, "posthoc", "--select-bed", file("other.bed", "7 0 150\n")).isRefused("No chromosome");
    on(tests, "posthoc", "--select-bed", file("empty.bed", "1 100 100\n"))
        .isRefused("line 1", "99 to 100");
  }

  @Test
  void regionsThatFollowThePValuesAreRefused() throws IOException {
    String sorted =
        IntStream.range(1, 40)
            .mapToObj(i -> i / 40.0 + "\n")
            .collect(Collectors.joining("", "p\n", ""));
    on(sorted, "posthoc", "--bound", "dkw", "--leaf-size", 10)
        .isRefused("sorted by p-value", "--order-by");
    on(sorted, "posthoc", "--bound", "dkw", "--leaf-size", 10, "--order-by", "p")
        .isRefused("names the p-values");
    String byScore =
        new Random(1)
            .doubles(2000)
            .sorted()
            .mapToObj(u -> "1 " + 2 * Math.min(u, 1 - u) + "\n")
            .collect(Collectors.joining("", "chr p\n", ""));
    tune("blockRows", 150);
    on(byScore, "posthoc", "--bound", "dkw", "--leaf-size", 100).isRefused("by the test statistic");
    assertThat(
            on(byScore, "posthoc", "--bound", "dkw", "--leaf-size", 100, "--order-by", "chr")
                .count("min_true"))
        .isZero();
    on(sorted, "posthoc", "--select", "p<=0.1").isRefused("lacks a name");
  }

  @Test
  void aRealGwasGetsABoundForEachChromosome() throws IOException {
    Ran ran =
        winnow(
            "posthoc",
            Reference.publicData("bolt_22_autosomes.stats.gz"),
            "--select-by",
            "CHR",
            "--select-bed",
            file("six.bed", "chr6\t0\t999000000\tsix\n"));
    Reference selections = ran.table("selections");
    assertThat(selections.size()).isEqualTo(24);
    assertThat(selections.where("selection", "six").number("min_true"))
        .isEqualTo(selections.where("selection", 6).number("min_true"));
    assertThat(ran.count("min_true")).isBetween(1L, 6883L);
  }
}
