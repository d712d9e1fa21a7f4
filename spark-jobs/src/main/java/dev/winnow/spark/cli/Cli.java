package dev.winnow.spark.cli;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.adjust.internal.AdjustSpec;
import dev.winnow.spark.cluster.internal.ClusterSpec;
import dev.winnow.spark.consensus.internal.ConsensusSpec;
import dev.winnow.spark.discrete.internal.DiscreteSpec;
import dev.winnow.spark.ggm.internal.GgmSpec;
import dev.winnow.spark.internal.Failures;
import dev.winnow.spark.internal.Json;
import dev.winnow.spark.network.internal.NetworkSpec;
import dev.winnow.spark.posthoc.internal.PosthocSpec;
import dev.winnow.spark.simulate.internal.SimulateSpec;
import dev.winnow.spark.weighted.internal.WeightedSpec;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Parses a command line, runs it, and turns a failure into one message and a status. */
final class Cli {
  private static final Map<String, Supplier<Object>> COMMANDS = commands();

  private final PrintStream out;
  private final PrintStream err;

  Cli(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("adjust", AdjustSpec::new);
    commands.put("discrete", DiscreteSpec::new);
    commands.put("weighted", WeightedSpec::new);
    commands.put("posthoc", PosthocSpec::new);
    commands.put("network", NetworkSpec::new);
    commands.put("ggm", GgmSpec::new);
    commands.put("consensus", ConsensusSpec::new);
    commands.put("cluster", ClusterSpec::new);
    commands.put("simulate", SimulateSpec::new);
    return commands;
  }

  /** Returns the exit status. */
  int run(String... args) {
    try {
      execute(args);
      return 0;
    } catch (Exception | OutOfMemoryError e) {
      Optional<InvalidInputException> invalid = Failures.invalidInput(e);
      err.println(
          "Error: " + invalid.map(Throwable::getMessage).orElseGet(() -> Failures.describe(e)));
      if (System.getenv("WINNOW_LOG") != null) e.printStackTrace(err);
      return invalid.isPresent() ? 2 : 1;
    }
  }

  void execute(String... args) {
    String name = args.length == 0 ? "" : args[0];
    if (name.equals("--help") || name.equals("-h") || name.equals("help")) {
      printOverview();
    } else if (name.equals("--version") || name.equals("-V")) {
      printVersion();
    } else {
      Supplier<Object> command = COMMANDS.get(name);
      if (command == null) {
        throw new InvalidInputException(
            (name.isEmpty() ? "No command is given" : name + " is not a command")
                + ". Choose from "
                + String.join(", ", COMMANDS.keySet())
                + ", or see winnow --help.");
      }
      execute(name, command, List.of(args).subList(1, args.length));
    }
  }

  private void execute(String name, Supplier<Object> command, List<String> args) {
    Invocation invocation = new Invocation(command.get());
    ParseResult given = parse(name, invocation, args, "");
    if (given.isUsageHelpRequested()) {
      given.commandSpec().commandLine().usage(out);
    } else if (given.isVersionHelpRequested()) {
      printVersion();
    } else {
      if (invocation.run.config != null) {
        String file = invocation.run.config;
        List<String> merged = JobFile.read(file).before(given, args);
        invocation = new Invocation(command.get());
        parse(name, invocation, merged, file + ": ");
      }
      invocation.execute(out, err);
    }
  }

  private static ParseResult parse(
      String name, Invocation invocation, List<String> args, String source) {
    CommandLine line = new CommandLine(invocation.spec);
    CommandSpec spec = line.getCommandSpec().name("winnow " + name);
    invocation.mixins().forEach(line::addMixin);
    spec.usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(28);
    line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);

    try {
      return line.parseArgs(args.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InvalidInputException(source + explain(e) + " See winnow " + name + " --help.", e);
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

  private void printVersion() {
    out.println("winnow " + Json.winnowVersion());
  }

  private void printOverview() {
    out.println(
        """
        Usage: winnow COMMAND INPUT... --output DIR [options]

        Tells real findings from noise, with a stated error guarantee.
        """);
    COMMANDS.forEach(
        (name, command) ->
            out.printf(
                "  %-10s %s%n",
                name, command.get().getClass().getAnnotation(Command.class).description()[0]));
    out.println("\nwinnow COMMAND --help lists a command's options.");
  }
}
