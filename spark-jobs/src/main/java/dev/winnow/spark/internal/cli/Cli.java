package dev.winnow.spark.internal.cli;

import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.compare.FindingsChangedException;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.Storage;
import dev.winnow.spark.internal.job.Command;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** Parses a command line, runs it, and turns a failure into one message and a status. */
public final class Cli {
  private final PrintStream out;
  private final PrintStream err;

  public Cli(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  /** Returns the exit status. */
  public int run(String... args) {
    try {
      execute(args);
      return 0;
    } catch (GuaranteeInDoubtException e) {
      err.println("Error: The guarantee is in doubt, and --strict is set. The result is written.");
      return 3;
    } catch (FindingsChangedException e) {
      err.println("Error: " + e.getMessage() + " --fail-on is set. The result is written.");
      return 3;
    } catch (Exception | OutOfMemoryError e) {
      Optional<InvalidInputException> invalid = Failures.invalidInput(e);
      err.println(
          "Error: "
              + invalid.map(Throwable::getMessage).orElseGet(() -> Failures.describe(e))
              + NextCommand.after(e, List.of(args)));
      if (System.getenv("WINNOW_LOG") != null) e.printStackTrace(err);
      return invalid.isPresent() ? 2 : 1;
    }
  }

  public void execute(String... args) {
    // In UTF-8 the sign of a lost letter may be meant, as in a condition that looks for it.
    if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding")))
      List.of(args).forEach(Storage::requireSpelt);
    String name = args.length == 0 ? "" : args[0];
    switch (name) {
      case "--help", "-h", "help" -> {
        if (args.length == 1 || args[1].startsWith("-")) printOverview();
        else dispatch(Commands.named(args[1]), List.of("--help"));
      }
      case "--completion" -> out.print(AutoComplete.bash("winnow", Parser.root()));
      case "--version", "-V" -> printVersion();
      default -> {
        HeadStart.begin();
        dispatch(Commands.named(name), List.of(args).subList(1, args.length));
      }
    }
  }

  private void dispatch(Command<?, ?> command, List<String> args) {
    ParseResult given = parse(command, args, "");
    RunOptions run = Invocation.runOptions(given);
    if (given.isUsageHelpRequested()) {
      given.commandSpec().commandLine().usage(out);
    } else if (given.isVersionHelpRequested()) {
      printVersion();
    } else {
      if (run.config != null) {
        List<String> merged = JobFile.read(run.config, run.conf).before(given, args);
        given = parse(command, merged, run.config + ": ");
      }
      new Invocation<>(command, given).execute(out, err);
    }
  }

  /** {@code source} names where the arguments come from, if not the command line. */
  private static ParseResult parse(Command<?, ?> command, List<String> args, String source) {
    String name = "winnow " + command.name();
    CommandLine line = new CommandLine(Parser.fullSpec(command).name(name));
    return Parser.parse(line, args, source, " See " + name + " --help.");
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
    for (Commands.Shelf shelf : Commands.SHELVES) {
      out.println(shelf.heading() + ":");
      for (Command<?, ?> command : shelf.commands())
        out.printf("  %-10s %s%n", command.name(), command.description());
      out.println();
    }
    out.println(
        "winnow COMMAND --help lists a command's options, and winnow --completion prints"
            + " their completion for Bash.");
  }
}
