package dev.winnow.spark.internal.io.arrow;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.Storage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** Joins Arrow files that have the same schema and dictionaries, by copying their messages. */
final class ArrowJoin {
  private static final int BUFFER_BYTES = 1 << 16;

  private ArrowJoin() {}

  /** Deletes each part once it is copied. */
  static void join(List<Path> parts, Path whole, Configuration hadoop) throws IOException {
    Schema schema = ArrowIndex.of(InputFile.of(parts.get(0), hadoop), hadoop).schema();
    OutputStream bytes = new BufferedOutputStream(Storage.create(whole, hadoop), BUFFER_BYTES);
    try (WriteChannel out = new WriteChannel(Channels.newChannel(bytes))) {
      out.write(ArrowIndex.MAGIC.getBytes(US_ASCII));
      out.align();
      MessageSerializer.serialize(out, schema);
      List<ArrowBlock> dictionaries = new ArrayList<>();
      List<ArrowBlock> batches = new ArrayList<>();
      for (Path part : parts) {
        InputFile file = InputFile.of(part, hadoop);
        ArrowIndex index = ArrowIndex.of(file, hadoop);
        try (FSDataInputStream in = file.open(hadoop)) {
          if (dictionaries.isEmpty()) copy(in, index.dictionaries(), out, dictionaries);
          copy(in, index.batches(), out, batches);
        }
        Storage.of(part, hadoop).delete(part, false);
      }
      ArrowStreamWriter.writeEndOfStream(out, IpcOption.DEFAULT);
      long footer = out.write(new ArrowFooter(schema, dictionaries, batches), false);
      out.writeIntLittleEndian(Math.toIntExact(footer));
      out.write(ArrowIndex.MAGIC.getBytes(US_ASCII));
    }
  }

  private static void copy(
      FSDataInputStream in, List<ArrowBlock> blocks, WriteChannel out, List<ArrowBlock> copies)
      throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    for (ArrowBlock block : blocks) {
      long offset = out.getCurrentPosition();
      copies.add(new ArrowBlock(offset, block.getMetadataLength(), block.getBodyLength()));
      in.seek(block.getOffset());
      for (long left = ArrowIndex.length(block); left > 0; left -= buffer.length) {
        int size = (int) Math.min(left, buffer.length);
        in.readFully(buffer, 0, size);
        out.write(ByteBuffer.wrap(buffer, 0, size));
      }
    }
  }
}
