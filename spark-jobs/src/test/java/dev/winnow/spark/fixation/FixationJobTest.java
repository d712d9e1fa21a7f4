package dev.winnow.spark.fixation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Winnow;
import dev.winnow.core.fixation.Fixation;
import dev.winnow.core.fixation.FixationChance;
import dev.winnow.core.fixation.Mutant;
import dev.winnow.core.fixation.SeriesTerm;
import dev.winnow.core.fixation.SimulatedFixation;
import dev.winnow.core.fixation.TraitEffect;
import dev.winnow.spark.internal.cli.CommandTest;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixationJobTest extends CommandTest {
  @Test
  void theCommandTheJobAndCoreAgree() throws IOException {
    FixationChance core =
        Fixation.withDefaults()
            .mutant(Mutant.PREFERENCE)
            .trait(TraitEffect.BENEFICIAL)
            .strongRecombination()
            .preferenceStrength(3)
            .frequency(0.8)
            .sigma(0.2)
            .order(5)
            .population(50)
            .replicates(300_000)
            .alpha(0.01)
            .seed(7)
            .run();
    SimulatedFixation simulated = core.simulation().orElseThrow();
    assertThat(core.scaledProbability()).isBetween(simulated.lower(), simulated.upper());
    Ran ran =
        winnow(
            (Object[])
                ("fixation --mutant preference --trait beneficial --recombination strong"
                     + " --preference-strength 3 --frequency 0.8 --sigma 0.2 --order 5 --population"
                     + " 50 --replicates 3e5 --alpha 0.01 --seed 7 --strict --format parquet")
                    .split(" "));
    assertThat(ran.summary().get("scaled_probability").asDouble())
        .isEqualTo(core.scaledProbability());
    assertThat(ran.out()).contains(core.guarantee(), "(99% interval: ", "inside that interval");
    assertThat(ran.output().resolve("report.html")).content().contains("Its interval");
    try (FixationResult result =
        Winnow.fixation()
            .mutant(Mutant.PREFERENCE)
            .trait(TraitEffect.BENEFICIAL)
            .strongRecombination()
            .preferenceStrength(3)
            .frequency(0.8)
            .sigma(0.2)
            .order(5)
            .population(50)
            .replicates(300_000)
            .alpha(0.01)
            .seed(7)
            .strict(true)
            .accept()
            .run(spark())) {
      assertThat(result.summary().scaledProbability()).isEqualTo(core.scaledProbability());
      assertThat(result.summary().simulation()).contains(simulated);
      assertThat(result.series().collectAsList())
          .isEqualTo(spark().read().parquet(ran.output() + "/series.parquet").collectAsList())
          .extracting(
              row -> new SeriesTerm((int) row.getLong(0), row.getDouble(1), row.getString(2)))
          .isEqualTo(core.series());
      assertThat(result.simulation().first())
          .isEqualTo(spark().read().parquet(ran.output() + "/simulation.parquet").first())
          .isEqualTo(
              RowFactory.create(
                  50L,
                  300_000L,
                  simulated.fixed(),
                  simulated.scaledProbability(),
                  simulated.lower(),
                  simulated.upper(),
                  core.scaledProbability()));
    }
  }

  @Test
  void aLargeSigmaWarnsAndFailsAStrictRun() throws IOException {
    assertThat(winnow("fixation", "--sigma", 5).warnings())
        .contains("--sigma is too large for the series");
    Ran strict = winnow("fixation", "--sigma", 5, "--strict");
    assertThat(strict.status()).isEqualTo(3);
    assertThat(strict.output().resolve("series.tsv"))
        .content()
        .startsWith("order\tcoefficient\tpolynomial\n0\t1");
  }

  @Test
  void aSeriesThatDoesNotHoldIsNeverTheAnswer() throws IOException {
    String far = "fixation --sigma 5 --trait beneficial --order 10";
    assertThat(winnow((Object[]) far.split(" ")).succeeds().out())
        .startsWith("The series to order 10 does not hold")
        .doesNotContain("takes over is");
    Ran ran = winnow((Object[]) (far + " --population 20 --replicates 1e5").split(" "));
    assertThat(ran.succeeds().out().lines().findFirst().orElseThrow())
        .contains("takes over is 5.938, by the simulation");
    String page = Files.readString(ran.output().resolve("report.html"));
    assertThat(page).contains("The series holds only up to sigma = 1.9.");
    assertThat(
            Pattern.compile("\\[\\s*[\\d.E-]+\\s*,\\s*(-?[\\d.E]+)\\s*]")
                .matcher(page.substring(page.indexOf("\"Order 10\""), page.indexOf("Its interval")))
                .results()
                .map(point -> Double.parseDouble(point.group(1))))
        .hasSizeGreaterThan(100)
        .allSatisfy(value -> assertThat(value).isBetween(0.0, 13.0));
  }

  @Test
  void aSmallPopulationIsToldFromTheLimit() {
    String small =
        "fixation --mutant preference --frequency 0 --preference-strength 100 --sigma 0.04"
            + " --population 20";
    assertThat(winnow((Object[]) small.split(" ")).succeeds().out())
        .contains("outside that interval. It is for a large population");
  }

  @ParameterizedTest
  @CsvSource({
    "--sigma -1,--sigma is -1",
    "--sigma 1e300,--sigma is 1e+300.",
    "--sigma NaN,--sigma is NaN",
    "--frequency 1.5,from 0 to 1.",
    "--preference-strength Infinity,--preference-strength is",
    "--recombination -2,or strong",
    "--recombination free,or strong",
    "--order 21,from 0 to 20",
    "--order -1,from 0 to 20",
    "--mutant both,Choose from trait",
    "--population 1,at least 2",
    "--population 10 --replicates 0,--replicates is 0",
    "--replicates 10,Give --population too",
    "--population 6 --sigma 0.07 --preference-strength 100,which is 7 here",
    "--population 10 --sigma 2 --preference-strength 8,which is 16 here",
    "--population 10 --sigma 2 --recombination 3,which is 12 here"
  })
  void aParameterOutOfRangeIsRefused(String options, String words) {
    winnow((Object[]) ("fixation " + options).split(" ")).isRefused(words);
  }
}
