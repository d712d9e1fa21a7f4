package dev.winnow.spark.internal.cli;

import dev.winnow.core.internal.bounds.NamedCondition;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionField;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.spark.internal.job.Command;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.text.WordUtils;

/** The Python functions, written from the options of the commands. */
final class PythonSource {
  private static final int WIDTH = 100;
  private static final Map<String, String> RESULTS =
      Map.of(
          "loci",
          "LociResult",
          "posthoc",
          "PosthocResult",
          "permute",
          "PosthocResult",
          "network",
          "GraphResult",
          "ggm",
          "GraphResult",
          "consensus",
          "GraphResult",
          "cluster",
          "ClusterResult",
          "compare",
          "CompareResult",
          "simulate",
          "SimulatedData");

  /** The annotation for each type, and what Python takes for it beyond what the help says. */
  private static final Map<Class<?>, List<String>> TYPES =
      Map.of(
          Integer.class,
          List.of("int", ""),
          Long.class,
          List.of("int", ""),
          Double.class,
          List.of("float", ""),
          SizeRange.class,
          List.of("Sizes", " Give a number, or the least and the most as a pair."),
          NumberOrEstimate.class,
          List.of("float | str", ""),
          NamedCondition.class,
          List.of("Mapping[str, str]", " Give a dict of SQL conditions by name."));

  private PythonSource() {}

  static String text() {
    return """
    \"""One function for each command. OptionsTest writes this file from the options in core.\"""

    from collections.abc import Mapping

    from pyspark.sql import DataFrame, SparkSession

    from winnow._bridge import Columns, File, Sizes, options_of, run
    from winnow._results import (
        ClusterResult,
        CompareResult,
        GraphResult,
        LociResult,
        PosthocResult,
        Result,
        SimulatedData,
        TestsResult,
    )
    """
        + Commands.ALL.stream().map(PythonSource::function).collect(Collectors.joining());
  }

  private static String function(Command<?, ?> command) {
    StringBuilder positional =
        new StringBuilder(
            command.readsResults()
                ? "    old: Result | File,\n    new: Result | File,\n"
                : command.readsTable() ? "    table: DataFrame,\n" : "    spark: SparkSession,\n");
    StringBuilder keywords = new StringBuilder();
    StringBuilder help = new StringBuilder();
    for (OptionField option : OptionsTest.offered(command)) {
      if (option.about().positional()) positional.append("    " + option.pythonName() + ": str,\n");
      else keywords.append("    " + option.pythonName() + ": " + annotation(option) + ",\n");
      help.append(
          "        "
              + WordUtils.wrap(
                  option.pythonName() + ": " + help(option, command),
                  WIDTH - 12,
                  "\n            ",
                  false)
              + "\n");
    }
    String result = RESULTS.getOrDefault(command.name(), "TestsResult");
    String source = command.readsTable() ? "table" : "spark";
    return "\n\ndef %s(\n%s    *,\n%s) -> %s:\n"
            .formatted(command.name(), positional, keywords, result)
        + "    \"\"\"%s\n\n    Args:\n%s    \"\"\"\n".formatted(command.description(), help)
        + "    return "
        + (command.readsResults()
            ? result + "._of(old, new, options_of(locals()))\n"
            : "%s(run(\"%s\", %s, options_of(locals())), %s)\n"
                .formatted(
                    result,
                    command.name(),
                    source,
                    command.readsTable() ? "table.sparkSession" : source));
  }

  private static List<String> type(OptionField option) {
    return TYPES.getOrDefault(ClassUtils.primitiveToWrapper(option.itemType()), List.of("str", ""));
  }

  private static String annotation(OptionField option) {
    if (option.itemType() == boolean.class) return "bool = False";
    String type = type(option).get(0);
    if (option.about().label().matches("DIR|FILE.*")) type = "File";
    if (option.field().getType() == List.class && option.itemType() == String.class)
      type = "Columns";
    if (option.flag().equals("--trials")) type = "int | str";
    return type + " | None = None";
  }

  /** The command line's help, with Python's names and without what holds only there. */
  private static String help(OptionField option, Command<?, ?> command) {
    String help =
        option
            .help(command.defaults().resolved())
            .replaceAll(
                " The result is written, and the exit status is 3\\.| May be repeated\\.| Default:"
                    + " \\.checkpoint in the output\\.|, or else each file is one",
                "");
    for (OptionField other : OptionsTest.offered(command))
      help = help.replaceAll(other.flag() + "(?![\\w-])", other.pythonName());
    return help + type(option).get(1);
  }
}
