package dev.winnow.spark.internal.io.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches text eight bytes at a time. The first byte of a word is its lowest. */
final class Words {
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long LOW_BITS = 0x7f * EACH_BYTE;
  static final long HIGH_BITS = ~LOW_BITS;

  /** Multiplying by this moves the high bits of a word's bytes into its top byte. */
  private static final long GATHER = 0x0002040810204081L;

  private static final VarHandle VIEW =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Words() {}

  static long at(byte[] text, int from) {
    return (long) VIEW.get(text, from);
  }

  /** The high bit of each byte that is the given character of ASCII. */
  static long marks(long word, int symbol) {
    return (HIGH_BITS - ((word & LOW_BITS) ^ (symbol * EACH_BYTE))) & ~word & HIGH_BITS;
  }

  /**
   * Marks the first byte that is a double quote, not ASCII, or below 16 and no tab. Later marks may
   * be wrong.
   */
  static long unusual(long word) {
    // A tab becomes 127, and the other bytes below 16 come to lie below 15.
    long turned = ((word ^ ('\t' * EACH_BYTE)) + LOW_BITS) & LOW_BITS;
    return ((turned - 15 * EACH_BYTE) | ((word ^ ('"' * EACH_BYTE)) - EACH_BYTE) | word)
        & HIGH_BITS;
  }

  /** The {@link #marks} side by side, in the lowest byte. */
  static long gather(long marks) {
    return (marks * GATHER) >>> 56;
  }
}
