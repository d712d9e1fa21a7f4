package dev.winnow.spark.internal.io.input;

import dev.winnow.core.InvalidInputException;
import java.util.regex.Pattern;

/**
 * Formats that Winnow does not read, each with the first bytes by which it is known, once unpacked,
 * and a way to export it.
 */
enum ForeignFormat {
  JSON(
      "(?:\\xef\\xbb\\xbf)?\\s*(?:(?:\\[\\s*)*\\{\\s*\"[^\"]*\"\\s*:|\\[\\s*\\[\\s*[-\"\\d]|\\[(?:\\s*-?\\d[\\d.eE+-]*\\s*,){3})",
      "JSON",
      "In Python: pandas.read_json(FILE).to_csv('table.csv', index=False), with lines=True if each"
          + " line is a record."),
  HDF5(
      "\\x89HDF\\r\\n",
      "an HDF5 file, as .h5ad, .loom and .h5 are",
      "For .h5ad, in Python: anndata.read_h5ad(FILE).to_df().to_parquet('table.parquet')."),
  RDS(
      "[XB]\\n\\x00\\x00\\x00[\\x02\\x03]|A\\n[23]\\n\\d{5,7}\\n",
      "an .rds file of R",
      "In R: write.csv(readRDS(FILE), 'table.csv')."),
  RDATA("RD[XAB][23]\\n", "an .RData file of R", "In R: write.csv(get(load(FILE)), 'table.csv')."),
  STATA(
      "<stata_dta>|[\\x6e-\\x73][\\x01\\x02]\\x01",
      "a .dta file of Stata",
      "In Python: pandas.read_stata(FILE).to_csv('table.csv', index=False)."),
  PICKLE("\\x80[\\x02-\\x05]", "a pickle of Python", ""),
  SPSS("\\$FL[23]@", "a .sav file of SPSS", ""),
  SAS("\\x00{12}\\xc2\\xea\\x81\\x60|HEADER RECORD\\*{7}", "a file of SAS", ""),
  MATLAB("MATLAB \\d\\.\\d MAT-file", "a .mat file of MATLAB", ""),
  SQLITE("SQLite format 3\\x00", "an SQLite database", ""),
  AVRO("Obj\\x01", "an Avro file", ""),
  BCF(
      "BCF\\x02|BAM\\x01|\\x6c\\x1b\\x01",
      "a binary file of genotypes or reads (BCF, BAM or PLINK's .bed)",
      "Give the results of the tests on it."),
  PDF("%PDF-\\d", "a PDF document", ""),
  MARKUP(
      "(?i)(?:\\xef\\xbb\\xbf)?\\s*<(?:\\?xml|!doctype html|html|table)[ >]",
      "HTML or XML",
      "If it was downloaded, check that it is the table and not a page about it.");

  private final Pattern start;
  private final String title;
  private final String export;

  ForeignFormat(String start, String title, String export) {
    this.start = Pattern.compile(start);
    this.title = title;
    this.export = export;
  }

  /** Refuses a file that starts as one of these does. Each character of {@code start} is a byte. */
  static void refuse(String file, String start) {
    for (ForeignFormat format : values()) {
      if (format.start.matcher(start).lookingAt()) throw format.refusal(file);
    }
    // R packs with xz or bzip2 too, which Winnow cannot look into.
    if (start.startsWith("BZh") || start.startsWith("\u00fd7zXZ")) {
      if (file.matches("(?i).*\\.rds")) throw RDS.refusal(file);
      if (file.matches("(?i).*\\.rda(ta)?")) throw RDATA.refusal(file);
    }
  }

  private InvalidInputException refusal(String file) {
    return new InvalidInputException(
        (file
                + " is "
                + title
                + ", which Winnow does not read. Export the table as CSV or Parquet. "
                + export)
            .strip());
  }
}
