package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.Winnow;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.cluster.Cluster;
import dev.winnow.core.ggm.Ggm;
import dev.winnow.core.ggm.GgmTest;
import dev.winnow.core.internal.options.OptionField;
import dev.winnow.spark.adjust.AdjustJob;
import dev.winnow.spark.adjust.AdjustResult;
import dev.winnow.spark.cli.internal.PythonBridge;
import dev.winnow.spark.internal.job.Command;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;

/** Every way in takes its options from the one class of each method. */
class OptionsTest extends CommandTest {
  /** A command's options, without the common seed where nothing is random. */
  static List<OptionField> offered(Command<?, ?> command) {
    return OptionField.of(command.defaults().getClass()).stream()
        .filter(
            option ->
                !(option.flag().equals("--seed")
                    && command.name().matches("adjust|loci|hierarchy|posthoc|compare")))
        .toList();
  }

  @Test
  void eachFluentJobHasEveryOption() throws ReflectiveOperationException {
    for (Command<?, ?> command :
        Commands.ALL.stream().filter(own -> !own.name().equals("simulate")).toList()) {
      Class<?> job = Winnow.class.getMethod(command.name()).getReturnType();
      assertThat(Stream.of(job.getMethods()).map(Method::getName))
          .as(job.getSimpleName())
          .containsAll(offered(command).stream().map(option -> option.field().getName()).toList());
    }
  }

  @Test
  void thePythonFunctionsAreUpToDate() throws IOException {
    Path written = Files.writeString(Path.of("target/_commands.py"), PythonSource.text());
    assertThat(Path.of("src/main/python/winnow/_commands.py"))
        .as("After a change of options, copy spark-jobs/%s over this file", written)
        .hasSameTextualContentAs(written);
  }

  @Test
  void aJobFileTakesEveryOption() throws IOException {
    for (Command<?, ?> command : Commands.ALL) {
      for (OptionField option : offered(command)) {
        if (option.about().positional()) continue;
        Path job = file("job.conf", option.snakeName() + " = 1\nno-such-option = 1\n");
        String first =
            command.readsTable()
                ? "absent.tsv"
                : command.name().equals("fixation") ? "--quiet" : "gwas";
        winnow(command.name(), first, "--config", job)
            .isRefused("line 2: no-such-option is not an option");
      }
    }
  }

  @Test
  void aRunLeavesItsJobsOptionsAlone() {
    AdjustJob job = Winnow.adjust();
    for (String name : List.of("p", "pvalue")) {
      try (AdjustResult result =
          job.run(table(name + " double", List.of(RowFactory.create(0.01)), 1))) {
        assertThat(result.summary().pColumn()).isEqualTo(name);
      }
    }
  }

  @Test
  void anErrorNamesTheFlagAndThenTheCallersOwnWord() {
    Dataset<Row> tests = table("p double", List.of(RowFactory.create(0.01)), 1);
    String released = "--total-tests is 0. Give a whole number of at least 1.";
    assertThatThrownBy(() -> Winnow.adjust().totalTests(0).run(tests))
        .isInstanceOf(InvalidInputException.class)
        .hasMessage(released + " In Java, --total-tests is totalTests().");
    assertThatThrownBy(() -> Adjust.withDefaults().totalTests(0).run(new double[] {0.01}))
        .hasMessage(released + " In Java, --total-tests is totalTests().");
    assertThat((Exception) PythonBridge.run("adjust", List.of("--total-tests=0"), tests))
        .hasMessage(released + " In Python, --total-tests is total_tests.");
    assertThat((Exception) PythonBridge.run("adjust", List.of("--lambda=0.5"), tests))
        .hasMessageEndingWith("In Python, --lambda is lambda_, --method is method.");
    assertThat(winnow("adjust", "absent.tsv", "--total-tests", 0).err())
        .isEqualTo("Error: " + released + "\n");
  }

  @Test
  void anOptionWithoutEffectIsRefusedOnlyWhereItWasBefore() throws IOException {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(4).toArray()).limit(60).toArray(double[][]::new);
    assertThat(Ggm.withDefaults().test(GgmTest.BH).restarts(-3).fit(rows).warnings())
        .anyMatch(warning -> warning.contains("fits no block model"));
    assertThat(Cluster.withDefaults().clusters(1).df(7).fit(rows).warnings())
        .containsExactly("--df is for --family student. Give that too, or leave it out.");
    assertThat(Cluster.withDefaults().clusters(1).fit(rows).warnings()).isEmpty();

    Path data =
        file(
            "rows.csv",
            Stream.of(rows)
                .map(row -> Arrays.toString(row).replaceAll("[\\[\\] ]", ""))
                .collect(Collectors.joining("\n", "a,b,c,d\n", "\n")));
    winnow("cluster", data, "--df", 7).isRefused("--df is for --family student");
    assertThat(winnow("cluster", data, "--df", 4, "--clusters", 1, "--no-report").succeeds().err())
        .contains("Warning: --df is for --family student");
    winnow("ggm", data, "--test", "bh", "--null-sd", 2).isRefused("fits no block model");
    assertThat(
            winnow("ggm", data, "--test", "bh", "--null-sd", "1.00", "--no-report")
                .succeeds()
                .err())
        .contains("Warning: --test bh fits no block model");

    Path model =
        winnow("cluster", data, "--family", "student", "--df", 5, "--clusters", 1, "--no-report")
            .succeeds()
            .output()
            .resolve("model.json");
    assertThat(winnow("cluster", data, "--model-file", model, "--no-report").succeeds().err())
        .doesNotContain("Warning");
    Ran differing =
        winnow("cluster", data, "--model-file", model, "--family", "gaussian", "--no-report");
    assertThat(differing.err()).contains("Warning: --model-file fixes");
    assertThat(differing.summary().at("/options/df").asDouble()).isEqualTo(5);
    winnow("cluster", data, "--model-file", model, "--family", "student", "--df", 6)
        .isRefused("--model-file fixes");
  }
}
