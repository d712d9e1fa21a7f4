package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.pvalue.KeySort;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some features of a matrix, tested as they were observed. One that never varies is no test. */
public final class MatrixPart extends NullPart {
  /** By row, as {@link #scores} is. */
  public final double[] statistics;

  public final double[] effects;
  public final SampleSpreads spreads;
  private final FeatureTest test;

  /** The features by ascending observed score, and for each chunk those scores and their keys. */
  private final FeatureChunk[] chunks;

  private final double[][] chunkScores;
  private final double[][] chunkKeys;

  /** Takes each feature's finite values, by sample. */
  public MatrixPart(double[][] features, FeatureTest test) {
    super(missing(features.length), missing(features.length));
    this.test = test;
    statistics = missing(features.length);
    effects = missing(features.length);
    spreads = new SampleSpreads(test.design.samples());
    int[] varying =
        IntStream.range(0, features.length)
            .filter(f -> Arrays.stream(features[f]).anyMatch(value -> value != features[f][0]))
            .toArray();
    double[][] prepared = new double[features.length][];
    Contrast observed = Contrast.of(test.design.statistic, test.design.values);
    for (int f : varying) {
      prepared[f] = test.prepare(features[f]);
      effects[f] = test.effect(features[f], observed);
      if (test.design.hasGroups()) spreads.add(test.scaled(features[f]), test.design);
    }
    for (int[] rows : inChunks(varying)) {
      ChunkStatistics own = statistics(chunk(prepared, rows));
      own.score(observed);
      for (int i = 0; i < rows.length; i++) {
        scores[rows[i]] = own.scores[i];
        keys[rows[i]] = own.key(i);
        statistics[rows[i]] = own.statistic(i);
      }
    }
    List<int[]> sorted = inChunks(KeySort.order(scores));
    chunks = sorted.stream().map(rows -> chunk(prepared, rows)).toArray(FeatureChunk[]::new);
    chunkScores =
        sorted.stream().map(rows -> KeySort.gather(scores, rows)).toArray(double[][]::new);
    chunkKeys = sorted.stream().map(rows -> KeySort.gather(keys, rows)).toArray(double[][]::new);
  }

  private static double[] missing(int size) {
    double[] values = new double[size];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private static List<int[]> inChunks(int[] rows) {
    return IntStream.iterate(0, from -> from < rows.length, from -> from + FeatureChunk.WIDTH)
        .mapToObj(
            from ->
                Arrays.copyOfRange(rows, from, Math.min(rows.length, from + FeatureChunk.WIDTH)))
        .toList();
  }

  private static FeatureChunk chunk(double[][] prepared, int[] rows) {
    return new FeatureChunk(
        Arrays.stream(rows).mapToObj(row -> prepared[row]).toArray(double[][]::new));
  }

  private ChunkStatistics statistics(FeatureChunk chunk) {
    return new ChunkStatistics(test.design.statistic, test.alternative, chunk);
  }

  public long tests() {
    return Stream.of(chunks).mapToLong(FeatureChunk::size).sum();
  }

  @Override
  void each(int[] shuffles, double below, Sight sight) {
    int[] wanted =
        IntStream.range(0, chunks.length)
            .filter(c -> Arrays.stream(chunkKeys[c]).anyMatch(key -> key < below))
            .toArray();
    if (wanted.length == 0) return;
    List<Contrast> contrasts =
        Arrays.stream(shuffles)
            .mapToObj(b -> Contrast.of(test.design.statistic, test.shuffling.design(b)))
            .toList();
    for (int c : wanted) {
      ChunkStatistics own = statistics(chunks[c]);
      Drawn drawn = new Drawn(own.scores, chunkScores[c], chunkKeys[c], own::key);
      for (int place = 0; place < shuffles.length; place++) {
        own.score(contrasts.get(place));
        sight.see(place, drawn);
      }
    }
  }
}
