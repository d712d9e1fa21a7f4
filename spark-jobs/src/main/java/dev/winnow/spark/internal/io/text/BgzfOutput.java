package dev.winnow.spark.internal.io.text;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Writes gzip as bgzip does, so that any gzip reader opens it, tabix indexes it, and tasks can
 * divide it.
 */
public final class BgzfOutput extends OutputStream {
  /** Leaves room for data that does not shrink. */
  private static final int BLOCK = 0xff00;

  private final OutputStream out;
  private final boolean last;
  private final Deflater deflater = new Deflater(2, true);
  private final byte[] block = new byte[BLOCK];
  private final ByteBuffer member =
      ByteBuffer.allocate(Bgzf.MAX_BLOCK).order(ByteOrder.LITTLE_ENDIAN);
  private int size;

  /** The {@code last} stream of a file also writes the empty member that marks its end. */
  public BgzfOutput(OutputStream out, boolean last) {
    this.out = out;
    this.last = last;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int copied = Math.min(count - done, BLOCK - size);
      System.arraycopy(bytes, from + done, block, size, copied);
      size += copied;
      done += copied;
      if (size == BLOCK) writeMember();
    }
  }

  @Override
  public void flush() throws IOException {
    if (size > 0) writeMember();
  }

  private void writeMember() throws IOException {
    deflater.reset();
    deflater.setInput(block, 0, size);
    deflater.finish();
    member.clear().put(Bgzf.SIGNATURE).putShort((short) 0);
    while (!deflater.finished()) deflater.deflate(member);
    CRC32 crc = new CRC32();
    crc.update(block, 0, size);
    member.putInt((int) crc.getValue()).putInt(size);
    member.putShort(Bgzf.HEADER - 2, (short) (member.position() - 1));
    out.write(member.array(), 0, member.position());
    size = 0;
  }

  @Override
  public void close() throws IOException {
    try (out) {
      flush();
      if (last) writeMember();
    } finally {
      deflater.end();
    }
  }
}
