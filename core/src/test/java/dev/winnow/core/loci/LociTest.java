package dev.winnow.core.loci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.core.Reference;
import dev.winnow.core.TraitFamily;
import dev.winnow.core.adjust.Adjust;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LociTest {
  private static final Reference GWAS = Reference.read(Reference.path("loci/gwas.tsv"), "\t");

  private static LociFound run(Loci loci) {
    return loci.run(GWAS.numbers("P"), GWAS.text("CHR").toArray(String[]::new), GWAS.counts("BP"));
  }

  private static List<String> settings(Reference expected) {
    return IntStream.range(0, expected.size())
        .mapToObj(r -> expected.text("distance").get(r) + " " + expected.text("threshold").get(r))
        .distinct()
        .toList();
  }

  private static String lead(Locus locus) {
    return GWAS.text("SNP").get(locus.lead());
  }

  @Test
  void agreesWithPlink() {
    Reference all = Reference.read("loci/expected_greedy.csv");
    assertThat(settings(all)).hasSizeGreaterThan(3);
    for (String setting : settings(all)) {
      String[] words = setting.split(" ", -1);
      Reference expected = all.where("distance", words[0]).where("threshold", words[1]);
      Loci loci = Loci.withDefaults().distance(Long.parseLong(words[0]));
      List<Locus> found = run(loci.threshold(Double.parseDouble(words[1]))).loci();
      assertThat(found.stream().map(LociTest::lead))
          .containsExactlyInAnyOrderElementsOf(expected.text("lead"));
      for (Locus locus : found) {
        Reference row = expected.where("lead", lead(locus));
        assertThat(new long[] {locus.start(), locus.end(), locus.variants()})
            .containsExactly(
                row.counts("start")[0], row.counts("end")[0], row.counts("variants")[0]);
      }
      if (!words[1].equals("0.05")) continue;
      List<Locus> kept = run(loci).loci();
      assertThat(kept)
          .hasSize(
              (int) Arrays.stream(expected.numbers("p_adjusted")).filter(p -> p <= 0.05).count());
      for (Locus locus : kept)
        Reference.assertClose(
            new double[] {locus.adjustedPValue()},
            expected.where("lead", lead(locus)).numbers("p_adjusted"),
            1e-12);
    }
  }

  @Test
  void chainsAgreeWithGwasLab() {
    Reference all = Reference.read("loci/expected_chained.csv");
    for (String setting : settings(all)) {
      String[] words = setting.split(" ", -1);
      assertThat(
              run(
                      Loci.withDefaults()
                          .distance(Long.parseLong(words[0]))
                          .threshold(Double.parseDouble(words[1]))
                          .chain(true))
                  .loci()
                  .stream()
                  .map(LociTest::lead))
          .containsExactlyInAnyOrderElementsOf(
              all.where("distance", words[0]).where("threshold", words[1]).text("lead"));
    }
  }

  /** Coarse p-values and places give ties of every kind. */
  @Test
  void followsTheDefinition() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      double[] p =
          random
              .doubles(60)
              .map(u -> u < 0.05 ? Double.NaN : u < 0.6 ? Math.pow(10, -random.nextInt(6)) : u)
              .toArray();
      String[] chromosomes = random.ints(60, 1, 3).mapToObj(String::valueOf).toArray(String[]::new);
      long[] positions = random.longs(60, -1, 40).toArray();
      double[] bh = Adjust.withDefaults().run(p).adjustedPValues();
      List<Integer> free =
          IntStream.range(0, 60)
              .filter(i -> bh[i] <= 0.05 && positions[i] >= 0)
              .boxed()
              .sorted(
                  Comparator.<Integer>comparingDouble(i -> p[i])
                      .thenComparing(i -> chromosomes[i])
                      .thenComparingLong(i -> positions[i]))
              .collect(Collectors.toCollection(ArrayList::new));
      List<List<Integer>> clumps = new ArrayList<>();
      while (!free.isEmpty()) {
        int lead = free.get(0);
        clumps.add(
            free.stream()
                .filter(
                    i ->
                        chromosomes[i].equals(chromosomes[lead])
                            && Math.abs(positions[i] - positions[lead]) < 5)
                .toList());
        free.removeAll(clumps.get(clumps.size() - 1));
      }
      LociFound found = Loci.withDefaults().distance(5).run(p, chromosomes, positions);
      int kept =
          IntStream.rangeClosed(1, clumps.size())
              .filter(k -> p[clumps.get(k - 1).get(0)] * ((double) found.tested() / k) <= 0.05)
              .max()
              .orElse(0);
      assertThat(found.loci().stream().map(Locus::lead))
          .containsExactlyElementsOf(
              clumps.stream().limit(kept).map(clump -> clump.get(0)).toList());
      for (int i = 0; i < 60; i++) {
        int variant = i;
        assertThat(found.locusOf(i))
            .isEqualTo(
                IntStream.range(0, kept).filter(k -> clumps.get(k).contains(variant)).findFirst());
      }
    }
  }

  @Test
  void traitsHaveTheirOwnLociAndPerhapsTheirOwnFamily() {
    double[] p = {0.02, 0.9, 0.001, 0.9};
    String[] chromosomes = {"chr1", "2", "1", "2"};
    long[] positions = {5, 5, 6, 5};
    int[] traits = {0, 0, 1, 1};
    assertThat(Loci.withDefaults().run(p, chromosomes, positions).loci())
        .containsExactly(new Locus(2, 5, 6, 2, 0.004));
    assertThat(
            Loci.withDefaults()
                .run(p, chromosomes, positions, traits, TraitFamily.POOLED)
                .loci()
                .stream()
                .map(Locus::adjustedPValue))
        .containsExactly(0.004, 0.04);
    assertThat(
            Loci.withDefaults()
                .run(p, chromosomes, positions, traits, TraitFamily.TRAIT)
                .loci()
                .stream()
                .map(Locus::adjustedPValue))
        .containsExactly(0.002, 0.04);
  }

  @Test
  void saysWhatDeservesALook() {
    LociFound found =
        Loci.withDefaults()
            .run(
                new double[] {0, 0, 1e-9, 1e-9},
                new String[] {"1", "1", "1", null},
                new long[] {9, 7, 700_000, 1});
    assertThat(found.loci().get(0).lead()).isEqualTo(1);
    assertThat(String.join(" ", found.warnings()))
        .contains(
            "twice --distance from another: 1",
            "without a chromosome or position: 1",
            "p-value of 0: 1");
    assertThatThrownBy(() -> run(Loci.withDefaults().chain(true)))
        .hasMessageContaining("--threshold");
  }
}
