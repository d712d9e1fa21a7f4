package dev.winnow.spark.internal.cli;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.adjust.AdjustMethod;
import dev.winnow.core.internal.options.OptionField;
import dev.winnow.core.internal.options.OptionValue;
import dev.winnow.core.internal.options.Options;
import dev.winnow.spark.internal.engine.Failures;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.job.Command;
import dev.winnow.spark.internal.table.Thousands;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.lang3.reflect.MethodUtils;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns the fields of options into picocli's model, and what it parsed back into options. */
public final class Parser {
  static final String RUN_OPTIONS = "run";

  private Parser() {}

  /** {@code winnow} with every command under it, for completion. */
  static CommandLine root() {
    CommandLine root = new CommandLine(CommandSpec.create().name("winnow"));
    for (Command<?, ?> command : Commands.ALL)
      root.addSubcommand(command.name(), fullSpec(command));
    return root;
  }

  /** A command with the options of reading and writing too. */
  static CommandSpec fullSpec(Command<?, ?> command) {
    CommandSpec run = CommandSpec.forAnnotatedObject(new RunOptions());
    if (!command.readsTable()) {
      OptionSpec refused = run.findOption("--input-table");
      run.remove(refused).addOption(refused.toBuilder().hidden(true).build());
    }
    CommandSpec spec = spec(command).addMixin(RUN_OPTIONS, run);
    if (command.readsTable()) add(spec, new ReadOptions());
    if (command.expected() != null) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .index("*")
              .arity("0..1")
              .paramLabel(command.readsTable() ? "INPUT" : "OLD NEW")
              .type(List.class)
              .auxiliaryTypes(String.class)
              .description(
                  command.readsTable()
                      ? "Files, folders or globs, which together are one table."
                      : "The output folders of two runs.")
              .build());
    }
    spec.usageMessage()
        .description(command.description())
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(28);
    return spec;
  }

  /** A command's own options, from words as on the command line. */
  public static <O extends Options<O>> O options(Command<O, ?> command, List<String> words) {
    ParseResult given = parse(new CommandLine(spec(command)), words, "", "");
    return command.defaults().with(copy -> fill(copy, given));
  }

  private static CommandSpec spec(Command<?, ?> command) {
    return add(CommandSpec.wrapWithoutInspection(command), command.defaults().resolved());
  }

  private static CommandSpec add(CommandSpec spec, Object defaults) {
    for (OptionField field : OptionField.of(defaults.getClass())) {
      Class<?> type = field.field().getType();
      String help = field.help(defaults);
      if (field.about().positional()) {
        spec.addPositional(
            PositionalParamSpec.builder()
                .index("0")
                .required(true)
                .paramLabel(field.about().label())
                .type(type)
                .description(help)
                .build());
        continue;
      }
      OptionSpec.Builder option =
          OptionSpec.builder(field.flags().toArray(String[]::new))
              .paramLabel(field.about().label())
              .type(type)
              .auxiliaryTypes(field.itemType())
              .description(help);
      if (type == List.class && field.itemType() == String.class) option.splitRegex(",");
      if (OptionValue.class.isAssignableFrom(field.itemType()))
        option.converters(text -> MethodUtils.invokeStaticMethod(field.itemType(), "parse", text));
      spec.addOption(option.build());
    }
    return spec;
  }

  /** Sets the options that a command line gave, and returns them. */
  static <O> O fill(O options, ParseResult given) {
    for (OptionField field : OptionField.of(options.getClass())) {
      ArgSpec matched =
          field.about().positional()
              ? given.matchedPositional(0)
              : given.matchedOption(field.flag());
      if (matched != null) field.set(options, matched.getValue());
    }
    return options;
  }

  /** Parses arguments. The message for a mistake goes between {@code before} and {@code after}. */
  static ParseResult parse(CommandLine line, List<String> args, String before, String after) {
    try {
      for (Class<Long> type : List.of(long.class, Long.class))
        line.registerConverter(type, text -> whole(text, BigDecimal::longValueExact));
      for (Class<Integer> type : List.of(int.class, Integer.class))
        line.registerConverter(type, text -> whole(text, BigDecimal::intValueExact));
      line.registerConverter(AdjustMethod.class, Parser::method);
      return line.setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(args.toArray(String[]::new));
    } catch (ParameterException e) {
      throw Failures.invalidInput(e)
          .orElseGet(() -> new InvalidInputException(before + explain(e) + after, e));
    }
  }

  /** Takes the names that statsmodels and R have for the same methods too. */
  private static AdjustMethod method(String text) {
    String name = text.toUpperCase(Locale.ROOT);
    return switch (name) {
      case "FDR", "FDR_BH" -> AdjustMethod.BH;
      case "FDR_BY" -> AdjustMethod.BY;
      case "FDR_TSBKY" -> AdjustMethod.BKY;
      case "FDR_GBS" -> AdjustMethod.GBS;
      case "SIMES-HOCHBERG" -> AdjustMethod.HOCHBERG;
      default -> AdjustMethod.valueOf(name);
    };
  }

  /** Takes 4.5e9, 4_500 and 4,500 too; but not 4.500, which may be either. */
  private static <T> T whole(String text, Function<BigDecimal, T> exactly) {
    String digits = text.matches("[1-9]\\d{0,2}([,_]\\d{3})+") ? text.replaceAll("[,_]", "") : text;
    try {
      if (!Thousands.isAmbiguous(digits)) return exactly.apply(new BigDecimal(digits));
    } catch (NumberFormatException | ArithmeticException e) {
      if (text.matches("\\d+(\\.\\d[eE]\\d\\d+|[eE]\\d+)?"))
        throw new TypeConversionException("'" + text + "' is too large");
    }
    throw new TypeConversionException("'" + text + "' is not a whole number");
  }

  private static String explain(ParameterException e) {
    ArgSpec argument = e.getArgSpec();
    if (argument != null && argument.type().isEnum() && e.getValue() != null) {
      String name =
          argument instanceof OptionSpec option ? option.names()[0] : argument.paramLabel();
      String choices = String.join(", ", argument.completionCandidates());
      return name + " is " + e.getValue() + ". Choose from " + choices + ".";
    }
    String message = String.valueOf(e.getMessage()).replace("a double", "a number");

    if (e instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
      List<String> near = unmatched.getSuggestions();
      if (!near.isEmpty()) return message + ". Did you mean " + String.join(" or ", near) + "?";
    }
    return message + ".";
  }
}
