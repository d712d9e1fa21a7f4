package dev.winnow.spark.internal.sort;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.adjust.AdjustProcedure.FamilyDecision;
import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.Ranking;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The procedure's outcome on one shard. */
public final class ShardFit implements Serializable {
  private static final long serialVersionUID = 1;

  public final int firstFamily;
  public final ShardCurves curves;

  /** One for each family that starts in the shard; null where the family has no test. */
  public final FamilyFit[] fits;

  /** Decides on whole families here; those that span shards were decided before. */
  ShardFit(
      AdjustProcedure procedure,
      Shard plain,
      @Nullable Shard weighted,
      Map<Integer, Tuple2<FamilyFit, Ranking.Kernel<Curve>>> divided) {
    firstFamily = plain.firstFamily;
    FamilyFit[] found =
        new FamilyFit[plain.divided && plain.run(0).index > 0 ? 0 : plain.families()];
    curves =
        new ShardCurves(
            weighted == null ? plain : weighted,
            (f, run) -> {
              if (plain.divided) {
                Tuple2<FamilyFit, Ranking.Kernel<Curve>> decided =
                    requireNonNull(divided.get(plain.firstFamily));
                Arrays.fill(found, decided._1());
                return decided._2().apply(run);
              }
              FamilyDecision outcome =
                  weighted == null
                      ? procedure.decide(Ranking.of(run), null)
                      : procedure.decide(Ranking.of(plain.run(f)), Ranking.of(run));
              found[f] = outcome.fit();
              return outcome.curve().apply(run);
            });
    fits = found;
  }

  public static JavaRDD<ShardFit> of(
      AdjustProcedure procedure, SortedShards plain, @Nullable SortedShards weighted) {
    Map<Integer, Tuple2<FamilyFit, Ranking.Kernel<Curve>>> divided = new HashMap<>();
    for (int family : plain.layout().dividedFamilies()) {
      FamilyDecision outcome =
          procedure.decide(
              plain.ranking(family), weighted == null ? null : weighted.ranking(family));
      divided.put(family, new Tuple2<>(outcome.fit(), outcome.curve()));
    }
    if (weighted == null)
      return plain.sorted().map(shard -> new ShardFit(procedure, shard, null, divided));
    return plain
        .sorted()
        .zipPartitions(
            weighted.sorted(),
            (one, other) ->
                List.of(new ShardFit(procedure, one.next(), other.next(), divided)).iterator());
  }
}
