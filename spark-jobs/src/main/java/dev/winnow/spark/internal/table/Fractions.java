package dev.winnow.spark.internal.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/**
 * Writes numbers from 0.001 up to 1, as most p-values are, straight into a buffer. The text is that
 * of {@link Numbers#format}, which takes several times as long.
 *
 * <p>A number is scaled by the power of ten at which doubles lie from 1 to 10 apart. At most one
 * multiple of ten then reads back as that double, and it is the shortest text. Without one, the
 * nearest whole number is. In this range all of that is exact in 128 bits.
 */
final class Fractions {
  /** The bytes that {@link #write} may touch. */
  static final int ROOM = 21;

  private static final int MANTISSA_BITS = 52;
  private static final int EXPONENT_BIAS = 1075;
  private static final long[] FIVES = LongStream.iterate(1, five -> 5 * five).limit(20).toArray();
  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030303030303030L;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Fractions() {}

  static boolean covers(double value) {
    return value >= 0.001 && value < 1;
  }

  /** Returns the place after the text. */
  static int write(double value, byte[] target, int at) {
    long bits = Double.doubleToRawLongBits(value);
    int binaryPlaces = EXPONENT_BIAS - (int) (bits >>> MANTISSA_BITS);
    // From 16 to 19. The quotient is log10(2).
    int places = binaryPlaces * 30_103 / 100_000 + 1;
    long mantissa = (bits & ((1L << MANTISSA_BITS) - 1)) | (1L << MANTISSA_BITS);
    long digits = shortest(mantissa, FIVES[places], binaryPlaces - places);

    long upper = digits / EIGHT_DIGITS;
    long middle = eachInAByte(upper % EIGHT_DIGITS);
    long last = eachInAByte(digits - upper * EIGHT_DIGITS);
    int end = at + "0.".length() + places;
    WORDS.set(target, at, ZEROS);
    target[end - 17] = (byte) ('0' + upper / EIGHT_DIGITS);
    target[at + 1] = '.';
    WORDS.set(target, end - 16, middle + ZEROS);
    WORDS.set(target, end - 8, last + ZEROS);
    return last != 0
        ? end - Long.numberOfLeadingZeros(last) / Byte.SIZE
        : end - 8 - Long.numberOfLeadingZeros(middle) / Byte.SIZE;
  }

  /** The whole number that stands for mantissa × spacing / 2^shift. */
  private static long shortest(long mantissa, long spacing, int shift) {
    long product = mantissa * spacing;
    long whole = (Math.multiplyHigh(mantissa, spacing) << -shift) | (product >>> shift);
    long one = 1L << shift;
    long rest = product & (one - 1);
    long aboveTen = whole % 10 * one + rest;
    // The spacing is odd, so no candidate lies just halfway between two doubles.
    if (2 * Math.min(aboveTen, 10 * one - aboveTen) < spacing) return (whole + 5) / 10 * 10;
    // Halfway between two whole numbers, the even one is taken.
    return whole + ((rest + one / 2 - 1 + (whole & 1)) >>> shift);
  }

  /** Eight digits, the first in the lowest byte. Each round divides all parts of a word at once. */
  private static long eachInAByte(long number) {
    long fours = (number / 10_000) | ((number % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007f0000007fL;
    long twos = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000f000f000f000fL;
    return tens | ((twos - 10 * tens) << 8);
  }
}
