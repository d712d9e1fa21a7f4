package dev.winnow.spark.internal.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The worked examples print what their page says. */
class ExamplesTest extends CommandTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)```sh\n(.*?)```\n+```text\n(.*?)```");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  @Tag("slow")
  @Test
  void eachPrintsItsLines() throws IOException {
    String page = Files.readString(Path.of("../docs/examples.md"));
    List<MatchResult> examples = EXAMPLE.matcher(page).results().toList();
    assertThat(examples).hasSize(page.split("```sh", -1).length - 1).isNotEmpty();
    for (MatchResult example : examples) {
      StringBuilder printed = new StringBuilder();
      for (String line : example.group(1).strip().split("\n| && ", -1)) {
        Stream<String> words =
            WORD.matcher(line + " --no-report")
                .results()
                .skip(1)
                .map(
                    word ->
                        requireNonNullElse(word.group(1), word.group())
                            .replace("demo/", folder + "/"));
        printed.append(winnow(words.toArray()).succeeds().out());
      }
      assertThat(printed.toString()).contains(example.group(2).lines().toList());
    }
  }
}
