package dev.winnow.spark.internal.sort;

import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.Ranking;
import java.io.Serializable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** What a procedure concluded for the families of one shard. */
public final class ShardFit implements Serializable {
  public final int firstFamily;
  public final ShardCurves curves;

  /** The fit of each family that starts in the shard; null where the family has no test. */
  public final FamilyFit[] fits;

  private ShardFit(
      Kernel<Integer, FamilyProcedure> procedures,
      Shard plain,
      @Nullable Shard weighted,
      PerFamily<FamilyDecision> decisions) {
    firstFamily = plain.firstFamily;
    fits = new FamilyFit[plain.divided && plain.run(firstFamily).index > 0 ? 0 : plain.families()];
    curves =
        new ShardCurves(
            weighted == null ? plain : weighted,
            (family, run) -> {
              FamilyDecision decision =
                  decisions.get(
                      family,
                      () ->
                          weighted == null
                              ? procedures.apply(family).decide(Ranking.of(run), null)
                              : procedures
                                  .apply(family)
                                  .decide(Ranking.of(plain.run(family)), Ranking.of(run)));
              if (fits.length > 0) fits[family - firstFamily] = decision.fit();
              return decision.curve().apply(run);
            });
  }

  /** Decides on every family. With weights, {@code weighted} has the tests sorted by p/w. */
  public static JavaRDD<ShardFit> of(
      FamilyProcedure procedure, SortedShards plain, @Nullable SortedShards weighted) {
    return ofEach(family -> procedure, plain, weighted);
  }

  /** The same, where each family has a procedure of its own. */
  public static JavaRDD<ShardFit> ofEach(
      Kernel<Integer, FamilyProcedure> procedures,
      SortedShards plain,
      @Nullable SortedShards weighted) {
    PerFamily<FamilyDecision> decisions =
        plain.perFamily(
            family ->
                procedures
                    .apply(family.number())
                    .decide(
                        plain.ranking(family), weighted == null ? null : weighted.ranking(family)));
    if (weighted == null)
      return plain.sorted().map(shard -> new ShardFit(procedures, shard, null, decisions));
    JavaPairRDD<Shard, Shard> both = plain.sorted().zip(weighted.sorted());
    return both.map(pair -> new ShardFit(procedures, pair._1(), pair._2(), decisions));
  }

  /** A family's number and its fit, which is null if it has no test. */
  public record NumberedFit(int family, @Nullable FamilyFit fit) {}

  public Stream<NumberedFit> numbered() {
    return IntStream.range(0, fits.length).mapToObj(f -> new NumberedFit(firstFamily + f, fits[f]));
  }
}
