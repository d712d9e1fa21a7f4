package dev.winnow.spark.internal.cli;

import dev.winnow.core.internal.bounds.NamedCondition;
import dev.winnow.core.internal.fixation.Recombination;
import dev.winnow.core.internal.options.NumberOrEstimate;
import dev.winnow.core.internal.options.OptionField;
import dev.winnow.core.internal.options.SizeRange;
import dev.winnow.spark.internal.job.Command;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.StringUtils;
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
          "fixation",
          "FixationResult",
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
          Recombination.class,
          List.of("float | str", ""),
          NamedCondition.class,
          List.of("Mapping[str, Column]", " Give a dict of SQL conditions by name."));

  private PythonSource() {}

  static String text() {
    return """
    \"""One function for each command. OptionsTest writes this file from the options in core.\"""

    from __future__ import annotations

    from collections.abc import Mapping
    from typing import Literal

    from winnow._options import Column, Columns, File, Session, Sizes, Table, only_given, options_of
    from winnow._results import (
        ClusterResult,
        CompareResult,
        FixationResult,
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
                : command.readsTable()
                    ? "    table: Table,\n"
                    : command.name().equals("fixation")
                        ? "    spark: Session = None,\n"
                        : "    spark: Session,\n");
    StringBuilder keywords = new StringBuilder();
    StringBuilder help = new StringBuilder();
    for (OptionField option : OptionsTest.offered(command)) {
      if (option.about().positional())
        positional.append(parameter(option.pythonName(), annotation(option), ""));
      else keywords.append(keyword(option, command));
      help.append(
          "        "
              + WordUtils.wrap(
                  option.pythonName() + ": " + help(option, command),
                  WIDTH - 12,
                  "\n            ",
                  false)
              + "\n");
    }
    for (OptionField option : OptionsTest.offered(command)) {
      String alias = option.about().alias().replace('-', '_');
      if (alias.isEmpty()) continue;
      keywords.append(parameter(alias, annotation(option) + " | None", " = None"));
      help.append("        " + alias + ": Another name for " + option.pythonName() + ".\n");
    }
    String result = RESULTS.getOrDefault(command.name(), "TestsResult");
    String source = command.readsTable() ? "table" : "spark";
    return "\n\n@only_given\ndef %s(\n%s    *,\n%s) -> %s:\n"
            .formatted(command.name(), positional, keywords, result)
        + "    \"\"\"%s\n\n    Args:\n%s    \"\"\"\n".formatted(command.description(), help)
        + "    return "
        + (command.readsResults()
            ? result + "._of(old, new, options_of(locals()))\n"
            : "%s._run(\"%s\", %s, options_of(locals()))\n"
                .formatted(result, command.name(), source));
  }

  private static List<String> type(OptionField option) {
    return TYPES.getOrDefault(ClassUtils.primitiveToWrapper(option.itemType()), List.of("str", ""));
  }

  private static String annotation(OptionField option) {
    if (option.itemType() == boolean.class) return "bool";
    if (option.itemType().isEnum())
      return Stream.of(option.itemType().getEnumConstants())
          .map(choice -> '"' + choice.toString() + '"')
          .collect(Collectors.joining(", ", "Literal[", "]"));
    if (option.about().label().matches("DIR|FILE.*")) return "File";
    if (option.field().getType() == List.class && option.itemType() == String.class)
      return "Columns";
    if (option.flag().equals("--trials")) return "int | Columns";
    return option.flag().matches(".*-column|--where|--covariate|--expected|--select-by|--strata")
        ? "Column"
        : type(option).get(0);
  }

  /** The default is shown where the data cannot change it. */
  private static String keyword(OptionField option, Command<?, ?> command) {
    Object usual =
        option.get(
            option.about().help().contains("{default}")
                ? command.defaults().resolved()
                : command.defaults());
    if (usual == null || usual instanceof List)
      return parameter(option.pythonName(), annotation(option) + " | None", " = None");
    String text =
        usual instanceof Boolean
            ? StringUtils.capitalize(usual.toString())
            : usual.toString().matches("\\d+(\\.\\d+)?")
                ? usual.toString()
                : '"' + usual.toString() + '"';
    return parameter(option.pythonName(), annotation(option), " = " + text);
  }

  /** A long one is broken where the formatter would. */
  private static String parameter(String name, String type, String usual) {
    String line = "    " + name + ": " + type + usual + ",\n";
    if (line.length() <= WIDTH + 1) return line;
    String choices = StringUtils.substringBetween(type, "[", "]");
    String inner =
        choices.length() + 8 <= WIDTH ? choices : choices.replace(", ", ",\n        ") + ",";
    return line.replace(choices + "]", "\n        " + inner + "\n    ]")
        .replace("] | None", "]\n    | None");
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
