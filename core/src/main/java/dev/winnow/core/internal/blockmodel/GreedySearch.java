package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.blockmodel.GreedyStart.Ending;
import dev.winnow.core.internal.text.Wording;
import java.util.Collection;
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
  private final MixtureFitter fixed;
  private final double nullSd;

  GreedySearch(BlockSearch search) {
    this.search = search;
    fixed = search.fitter().estimatingNull(false);
    nullSd = search.single().mixture.nullSd;
  }

  BlockSearch.Found run() {
    TreeMap<Integer, Ending> bySize = new TreeMap<>();
    for (Ending end :
        search
            .workers()
            .stage("Searching from " + Wording.count(search.restarts(), "start"), this::endings))
      bySize.merge(end.blocks, end, (one, other) -> other.value > one.value ? other : one);
    double ofNull =
        fixed.noise(search.single().mixture.cells, search.single().histograms, nullSd).likelihood;
    Map<Integer, Double> icls = new TreeMap<>();
    bySize.forEach((blocks, end) -> icls.put(blocks, end.value + ofNull));
    int favoured =
        Collections.max(bySize.values(), Comparator.comparingDouble(end -> end.value)).blocks;
    VariationalFit[] fits =
        search
            .workers()
            .stage("Converging", () -> converge(bySize.headMap(favoured + 1, true).values()));
    Map<Integer, Double> criteria = new TreeMap<>();
    for (VariationalFit fit : fits) criteria.put(fit.blocks(), fit.criterion);
    return new BlockSearch.Found(
        Collections.max(List.of(fits), Comparator.comparingDouble(fit -> fit.criterion)),
        criteria,
        icls);
  }

  private Ending[] endings() {
    GreedyStart.Setup setup =
        new GreedyStart.Setup(
            fixed,
            search.embedding(),
            Icl.symmetric(!search.single().mixture.edges[0].free),
            search.range(),
            nullSd,
            search.seed());
    return search
        .workers()
        .each(
            IntStream.range(0, search.restarts()).boxed(),
            start ->
                scores ->
                    new GreedyStart(Strip.join(scores.strips().map(strip -> strip)), setup, start)
                        .run())
        .stream()
        .flatMap(List::stream)
        .toArray(Ending[]::new);
  }

  /** A size that cannot catch up with the best start is not pursued. */
  private VariationalFit[] converge(Collection<Ending> endings) {
    Vem vem = new Vem(search.fitter());
    double sd = nullSd;
    List<VariationalFit> starts =
        search
            .workers()
            .each(
                endings.stream(),
                end ->
                    scores ->
                        vem.settle(
                            vem.start(scores, VariationalFit.certain(end.labels, end.blocks), sd)));
    double rival = starts.stream().mapToDouble(fit -> fit.criterion).max().orElseThrow();
    return search
        .workers()
        .each(starts.stream(), fit -> scores -> vem.converge(scores, fit, rival))
        .toArray(VariationalFit[]::new);
  }
}
