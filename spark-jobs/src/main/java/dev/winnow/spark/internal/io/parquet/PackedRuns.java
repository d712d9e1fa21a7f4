package dev.winnow.spark.internal.io.parquet;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Parquet's hybrid of repeated and bit-packed runs, in which it stores levels and the ids of a
 * dictionary.
 */
final class PackedRuns {
  private PackedRuns() {}

  /** Decodes the first {@code count} numbers of so many bits. The buffer is little-endian. */
  static void decode(ByteBuffer in, int bits, int[] numbers, int count) {
    for (int at = 0; at < count; ) {
      int header = varint(in);
      int end =
          (int) Math.min(count, at + (long) (header >>> 1) * (header % 2 == 0 ? 1 : Byte.SIZE));
      if (header % 2 == 0) {
        int value = 0;
        for (int shift = 0; shift < bits; shift += Byte.SIZE)
          value |= Byte.toUnsignedInt(in.get()) << shift;
        Arrays.fill(numbers, at, end, value);
      } else {
        unpack(in, bits, numbers, at, end);
      }
      at = end;
    }
  }

  /** Whether so many numbers of one bit are one run of ones. The buffer is not moved. */
  static boolean areOnes(ByteBuffer in, int count) {
    ByteBuffer ahead = in.duplicate();
    int header = count == 0 ? 1 : varint(ahead);
    return header % 2 == 0 && header >>> 1 >= count && ahead.get() == 1;
  }

  /** Decodes numbers that are only packed, from the lowest bit up. */
  static void unpack(ByteBuffer in, int bits, int[] numbers, int from, int to) {
    long mask = (1L << bits) - 1;
    long held = 0;
    int spare = 0;
    int next = in.position();
    for (int i = from; i < to; i++) {
      for (; spare < bits; spare += Byte.SIZE) held |= Byte.toUnsignedLong(in.get(next++)) << spare;
      numbers[i] = (int) (held & mask);
      held >>>= bits;
      spare -= bits;
    }
    in.position(next);
  }

  private static int varint(ByteBuffer in) {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = in.get();
      value |= (part & 0x7f) << shift;
      if (part >= 0) return value;
    }
  }
}
