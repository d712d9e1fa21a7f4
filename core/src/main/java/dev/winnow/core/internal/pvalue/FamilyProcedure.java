package dev.winnow.core.internal.pvalue;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A procedure that gives each p-value of a family an adjusted one. */
@FunctionalInterface
public interface FamilyProcedure extends Serializable {
  /** Takes at least one test. {@code weighted} ranks p/w, where there are weights. */
  FamilyDecision decide(Ranking ranking, @Nullable Ranking weighted);

  /** Replaces the keys of a family in memory by their adjusted ones, and returns the array. */
  default double[] adjust(double[] keys) {
    MemoryRanking ranking = new MemoryRanking(keys, new double[0]);
    return ranking.replaceKeys(decide(ranking, null).curve());
  }

  /** Plain Benjamini-Hochberg, with which other methods end. */
  static FamilyProcedure bh(double alpha) {
    return (ranking, unused) -> {
      long m = ranking.size();
      Decision decision = Stepwise.up(ranking, StepScores.linear((double) m), 1, alpha);
      FamilyStats stats = FamilyStats.of(ranking, m, alpha);
      FamilyFit fit = new FamilyFit(stats, decision, Double.NaN, false, false);
      return new FamilyDecision(fit, decision.curve);
    };
  }
}
