package dev.winnow.spark.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A line of scenarios.txt, and what its command did on Parquet. */
record Scenario(
    String name, String command, List<String> options, Path input, CommandTest.Ran ran) {
  /** Runs them all, in order. */
  static List<Scenario> runAll(Path folder) throws IOException {
    Files.writeString(folder.resolve("loci.bed"), "1\t0\t999999\tfirst\n2\t0\t999999\tsecond\n");
    Files.writeString(folder.resolve("sets.gmt"), "set\t-\trs1\trs2\tgene1\tgene2\n");
    Files.writeString(
        folder.resolve("matrix.tsv"), "gene\ta\tb\tc\td\ng1\t1\t5\t2\t7\ng2\t3\t2\t1\t2.5\n");
    Files.writeString(
        folder.resolve("sheet.tsv"), "sample\tgroup\tbatch\na\tx\tp\nb\ty\tp\nc\tx\tq\nd\ty\tq\n");
    Files.writeString(
        folder.resolve("shuffles.tsv"), "a\tb\tc\td\ny\tx\tx\ty\nx\ty\ty\tx\ny\tx\ty\tx\n");
    StringBuilder custom = new StringBuilder("subject\tfrom\tto\tq\tsupport\ttotal\n");
    for (int i = 0; i < 12; i++) {
      for (int j = 0; j < i; j++) {
        for (int subject = 0; subject < 3; subject++)
          custom.append(
              subject
                  + "\tn"
                  + i
                  + "\tn"
                  + j
                  + "\t"
                  + ((i + j) % 3 == 0 ? 0.5 : 0.1)
                  + "\t0.1;0.5;1\t900\n");
      }
    }
    Files.writeString(folder.resolve("custom.tsv"), custom);
    List<Scenario> all = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("src/test/resources/scenarios.txt"))) {
      if (line.startsWith("#")) continue;
      String[] parts = line.split(" \\| ", -1);
      Path input =
          parts[1].endsWith(".tsv") ? folder.resolve(parts[1]) : simulated(parts[1], folder);
      List<String> words =
          Stream.of(parts[2].split(" ", -1))
              .map(word -> word.replace("{dir}", folder.toString()))
              .toList();
      CommandTest.Ran ran =
          run(Stream.concat(words.stream(), Stream.of(input)), folder.resolve(parts[0]));
      all.add(new Scenario(parts[0], words.get(0), words.subList(1, words.size()), input, ran));
    }
    return all;
  }

  static Path simulated(String options, Path folder) {
    Path output = folder.resolve("simulated " + options);
    if (!Files.exists(output)) run(Stream.of(("simulate " + options).split(" ", -1)), output);
    return output.resolve("data.parquet");
  }

  private static CommandTest.Ran run(Stream<?> words, Path output) {
    return CommandTest.winnowTo(
            output, Stream.concat(words, Stream.of("--format", "parquet", "--no-report")).toArray())
        .succeeds();
  }
}
