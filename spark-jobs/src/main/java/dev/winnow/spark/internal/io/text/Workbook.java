package dev.winnow.spark.internal.io.text;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.InputKind;
import dev.winnow.spark.internal.io.ReadOptions;
import dev.winnow.spark.internal.table.Numbers;
import dev.winnow.spark.internal.table.TextSink;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.hadoop.conf.Configuration;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * Turns one sheet of an .xlsx workbook into text on the driver, so that one reader finds the table
 * in both.
 */
final class Workbook {
  private static final long MAX_FILE = 128 << 20;
  private static final long MAX_SHEET = 1 << 30;
  private static final long MAX_TEXT = 128 << 20;
  private static final int MAX_ROWS = 1 << 20;
  private static final Pattern DATE_FORMAT = Pattern.compile("(?i).*(d|yy|mmm|h:m).*");

  private Workbook() {}

  static TextFile read(InputFile file, ReadOptions options, Configuration hadoop)
      throws IOException {
    requireWithinLimits(file, file.length() <= MAX_FILE);
    byte[] zipped;
    try (InputStream in = file.open(hadoop)) {
      zipped = in.readAllBytes();
    }
    checkParts(file, zipped);
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(new ByteArrayInputStream(zipped), new ReadingOptions(true, false))) {
      Sheet sheet = choose(file, workbook, options.sheet);
      return TextFile.ofSheet(
          file,
          sheet.getName(),
          text(file, sheet, options.expected == InputKind.PAIRS ? margin(sheet) : 0),
          options);
    }
  }

  private static void requireWithinLimits(InputFile file, boolean within) {
    Checks.require(
        within,
        file.name()
            + " is over the limits for a workbook: 128 MiB as a file, 1 GiB for a sheet's XML, 128"
            + " MiB of text. Save the sheet as CSV.");
  }

  /** A small archive can unpack to any size, and need not state it truly. */
  private static void checkParts(InputFile file, byte[] zipped) throws IOException {
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(zipped)).get()) {
      Checks.require(
          zip.getEntry("[Content_Types].xml") != null && zip.getEntry("xl/workbook.bin") == null,
          "%s is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.",
          file.name());
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (!entry.getName().matches(".*\\.(xml|rels)")) continue;
        long limit = entry.getName().contains("worksheets/") ? MAX_SHEET : MAX_TEXT;
        requireWithinLimits(file, entry.getSize() <= limit);
        try (InputStream in = zip.getInputStream(entry)) {
          in.skipNBytes(entry.getSize());
          if (in.read() >= 0) throw new ZipException("a part is larger than it says");
        }
      }
    }
  }

  private static Sheet choose(InputFile file, ReadableWorkbook workbook, @Nullable String wanted)
      throws IOException {
    List<Sheet> sheets = workbook.getSheets().toList();
    List<Sheet> fitting = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (wanted == null
          ? sheets.size() == 1 || hasNumbers(sheet)
          : sheet.getName().equalsIgnoreCase(wanted)) fitting.add(sheet);
    }
    if (fitting.size() == 1) return fitting.get(0);
    String problem =
        wanted != null
            ? "no sheet " + wanted
            : Wording.count(fitting.size(), "sheet") + " with numbers";
    String names = sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "));
    throw Checks.invalid("%s has %s. Choose with --sheet from: %s.", file.name(), problem, names);
  }

  /** Tells a table from a sheet of notes, which has no numbers. */
  private static boolean hasNumbers(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.flatMap(Row::stream).anyMatch(cell -> Numbers.isNumber(text(cell)));
    }
  }

  /** The empty columns at the left, which would keep a matrix from being square. */
  private static int margin(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.flatMap(Row::stream)
          .filter(cell -> !text(cell).isEmpty())
          .mapToInt(Cell::getColumnIndex)
          .min()
          .orElse(0);
    }
  }

  private static int width(Row row) {
    int width = row.getCellCount();
    while (width > 0 && text(row.getCell(width - 1)).isEmpty()) width--;
    return width;
  }

  /**
   * A line for each row, so that line numbers are row numbers; a line break in a cell becomes a
   * space.
   */
  private static byte[] text(InputFile file, Sheet sheet, int margin) throws IOException {
    int width;
    try (Stream<Row> rows = sheet.openStream()) {
      width = rows.mapToInt(Workbook::width).max().orElse(0);
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    TextSink sink = new TextSink(text, ',', false);
    try (Stream<Row> rows = sheet.openStream()) {
      int written = 0;
      for (Iterator<Row> each = rows.iterator(); each.hasNext(); written++) {
        Row row = each.next();
        requireWithinLimits(file, text.size() <= MAX_TEXT && row.getRowNum() <= MAX_ROWS);
        for (; written + 1 < row.getRowNum(); written++) sink.endRow();
        for (int c = margin; c < width; c++)
          sink.cell(
              c < row.getCellCount() ? text(row.getCell(c)).replaceAll("\r\n|[\r\n]", " ") : "");
        sink.endRow();
      }
    }
    sink.flush();
    return text.toByteArray();
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) return "";
    if (cell.getType() == CellType.NUMBER && isDate(cell)) {
      LocalDateTime time = cell.asDate();
      boolean wholeDay = time.toLocalTime().equals(LocalTime.MIDNIGHT);
      return wholeDay ? time.toLocalDate().toString() : time.toString();
    }
    // A formula that was never calculated has no value, which is not the same as a missing one.
    if (cell.getType() == CellType.FORMULA && cell.getRawValue() == null)
      return "=" + cell.getFormula();
    if (cell.getType() == CellType.BOOLEAN) return cell.getText();
    return Objects.requireNonNullElse(cell.getRawValue(), "");
  }

  private static boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    // Formats 14 to 22 are built in. In the others, brackets and quotes hold colours and text.
    return (id != null && id >= 14 && id <= 22)
        || (format != null
            && DATE_FORMAT.matcher(format.replaceAll("\\[[^]]*]|\"[^\"]*\"|\\\\.", "")).matches());
  }
}
