package dev.winnow.spark.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.Reference;
import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.cluster.ClusterFit;
import dev.winnow.core.cluster.ClusterProcedure;
import dev.winnow.core.cluster.CovarianceForm;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterJobTest extends CommandTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 60_000})
  void equalsCoreWithReplicatesAsTasksAndWithEmOnExecutors(int size) {
    tune("shardSize", size / 3);
    tune("blockRows", size / 7);
    Random random = new Random(1);
    double[][] rows =
        IntStream.range(0, size)
            .mapToObj(
                i ->
                    new double[] {
                      random.nextGaussian() + 3 * (i % 3 == 0 ? 1 : 0),
                      i % 50 == 7 ? Double.NaN : random.nextGaussian()
                    })
            .toArray(double[][]::new);
    ClusterFit core =
        Cluster.withDefaults().clusters(2, 2).covariance(CovarianceForm.TIED).restarts(2).fit(rows);
    try (ClusterResult result =
        Winnow.cluster()
            .clusters(2)
            .covariance(CovarianceForm.TIED)
            .restarts(2)
            .run(
                table(
                    "id INT, a DOUBLE, b DOUBLE, note STRING",
                    IntStream.range(0, size)
                        .mapToObj(i -> RowFactory.create(i, rows[i][0], orNull(rows[i][1]), "n"))
                        .toList(),
                    3))) {
      List<Row> labelled = result.table().collectAsList();
      assertThat(result.summary().procedure())
          .isEqualTo(core.procedure())
          .isEqualTo(size == 400 ? ClusterProcedure.PARAMETRIC : ClusterProcedure.PLUGIN);
      assertThat(result.summary().selected()).isEqualTo(core.selected()).isPositive();
      assertThat(IntStream.range(0, size))
          .allMatch(
              i ->
                  core.clusterOf(i) < 0
                      ? labelled.get(i).isNullAt(4) && labelled.get(i).isNullAt(6)
                      : labelled.get(i).getLong(4) == core.clusterOf(i) + 1
                          && labelled.get(i).getBoolean(6) == core.isSelected(i));
      Reference.assertClose(
          numbers(labelled, "error_probability"),
          IntStream.range(0, size).mapToDouble(core::errorProbability).toArray(),
          1e-6);
    }
    assertThat(jsc().getPersistentRDDs()).isEmpty();
  }

  @Test
  void aSavedModelGivesTheSameLabelsFromAnyFormat() throws IOException {
    Path data =
        winnow("simulate", "mixture", "--size", 300, "--separation", 3, "--format", "parquet")
            .succeeds()
            .output()
            .resolve("data.parquet");
    Ran fitted =
        winnow(
                "cluster",
                data,
                "--clusters",
                "2..3",
                "--family",
                "student",
                "--df",
                7,
                "--restarts",
                2,
                "--bootstraps",
                20)
            .succeeds();
    Ran applied =
        winnow(
            "cluster",
            data,
            "--model-file",
            fitted.output().resolve("model.json"),
            "--format",
            "tsv");
    List<Row> rows =
        spark()
            .read()
            .parquet(fitted.output().resolve("results.parquet").toString())
            .collectAsList();
    assertThat(applied.table("results").counts("cluster"))
        .isEqualTo(rows.stream().mapToLong(row -> row.getLong(3)).toArray());
    assertThat(applied.table("results").numbers("error_probability"))
        .isEqualTo(numbers(rows, "error_probability"));
    assertThat(applied.count("selected")).isEqualTo(fitted.count("selected")).isPositive();
    winnow("cluster", data, "--model-file", fitted.output().resolve("summary.json"))
        .isRefused("cannot be used");
    winnow("cluster", data, "--model-file", fitted.output().resolve("model.json"), "--clusters", 5)
        .isRefused("differs");
    on("x1,y\n1,2\n", "cluster", "--model-file", fitted.output().resolve("model.json"))
        .isRefused("x2");
  }

  @Test
  void aModelOfFormatVersion1StillApplies() throws IOException {
    assertThat(
            on(
                    "x1,x2\n0,0\n3,3\n1.5,1.4\n",
                    "cluster",
                    "--model-file",
                    Reference.path("stored/1/cluster-model.json"))
                .table("results")
                .text("selected"))
        .containsExactly("true", "true", "false");
  }
}
