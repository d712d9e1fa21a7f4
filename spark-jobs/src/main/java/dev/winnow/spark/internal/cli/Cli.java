package dev.winnow.spark.internal.cli;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.io.Json;
import dev.winnow.spark.internal.io.Storage;
import java.io.PrintStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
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
    } catch (Exception | OutOfMemoryError e) {
      Optional<InvalidInputException> invalid = Failures.invalidInput(e);
      err.println(
          "Error: " + invalid.map(Throwable::getMessage).orElseGet(() -> Failures.describe(e)));
      if (System.getenv("WINNOW_LOG") != null) e.printStackTrace(err);
      return invalid.isPresent() ? 2 : 1;
    }
  }

  public void execute(String... args) {
    // In UTF-8 the sign of a lost letter may be meant, as in a condition that looks for it.
    if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding")))
      List.of(args).forEach(Storage::requireSpelt);
    String name = args.length == 0 ? "" : args[0];
    if (name.equals("--help") || name.equals("-h") || name.equals("help")) {
      printOverview();
    } else if (name.equals("--completion")) {
      printCompletion();
    } else if (name.equals("--version") || name.equals("-V")) {
      printVersion();
    } else {
      Supplier<Object> command = Commands.ALL.get(name);
      if (command == null) {
        throw new InvalidInputException(
            (name.isEmpty() ? "No command is given" : name + " is not a command")
                + ". Choose from "
                + String.join(", ", Commands.ALL.keySet())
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
        List<String> merged = JobFile.read(file, invocation.run.conf).before(given, args);
        invocation = new Invocation(command.get());
        parse(name, invocation, merged, file + ": ");
      }
      invocation.execute(out, err);
    }
  }

  private static ParseResult parse(
      String name, Invocation invocation, List<String> args, String source) {
    return Commands.parse(
        line("winnow " + name, invocation), args, source, " See winnow " + name + " --help.");
  }

  private void printCompletion() {
    CommandLine all = new CommandLine(CommandSpec.create().name("winnow"));
    Commands.ALL.forEach(
        (name, command) -> all.addSubcommand(name, line(name, new Invocation(command.get()))));
    out.print(picocli.AutoComplete.bash("winnow", all));
  }

  private static CommandLine line(String name, Invocation invocation) {
    CommandLine line = new CommandLine(invocation.spec);
    CommandSpec spec = line.getCommandSpec().name(name);
    invocation.mixins().forEach(line::addMixin);
    spec.usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(28);
    return line;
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
    Commands.ALL.forEach(
        (name, command) ->
            out.printf(
                "  %-10s %s%n",
                name, command.get().getClass().getAnnotation(Command.class).description()[0]));
    out.println(
        "\n"
            + "winnow COMMAND --help lists a command's options, and winnow --completion prints"
            + " their completion for Bash.");
  }
}
