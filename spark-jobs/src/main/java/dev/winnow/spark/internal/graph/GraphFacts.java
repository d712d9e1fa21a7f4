package dev.winnow.spark.internal.graph;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The facts that every job on graphs has. */
public interface GraphFacts {
  double alpha();

  long nodes();

  long pairs();

  int blocks();

  long discoveries();

  boolean converged();

  /** The criterion for each number of blocks that was tried; null if none was. */
  @Nullable Map<Integer, Double> criterion();
}
