package example;

import dev.winnow.Winnow;
import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.cli.Main;
import org.apache.spark.sql.SparkSession;

/** Takes a gzipped table and an output folder. Runs a job that succeeds and two that fail. */
public final class Dependent {
  private Dependent() {}

  public static void main(String[] args) {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      Main.main(new String[] {"adjust", args[0], "--output", args[1]});
      for (String p : new String[] {"id + 2", "CAST(raise_error('no such gene') AS DOUBLE)"}) {
        try {
          Winnow.adjust().run(spark.range(3).selectExpr(p + " AS p")).close();
        } catch (InvalidInputException e) {
          System.out.println("Refused: " + e.getMessage());
        } catch (Exception e) {
          System.out.println("Failed: " + e.getMessage());
        }
      }
    }
  }
}
