package dev.winnow.spark.internal.io.detect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.SparkTest;
import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Columns;
import dev.winnow.spark.internal.table.Rows;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProducerTest extends SparkTest {
  private static final List<String> PASTED =
      List.of("symbol", "description", "my note", "soil_pH", "P_replication");

  static Stream<String> titles() {
    return Producer.ALL.stream().map(producer -> producer.title);
  }

  private static Table withHeader(Engine engine, List<String> names) {
    return new Table(
        engine, new Columns(names, false), c -> Table.field("", DataTypes.StringType)) {
      @Override
      public JavaRDD<Rows> open(int[] wanted) {
        return engine.context().emptyRDD();
      }

      @Override
      public List<String> preamble() {
        return List.of("##FORMAT=<ID=LP,Number=A>");
      }
    };
  }

  @ParameterizedTest
  @MethodSource("titles")
  void isRecognisedWithColumnsMissingOrPasted(String title) {
    Producer producer =
        Producer.ALL.stream().filter(one -> one.title.equals(title)).findFirst().orElseThrow();
    try (Engine engine = new Engine(spark())) {
      List<String> usual = producer.usualColumns();
      Table whole = withHeader(engine, usual);
      assertThat(Producer.of(whole)).isSameAs(producer);
      int[] pValues = producer.pValueColumns(whole.columns());
      assertThat(pValues).isNotEmpty();
      // Without these it is another kind of table.
      Set<String> defining = new HashSet<>(List.of("FORMAT", "min_pval_nominal"));
      Arrays.stream(pValues).mapToObj(usual::get).forEach(defining::add);
      for (String missing : usual) {
        if (defining.contains(missing)) continue;
        List<String> names = new ArrayList<>(PASTED);
        usual.stream().filter(name -> !name.equals(missing)).forEach(names::add);
        Table table = withHeader(engine, names);
        assertThat(Producer.of(table).title).as("without " + missing).isEqualTo(title);
        assertThat(table.columns().list(producer.pValueColumns(table.columns())))
            .isEqualTo(whole.columns().list(pValues));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id p",
        "gene pvalue padj",
        "CHR SNP BP A1 A2 BETA SE P",
        "name value_1 value_2 p_value",
        "test pvalue",
        "gene Tstat p_value"
      })
  void aPlainTableHasNone(String header) {
    try (Engine engine = new Engine(spark())) {
      assertThat(Producer.of(withHeader(engine, List.of(header.split(" ")))))
          .isSameAs(Producer.UNKNOWN);
    }
  }

  @Test
  void theManualListsEach() throws IOException {
    String manual = Files.readString(Path.of("../docs/input.md"));
    assertThat(titles().map(title -> title.split("[ ,]", -1)[0]))
        .allSatisfy(name -> assertThat(manual).contains(name));
  }
}
