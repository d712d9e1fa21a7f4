package dev.winnow.spark.internal.posthoc;

import dev.winnow.core.internal.bounds.Overlaps;
import dev.winnow.core.internal.bounds.RegionTree;
import dev.winnow.core.internal.bounds.RegionTree.RegionTreeBuilder;
import dev.winnow.core.internal.exec.Partitioned.Kernel;
import dev.winnow.spark.internal.bounds.BedPlaces.BlockPlacing;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;
import dev.winnow.spark.internal.io.input.BedFile;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/**
 * The intervals of a BED file as regions, under their numbers in the file's index. Where they may
 * overlap, the chromosomes lie one after another on a line.
 */
record BedRegions(BedFile bed) {
  /** Longer than any chromosome, and short enough for 130,000 of them to be exact in a double. */
  private static final double CHROMOSOME = 0x1p36;

  RegionTree tree(boolean overlapping) {
    int[] met = bed.lastMet();
    RegionTreeBuilder builder = new RegionTreeBuilder();
    for (int i = 0; i < met.length; i++) {
      if (!overlapping && met[i] >= 0 && bed.endsLater(i, met[i]))
        throw RegionTree.overlap(describe(met[i]), describe(i), "pass --overlapping");
      builder.add(bed.names[i], overlapping ? -1 : met[i]);
    }
    return builder.build();
  }

  private String describe(int interval) {
    return bed.names[interval] + " (" + bed.file + " line " + bed.lines[interval] + ")";
  }

  private static double point(int chromosome, double position) {
    return chromosome * CHROMOSOME + Math.max(0, Math.min(CHROMOSOME - 1, position));
  }

  double[] starts() {
    return IntStream.range(0, bed.names.length)
        .mapToDouble(i -> point(bed.chromosomeOf(i), (double) bed.first(i)))
        .toArray();
  }

  double[] ends() {
    return IntStream.range(0, bed.names.length)
        .mapToDouble(i -> point(bed.chromosomeOf(i), bed.last(i) + 1.0))
        .toArray();
  }

  double[] cuts() {
    return Overlaps.cuts(starts(), ends());
  }

  /** Gives each test of a block its segment of the line. */
  Kernel<HypothesisBlock, IntUnaryOperator> segments(HypothesisTable tests, BlockPlacing places) {
    int[] inFile = bed.match(tests.groups(places.chromosomes()).labels.all(), tests.engine);
    Broadcast<double[]> cuts = tests.engine.share(cuts());
    return block ->
        row -> {
          int chromosome = inFile[places.chromosomes().in(block)[row]];
          double position = places.positions().in(block)[row];
          return chromosome < 0 || Double.isNaN(position)
              ? -1
              : Overlaps.home(cuts.value(), point(chromosome, position));
        };
  }
}
