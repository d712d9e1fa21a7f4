package dev.winnow.spark.internal.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.spark.internal.io.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConcatenationTest {
  @TempDir java.nio.file.Path folder;

  /** Joins some parts, and returns the name of the file that has them all. */
  private static String join(FileSystem fs, Path folder) throws IOException {
    List<Path> parts = new ArrayList<>();
    for (String text : List.of("head\n", "", "a\nb\n", "c\n")) {
      parts.add(new Path(folder, "part" + parts.size()));
      try (OutputStream out = fs.create(parts.get(parts.size() - 1))) {
        out.write(text.getBytes(StandardCharsets.UTF_8));
      }
    }
    Path whole = Concatenation.of(parts, fs);
    try (InputStream in = fs.open(whole)) {
      assertThat(in).hasContent("head\na\nb\nc\n");
    }
    return whole.getName();
  }

  @Test
  void aDiskThatRefusesOffsetsGetsOneStream() throws IOException {
    Path here = new Path(folder.toUri());
    assertThat(GrowingFile.isPossibleIn(new Path(here, "kind"))).isTrue();
    Files.createDirectories(folder.resolve("refusing").resolve(GrowingFile.PROBE));
    assertThat(GrowingFile.isPossibleIn(new Path(here, "refusing"))).isFalse();
    assertThat(join(Storage.of(here, new Configuration()), new Path(here, "refusing")))
        .isEqualTo("whole");
  }

  @Test
  void aGrowingFileTakesItsPartsInAnyOrder() throws IOException {
    try (GrowingFile whole = new GrowingFile()) {
      for (int number : new int[] {2, 0, 4, 1, 3})
        whole.add(
            new Path(
                Files.writeString(folder.resolve("part" + number), ("" + number).repeat(number % 3))
                    .toUri()),
            number);
      assertThat(Storage.local(whole.finish()).orElseThrow()).hasContent("1224");
    }
    assertThat(folder.toFile().list()).containsExactly("part0");
  }

  @Tag("slow")
  @Test
  void hdfsJoinsBlocksUnlessItRefuses() throws IOException {
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, folder.toString());
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(conf).build()) {
      FileSystem fs = hdfs.getFileSystem();
      assertThat(join(fs, new Path(hdfs.getURI() + "/plain"))).isEqualTo("part0");
      FileSystem refusing =
          new FilterFileSystem(fs) {
            @Override
            public boolean hasPathCapability(Path path, String capability) {
              return true;
            }

            @Override
            public void concat(Path target, Path[] sources) throws IOException {
              throw new IOException("concat can not be called for files in an encryption zone.");
            }
          };
      assertThat(join(refusing, new Path(hdfs.getURI() + "/encrypted"))).isEqualTo("whole");
    }
  }
}
