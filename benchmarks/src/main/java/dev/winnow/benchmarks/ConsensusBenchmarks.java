package dev.winnow.benchmarks;

import dev.winnow.core.internal.text.Wording;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;

/** {@code consensus} beside a plain copy. */
final class ConsensusBenchmarks {
  private ConsensusBenchmarks() {}

  static void large() throws Exception {
    for (String density : List.of("0.0014", "0.0056")) {
      Path data =
          Bench.simulated("networks", 50_000, "parquet", "--networks", "50", "--density", density);
      List<Bench.Timed> times = WarmSpark.time("4g", 1, data, "copy", "consensus");
      Bench.report(
          "winnow consensus, 50,000 nodes, 50 networks, "
              + Wording.count(rows(data))
              + " edges, 4 GB heap",
          times.get(1));
      Bench.beside("Plain Spark copy", times.get(0), times.get(1));
      System.out.println();
    }
  }

  private static long rows(Path table) throws IOException {
    long rows = 0;
    try (DirectoryStream<Path> parts = Files.newDirectoryStream(table, "part-*")) {
      for (Path part : parts) {
        try (ParquetFileReader reader =
            ParquetFileReader.open(
                HadoopInputFile.fromPath(
                    new org.apache.hadoop.fs.Path(part.toUri()), new Configuration()))) {
          rows += reader.getRecordCount();
        }
      }
    }
    return rows;
  }
}
