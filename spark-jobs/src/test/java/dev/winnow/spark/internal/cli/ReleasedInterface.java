package dev.winnow.spark.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.spark.internal.job.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import picocli.CommandLine.Model.OptionSpec;

/** Lists what a user's program can rely on: flags and their choices, files, columns and fields. */
final class ReleasedInterface {
  static final List<String> COMMANDS = Commands.ALL.stream().map(Command::name).toList();

  private final Set<String> lines = new TreeSet<>();

  static Set<String> of(List<Scenario> scenarios, Path folder, SparkSession spark)
      throws IOException {
    ReleasedInterface found = new ReleasedInterface();
    for (String command : COMMANDS) {
      for (OptionSpec option : options(command)) {
        for (String flag : option.names()) found.add(command, "flag", flag);
        if (option.completionCandidates() == null) continue;
        for (String choice : option.completionCandidates())
          found.add(command, "choice", option.names()[0], choice);
      }
    }
    for (Scenario scenario : scenarios)
      found.addResult(scenario.name(), scenario.ran().output(), spark);
    for (String kind :
        List.of("gwas", "counts", "grouped", "localized", "network", "ggm", "networks", "mixture"))
      found.addResult(
          "simulate-" + kind, Scenario.simulated(kind + " --size 20", folder).getParent(), spark);
    return found.lines;
  }

  static List<OptionSpec> options(String command) {
    return Parser.root().getSubcommands().get(command).getCommandSpec().options();
  }

  private void add(String... words) {
    lines.add(String.join(" ", words));
  }

  private void addResult(String name, Path output, SparkSession spark) throws IOException {
    try (Stream<Path> files = Files.list(output)) {
      for (Path file : files.toList()) {
        String own = file.getFileName().toString();
        add(name, "file", own);
        if (own.endsWith(".json"))
          addFields(name + " " + own, new ObjectMapper().readTree(file.toFile()));
        if (!own.endsWith(".parquet")) continue;
        for (StructField column : spark.read().parquet(file.toString()).schema().fields())
          add(name, own, column.name(), column.dataType().simpleString());
      }
    }
  }

  /** Keys that are numbers are data, such as the numbers of blocks that were tried. */
  private void addFields(String path, JsonNode node) {
    if (node.isArray()) node.forEach(item -> addFields(path, item));
    node.fieldNames()
        .forEachRemaining(
            field -> {
              if (field.matches("\\d+")) return;
              add(path, field);
              addFields(path + " " + field, node.get(field));
            });
  }
}
