package dev.winnow.core.posthoc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.core.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PosthocReferenceTest {
  private static final Reference BOUNDS = Reference.read("posthoc/bounds.csv");

  private static Posthoc named(String name, int leafSize) {
    return Posthoc.withDefaults()
        .bound(Reference.choice(PosthocBound.class, name.replaceFirst("_.*", "")))
        .refine(name.endsWith("refined"))
        .regions(
            Regions.leaves(
                leafSize, name.endsWith("partition") ? RegionFamily.PARTITION : RegionFamily.TREE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"small", "uneven", "thesis_mu2", "thesis_mu3", "thesis_mu4"})
  void everyBoundZetaAndEnvelopeIsExact(String name) {
    Reference data = Reference.read("posthoc/" + name + ".csv");
    Reference facts = Reference.read("posthoc/cases.csv").where("case", name);
    for (double alpha : new double[] {0.05, 0.1}) {
      Reference envelope =
          Reference.read("posthoc/" + name + "_envelope.csv").where("alpha", alpha);
      Reference zetas = Reference.read("posthoc/" + name + "_zeta.csv").where("alpha", alpha);
      for (String bound : envelope.names().subList(2, envelope.names().size())) {
        PosthocBounds fit =
            named(bound, (int) facts.number("leaf_size")).alpha(alpha).calibrate(data.numbers("p"));
        int[] curve = fit.envelope();
        assertThat(Arrays.stream(envelope.counts("k")).map(k -> curve[(int) k - 1]).toArray())
            .as(bound)
            .isEqualTo(envelope.counts(bound));
        for (String selection : data.names().subList(2, data.names().size())) {
          long[] chosen = data.counts(selection);
          assertThat(
                  fit.of(IntStream.range(0, chosen.length).filter(i -> chosen[i] == 1).toArray())
                      .maxFalse())
              .as("%s %s", bound, selection)
              .isEqualTo(
                  (long)
                      BOUNDS
                          .where("case", name)
                          .where("alpha", alpha)
                          .where("bound", bound)
                          .where("selection", selection)
                          .number("max_false"));
        }
        if (bound.equals("ari"))
          assertThat(fit.all().maxFalse())
              .isEqualTo((long) facts.number(alpha == 0.05 ? "hommel_h_05" : "hommel_h_10"));
        if (bound.matches("ari|simes|bonferroni")) continue;
        Reference own = zetas.where("bound", bound);
        List<String> expected =
            Stream.of("first", "last", "depth", "zeta")
                .map(own::text)
                .reduce(
                    (a, b) ->
                        IntStream.range(0, a.size())
                            .mapToObj(r -> a.get(r) + "-" + b.get(r))
                            .toList())
                .orElseThrow();
        assertThat(fit.regions().stream().map(r -> r.name() + "-" + r.depth() + "-" + r.maxFalse()))
            .as(bound)
            .containsExactlyElementsOf(expected);
      }
    }
  }
}
