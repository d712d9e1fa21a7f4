package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.blockmodel.GreedyStart.Ending;
import dev.winnow.core.internal.blockmodel.GreedyStart.Setup;
import dev.winnow.core.internal.text.Wording;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Runs every greedy start, with the null's sd of one block. The ICL counts each pair's likelier
 * state as known, and so favours blocks that are fitted to noise. Its best partition of each size
 * is therefore converged by variational EM, whose criterion chooses among them.
 */
final class GreedySearch {
  private final BlockSearch search;
  private final Workers workers;
  private final VariationalFit single;
  private final MixtureFitter fixed;

  GreedySearch(BlockSearch search) {
    this.search = search;
    workers = search.scores().workers();
    single = search.scores().single();
    fixed = search.scores().fitter().estimatingNull(false);
  }

  BlockSearch.Found run() {
    TreeMap<Integer, Ending> bySize = new TreeMap<>();
    String stage = "Searching from " + Wording.count(search.restarts(), "start");
    for (Ending end : workers.stage(stage, this::endings))
      bySize.merge(end.blocks, end, (one, other) -> other.value > one.value ? other : one);
    double ofNull =
        fixed.noise(single.mixture.cells, single.histograms, single.mixture.nullSd).likelihood;
    Map<Integer, Double> icls = new TreeMap<>();
    bySize.forEach((blocks, end) -> icls.put(blocks, end.value + ofNull));
    int favoured =
        Collections.max(bySize.values(), Comparator.comparingDouble(end -> end.value)).blocks;
    List<Ending> pursued = List.copyOf(bySize.headMap(favoured + 1, true).values());
    VariationalFit[] fits = workers.stage("Converging", () -> converge(pursued));
    Map<Integer, Double> criteria = new TreeMap<>();
    for (VariationalFit fit : fits) criteria.put(fit.blocks(), fit.criterion);
    return new BlockSearch.Found(VariationalFit.best(List.of(fits)), criteria, icls);
  }

  private Ending[] endings() {
    Icl icl = Icl.symmetric(!single.mixture.edges[0].free);
    long seed = search.options().seed;
    Setup setup =
        new Setup(fixed, search.embedding(), icl, search.range(), single.mixture.nullSd, seed);
    List<Integer> starts = IntStream.range(0, search.restarts()).boxed().toList();
    List<List<Ending>> byStart =
        workers.each(
            starts, (scores, start) -> new GreedyStart(scores.whole(), setup, start).run());
    return byStart.stream().flatMap(List::stream).toArray(Ending[]::new);
  }

  /** A size that cannot catch up with the best start is not pursued. */
  private VariationalFit[] converge(List<Ending> endings) {
    Vem vem = new Vem(search.scores().fitter());
    double sd = single.mixture.nullSd;
    List<VariationalFit> starts =
        workers.each(
            endings, (scores, end) -> vem.settle(vem.start(scores, end.memberships(), sd)));
    double rival = VariationalFit.best(starts).criterion;
    List<VariationalFit> fits =
        workers.each(starts, (scores, fit) -> vem.converge(scores, fit, rival));
    return fits.toArray(VariationalFit[]::new);
  }
}
