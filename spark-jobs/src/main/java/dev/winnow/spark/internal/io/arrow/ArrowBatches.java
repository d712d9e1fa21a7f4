package dev.winnow.spark.internal.io.arrow;

import dev.winnow.spark.internal.io.InputFile;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.message.MessageMetadataResult;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * Loads chosen messages of a file or stream in turn. Arrow's own reader of files loads only the
 * first batch of each dictionary, which loses the values that later ones add (Arrow issue 38168).
 */
final class ArrowBatches extends ArrowReader {
  private static final long MAX_BATCH_BYTES = 4L << 30;

  private final FSDataInputStream in;
  private final Schema schema;
  private final List<Long> offsets;
  private int loaded;
  private long bytes;

  ArrowBatches(InputFile file, Schema schema, List<Long> offsets, Configuration hadoop)
      throws IOException {
    super(new RootAllocator(MAX_BATCH_BYTES), CommonsCompressionFactory.INSTANCE);
    in = file.open(hadoop);
    this.schema = schema;
    this.offsets = offsets;
  }

  BufferAllocator allocator() {
    return allocator;
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    prepareLoadNextBatch();
    while (loaded < offsets.size()) {
      MessageMetadataResult head = ArrowIndex.message(in, offsets.get(loaded++));
      if (head == null) throw new EOFException("a record batch is missing");
      bytes += head.getMessageLength() + head.getMessageBodyLength();
      ArrowBuf body =
          MessageSerializer.readMessageBody(
              ArrowIndex.channel(in), head.getMessageBodyLength(), allocator);
      if (head.headerType() != MessageHeader.DictionaryBatch) {
        loadRecordBatch(MessageSerializer.deserializeRecordBatch(head.getMessage(), body));
        return true;
      }
      loadDictionary(MessageSerializer.deserializeDictionaryBatch(head.getMessage(), body));
    }
    return false;
  }

  @Override
  public long bytesRead() {
    return bytes;
  }

  @Override
  protected Schema readSchema() {
    return schema;
  }

  @Override
  protected void closeReadSource() throws IOException {
    in.close();
    // A batch that failed to load has buffers that nothing frees, of which closing complains.
    if (allocator.getAllocatedMemory() == 0) allocator.close();
  }
}
