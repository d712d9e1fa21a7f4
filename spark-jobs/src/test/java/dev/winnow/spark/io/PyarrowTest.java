package dev.winnow.spark.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.spark.cli.CommandTest;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PyarrowTest extends CommandTest {
  private static boolean python(Object... args) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(
                  Stream.concat(Stream.of("python3"), Stream.of(args).map(Object::toString))
                      .toList())
              .redirectErrorStream(true)
              .start();
      System.err.print(new String(process.getInputStream().readAllBytes(), UTF_8));
      return process.waitFor() == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "lz4", "zstd", "stream", "parquet"})
  void eachReadsTheOthersFiles(String kind) throws InterruptedException {
    assumeTrue(python("-c", "import pyarrow"), "python3 with pyarrow is not installed");
    String peer = "src/test/resources/arrow_peer.py";
    assertThat(python(peer, kind, folder.resolve("in"))).isTrue();
    tune("splitBytes", 20_000);
    String format = kind.equals("parquet") ? kind : "arrow";
    Ran ran = winnow("adjust", folder.resolve("in"), "--format", format).succeeds();
    assertThat(python(peer, "check", ran.output().resolve("results." + format))).isTrue();
  }
}
