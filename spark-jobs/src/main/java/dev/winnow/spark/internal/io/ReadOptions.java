package dev.winnow.spark.internal.io;

import dev.winnow.core.internal.options.Option;
import dev.winnow.spark.internal.table.Numbers;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What a user may say about input files in place of detection. */
public final class ReadOptions {
  /** No option: the command says it. */
  public InputKind expected = InputKind.P_VALUES;

  @Option(help = "The text has no header; name columns by number, from 1.")
  public boolean noHeader;

  @Option(
      label = "NAME",
      help = "tab, comma, semicolon, pipe, space, or spaces for runs of blanks. Default: detected.")
  public @Nullable Delimiter delimiter;

  @Option(label = "MARK", help = "point or comma. Default: detected.")
  public Numbers.DecimalMark decimal = Numbers.DecimalMark.AUTO;

  @Option(label = "MARK", help = "point or comma, where that marks thousands. Default: detected.")
  public Numbers.DecimalMark thousands = Numbers.DecimalMark.AUTO;

  @Option(label = "NAME", help = "The text's character set. Default: detected.")
  public @Nullable Charset encoding;

  @Option(label = "N", help = "The number of lines above the header. Default: detected.")
  public @Nullable Integer skip;

  @Option(help = "A double quote in the text is an ordinary character.")
  public boolean noQuotes;

  @Option(label = "NAME", help = "The sheet of a workbook. Default: its only one.")
  public @Nullable String sheet;
}
