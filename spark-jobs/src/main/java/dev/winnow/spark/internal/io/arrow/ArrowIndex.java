package dev.winnow.spark.internal.io.arrow;

import dev.winnow.spark.internal.io.InputFile;
import dev.winnow.spark.internal.io.TypedFiles;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.ipc.message.MessageMetadataResult;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Where the messages of an Arrow IPC file or stream lie.
 *
 * @param replaces whether a stream replaces a dictionary, so that its messages must be read in turn
 * @param unmarked whether a stream lacks its end marker, which is optional
 */
record ArrowIndex(
    Schema schema,
    List<ArrowBlock> dictionaries,
    List<ArrowBlock> batches,
    boolean replaces,
    boolean unmarked) {
  static final String MAGIC = "ARROW1";

  static ArrowIndex of(InputFile file, Configuration hadoop) throws IOException {
    try (FSDataInputStream in = file.open(hadoop)) {
      return in.read() == 'A' ? ofFile(in, file.length()) : ofStream(in, file.length());
    }
  }

  /** The head of the message at an offset; null at the end of a stream. */
  static MessageMetadataResult message(FSDataInputStream in, long offset) throws IOException {
    in.seek(offset);
    return MessageSerializer.readMessage(channel(in));
  }

  static ReadChannel channel(FSDataInputStream in) {
    return new ReadChannel(Channels.newChannel(in));
  }

  static long length(ArrowBlock block) {
    return block.getMetadataLength() + block.getBodyLength();
  }

  private static ArrowIndex ofFile(FSDataInputStream in, long length) throws IOException {
    byte[] bytes = TypedFiles.footer(in, length, MAGIC, "Arrow");
    ArrowFooter footer = new ArrowFooter(Footer.getRootAsFooter(ByteBuffer.wrap(bytes)));
    return new ArrowIndex(
        footer.getSchema(), footer.getDictionaries(), footer.getRecordBatches(), false, false);
  }

  private static ArrowIndex ofStream(FSDataInputStream in, long length) throws IOException {
    in.seek(0);
    Schema schema = MessageSerializer.deserializeSchema(channel(in));
    List<ArrowBlock> dictionaries = new ArrayList<>();
    List<ArrowBlock> batches = new ArrayList<>();
    Set<Long> defined = new HashSet<>();
    boolean replaces = false;
    long offset = in.getPos();
    while (offset < length) {
      if (length - offset < Long.BYTES) throw new EOFException("the Arrow stream ends early");
      MessageMetadataResult message = message(in, offset);
      if (message == null && in.getPos() == length) break;
      if (message == null) throw new IOException("more data follows the end of the Arrow stream");
      ArrowBlock block =
          new ArrowBlock(offset, (int) (in.getPos() - offset), message.getMessageBodyLength());
      offset += length(block);
      if (block.getBodyLength() < 0 || offset > length)
        throw new EOFException("the Arrow stream ends early");
      if (message.headerType() == MessageHeader.DictionaryBatch) {
        DictionaryBatch batch =
            (DictionaryBatch) message.getMessage().header(new DictionaryBatch());
        replaces |= !defined.add(batch.id()) && !batch.isDelta();
        dictionaries.add(block);
      } else {
        batches.add(block);
      }
    }
    return new ArrowIndex(schema, dictionaries, batches, replaces, offset == length);
  }
}
