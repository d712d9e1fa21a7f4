package dev.winnow.spark.adjust;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class AdjustKryoTest extends AdjustRoutesTest {
  @Override
  public SparkConf conf() {
    return super.conf().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  }
}
