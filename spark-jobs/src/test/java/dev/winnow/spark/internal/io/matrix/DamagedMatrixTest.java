package dev.winnow.spark.internal.io.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.table.RowProblem;
import dev.winnow.spark.io.MatrixWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged matrix is refused as bad input, or else has no more cells than its bytes can back. */
class DamagedMatrixTest {
  private static final Configuration HADOOP = new Configuration();
  private static final double[][] CELLS = {{1, 0, 2.5}, {0, 4, 0}, {2.5, 0, 7}};

  @TempDir Path folder;

  private StoredMatrix read(byte[] bytes, boolean npy) throws IOException {
    InputFile file =
        new InputFile(Files.write(folder.resolve("matrix"), bytes).toUri(), bytes.length, 0);
    return npy ? NpyFile.of(file, HADOOP) : MarketFile.of(file, HADOOP);
  }

  private static byte[] damage(byte[] whole, Random random) {
    int at = random.nextInt(whole.length);
    byte sign =
        (byte)
            (random.nextBoolean()
                ? random.nextInt(256)
                : "0123456789 ,()-.e\n".charAt(random.nextInt(18)));
    return switch (random.nextInt(4)) {
      case 0 -> Arrays.copyOf(whole, at);
      case 1 -> ArrayUtils.remove(whole, at);
      case 2 -> ArrayUtils.insert(at, whole, sign);
      default -> ArrayUtils.insert(at, ArrayUtils.remove(whole, at), sign);
    };
  }

  @Test
  void npyKeepsItsCellsOrIsRefused() throws IOException {
    Random random = new Random(1);
    byte[] whole = MatrixWriter.npy("<i2", false, "3, 2", 1, 2, 3, 4, 5, 6);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      try {
        StoredMatrix matrix = read(damage(whole, random), true);
        assertThat(matrix.rows() * matrix.columns()).isEqualTo(6);
      } catch (RowProblem problem) {
        assertThat(problem.getMessage()).hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 1499);
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void matrixMarketIsReadOrRefused(boolean sparse, boolean symmetric) throws IOException {
    Random random = new Random(2);
    byte[] whole = MatrixWriter.market(CELLS, sparse, symmetric).getBytes(UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      try {
        StoredMatrix matrix = read(damage(whole, random), false);
        // Only a list of entries can have other sides and the same entries.
        assertThat(matrix.rows() * matrix.columns())
            .isBetween(9L, sparse && !symmetric ? 300L : 9L);
      } catch (RowProblem problem) {
        assertThat(problem.getMessage()).hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isBetween(300, 599);
  }

  @Test
  void aHugeShapeIsRefusedWithoutMemory() throws IOException {
    read(MatrixWriter.market(CELLS, true, true).getBytes(UTF_8), false);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (String shape :
        List.of(
            "2000000000, 2000000000",
            "9999, 9999",
            "4294967296, 4294967296, 4294967296",
            "99999999999999999999999,",
            "0, 3000000000"))
      assertThatThrownBy(() -> read(MatrixWriter.npy("<f8", false, shape), true))
          .isInstanceOf(RowProblem.class);
    for (String shape :
        List.of(
            "coordinate real general\n2000000000 200000 1",
            "coordinate real general\n9999 9999 1",
            "coordinate real general\n9999 9999 24000000",
            "array real general\n4999 4999",
            "array real general\n999999999999999999 9"))
      assertThatThrownBy(
              () -> read(("%%MatrixMarket matrix " + shape + "\n1 1 1\n").getBytes(UTF_8), false))
          .isInstanceOf(RowProblem.class);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50 << 20);
  }
}
