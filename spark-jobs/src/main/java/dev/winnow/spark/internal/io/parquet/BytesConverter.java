package dev.winnow.spark.internal.io.parquet;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;

/** Takes values that are stored as bytes. Each entry of a dictionary is decoded once. */
final class BytesConverter extends PrimitiveConverter {
  private final ParquetCells.Slot slot;
  private final Function<Binary, Object> decode;
  private Object[] entries = {};

  BytesConverter(ParquetCells.Slot slot, Function<Binary, Object> decode) {
    this.slot = slot;
    this.decode = decode;
  }

  @Override
  public boolean hasDictionarySupport() {
    return true;
  }

  @Override
  public void setDictionary(Dictionary dictionary) {
    entries = new Object[dictionary.getMaxId() + 1];
    Arrays.setAll(entries, id -> decode.apply(dictionary.decodeToBinary(id)));
  }

  @Override
  public void addValueFromDictionary(int id) {
    slot.set(entries[id]);
  }

  @Override
  public void addBinary(Binary value) {
    slot.set(decode.apply(value));
  }
}
