package dev.winnow.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.engine.Suggestion;
import java.util.List;
import org.junit.jupiter.api.Test;

class NextCommandTest {
  @Test
  void replacesAFlagAndShowsNoSecret() {
    List<String> args =
        List.of(
            "adjust",
            "a b.tsv",
            "--p-scale",
            "p",
            "--conf",
            "fs.s3a.secret.key=abc",
            "--conf=spark.x=1");
    assertThat(NextCommand.after(Suggestion.ask("Which?", "try", "--p-scale=ln"), args))
        .isEqualTo(
            " To try, run: winnow adjust 'a b.tsv' --conf fs.s3a.secret.key=... --conf=spark.x=1"
                + " --p-scale ln");
    assertThat(NextCommand.after(Suggestion.ask("Which?", "try", "--p-column=a\nb"), args))
        .isEmpty();
  }
}
