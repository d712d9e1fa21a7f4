package dev.winnow.spark.internal.cli;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.internal.adjust.AdjustSpec;
import dev.winnow.spark.internal.cluster.ClusterSpec;
import dev.winnow.spark.internal.consensus.ConsensusSpec;
import dev.winnow.spark.internal.discrete.DiscreteSpec;
import dev.winnow.spark.internal.ggm.GgmSpec;
import dev.winnow.spark.internal.job.JobSpec;
import dev.winnow.spark.internal.network.NetworkSpec;
import dev.winnow.spark.internal.posthoc.PosthocSpec;
import dev.winnow.spark.internal.simulate.SimulateSpec;
import dev.winnow.spark.internal.weighted.WeightedSpec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The commands by name, and how their options are parsed. */
public final class Commands {
  /** Each gives a {@link JobSpec} or a {@link SimulateSpec}. */
  public static final Map<String, Supplier<Object>> ALL =
      byName(
          List.of(
              AdjustSpec::new,
              DiscreteSpec::new,
              WeightedSpec::new,
              PosthocSpec::new,
              NetworkSpec::new,
              GgmSpec::new,
              ConsensusSpec::new,
              ClusterSpec::new,
              SimulateSpec::new));

  private Commands() {}

  private static Map<String, Supplier<Object>> byName(List<Supplier<Object>> commands) {
    Map<String, Supplier<Object>> named = new LinkedHashMap<>();
    for (Supplier<Object> command : commands)
      named.put(command.get().getClass().getAnnotation(Command.class).name(), command);
    return Collections.unmodifiableMap(named);
  }

  /**
   * Sets the options of a command line. A mistake is worded between {@code before} and {@code
   * after}.
   */
  public static ParseResult parse(
      CommandLine line, List<String> args, String before, String after) {
    try {
      return line.setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(args.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InvalidInputException(before + explain(e) + after, e);
    }
  }

  private static String explain(ParameterException e) {
    if (e.getArgSpec() != null && e.getArgSpec().type().isEnum() && e.getValue() != null) {
      String name =
          e.getArgSpec() instanceof OptionSpec option
              ? option.longestName()
              : e.getArgSpec().paramLabel();
      return name
          + " is "
          + e.getValue()
          + ". Choose from "
          + String.join(", ", e.getArgSpec().completionCandidates())
          + ".";
    }
    String message =
        String.valueOf(e.getMessage())
            .replace("a long", "a whole number")
            .replace("an int", "a whole number")
            .replace("a double", "a number");
    List<String> near =
        e instanceof CommandLine.UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
            ? unmatched.getSuggestions()
            : List.of();
    return message
        + "."
        + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?");
  }
}
