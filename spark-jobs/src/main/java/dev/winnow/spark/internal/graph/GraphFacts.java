package dev.winnow.spark.internal.graph;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The facts that every job on graphs has. */
public interface GraphFacts {
  double alpha();

  long nodes();

  long pairs();

  int blocks();

  long discoveries();

  /** The discoveries, by the name that the commands on tests give them. */
  @JsonProperty
  default long rejected() {
    return discoveries();
  }

  boolean converged();

  /** The criterion for each number of blocks that was tried; null if none was. */
  @Nullable Map<Integer, Double> criterion();
}
