package dev.winnow.spark.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThousandsTest extends CommandTest {
  private Ran counts(String cells, Object... options) throws IOException {
    return on(
        "id;x;y\n" + cells + "\n",
        "discrete",
        ArrayUtils.addAll(options, "--test", "binomial", "--counts", "x,y"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1,234,567;1,000|",
        "1.234.567;1.000|",
        "1 234 567;1 000|",
        "1'234'567;1'000|",
        "1234567;1,000|comma",
        "1234567;1.000|point",
        "1.234.567,0;1.000|"
      })
  void everyMarkGivesTheSameCounts(String cells, String mark) throws IOException {
    Object[] options = mark == null ? new Object[0] : new Object[] {"--thousands", mark};
    assertThat(counts("a;" + cells, options).table("results").text("p_value"))
        .isEqualTo(counts("a;1234567;1000").table("results").text("p_value"));
  }

  @Test
  void aMarkThatCouldBeEitherIsNeverTakenSilently() throws IOException {
    counts("a;12;1,000").isRefused("--thousands comma");
    assertThat(counts("a;12;1.000\nb;7;950").warnings()).contains("column y", "--thousands point");
    assertThat(
            on(
                    "id,x,y\na,12.000,1.000\nb,7.000,950.000\n",
                    "discrete",
                    "--test",
                    "binomial",
                    "--counts",
                    "x,y")
                .warnings())
        .isEmpty();
    counts("a;1;2", "--thousands", "comma", "--decimal", "comma").isRefused("its own mark");
  }

  @Test
  void aCommaThatIsNotQuotedIsNoRowName() throws IOException {
    assertThat(
            on(
                    rows(
                        "length,mass",
                        30,
                        row -> row + ".5," + (1 + row % 4) + "," + (100 + row * row) + ".5"),
                    "cluster",
                    "--clusters",
                    1)
                .warnings())
        .contains("1,100.5", "quotes");
  }

  @Test
  void clusterNamesWhatItLeavesOut() throws IOException {
    Ran ran =
        on(
            rows(
                "plot_id,x,share,kind",
                30,
                row -> 7 * row + "," + Math.sin(row) + "," + row + "%,tree"),
            "cluster",
            "--clusters",
            1);
    assertThat(ran.warnings()).contains("share", "0%").doesNotContain("kind");
    assertThat(ran.summary().get("features_reason").asText()).contains("plot_id");
  }
}
