package dev.winnow.spark.internal.io;

import dev.winnow.spark.internal.table.Numbers;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a user may say about input files in place of detection. */
public final class ReadOptions {
  @Option(
      names = "--no-header",
      description = "The text has no header; name columns by number, from 1.")
  public boolean noHeader;

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      description =
          "tab, comma, semicolon, pipe, space, or spaces for runs of blanks. Default: detected.")
  public @Nullable Delimiter delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma. Default: detected.")
  public Numbers.DecimalMark decimal = Numbers.DecimalMark.AUTO;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text's character set. Default: detected.")
  public @Nullable Charset encoding;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "The number of lines above the header. Default: detected.")
  public @Nullable Integer skip;

  @Option(
      names = "--no-quotes",
      description = "A double quote in the text is an ordinary character.")
  public boolean noQuotes;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook. Default: its only one.")
  public @Nullable String sheet;
}
