package dev.winnow.spark;

import dev.winnow.spark.internal.graph.GraphMl;
import dev.winnow.spark.internal.job.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The result of a job that finds a graph.
 *
 * @param <S> the job's summary
 */
public abstract class GraphResult<S extends GraphSummary> extends Result<S> {
  private final GraphMl graph;

  /** For Winnow's own jobs. */
  protected GraphResult(Outcome<?> outcome, S summary) {
    super(outcome, summary);
    graph = outcome.attached(GraphMl.class);
  }

  /**
   * Writes the nodes and the edges found as GraphML, for Cytoscape or igraph. The stream stays
   * open.
   */
  public final void writeGraphMl(OutputStream out) throws IOException {
    whileOpen(() -> graph).write(out);
  }

  /** The edges found; with {@code allPairs}, every pair, with {@code rejected}. */
  public final Dataset<Row> edges() {
    return table("edges", "");
  }

  /** For each node: {@code node, block, probability}. */
  public final Dataset<Row> nodes() {
    return table("nodes", "");
  }

  /** The fit, as the text of {@code model.json}. */
  public final String modelJson() {
    return file("model.json");
  }
}
