package dev.winnow.spark.internal.io.output;

import dev.winnow.spark.internal.io.FormatWriter;
import dev.winnow.spark.internal.io.PartFiles;
import dev.winnow.spark.internal.io.arrow.ArrowWriter;
import dev.winnow.spark.internal.io.parquet.ParquetOutput;
import dev.winnow.spark.internal.io.text.TextOutput;
import dev.winnow.spark.internal.table.Format;
import dev.winnow.spark.internal.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.Path;

/** The one way out for tables. Tasks write parts, which are joined in order or kept apart. */
public record TableWriter(Format format, boolean partitioned, boolean excelSafe) {
  /** Writes the table into the folder in which a result is staged. */
  public StagedOutput write(Table table, String name, Path folder) {
    String file = name + "." + format;
    return table
        .engine()
        .step("Writing " + name, () -> Uncheck.get(() -> stage(table, file, folder)));
  }

  private StagedOutput stage(Table table, String name, Path folder) throws IOException {
    FormatWriter writer =
        switch (format) {
          case PARQUET -> new ParquetOutput();
          case ARROW -> new ArrowWriter();
          case TSV, CSV, TSV_GZ, CSV_GZ -> new TextOutput(format, excelSafe);
        };
    List<Path> parts =
        writer.writeParts(table, new PartFiles(new Path(folder, name + ".parts"), partitioned));
    Optional<Path> whole = Optional.empty();
    if (!partitioned) whole = writer.join(parts, new Path(folder, name), table.engine().hadoop());
    if (whole.isPresent()) return StagedOutput.file(name, whole.get());
    return StagedOutput.folder(name, parts, format);
  }
}
