package dev.winnow.core.internal.assumptions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.CheckVerdict;
import dev.winnow.core.Checked;
import dev.winnow.core.Doubts;
import dev.winnow.core.GuaranteeInDoubtException;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.PScale;
import dev.winnow.core.adjust.Adjust;
import dev.winnow.core.adjust.Adjustment;
import dev.winnow.core.internal.adjust.AdjustOptions;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.pvalue.FamilyRun;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.posthoc.Posthoc;
import dev.winnow.core.weighted.Weighted;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PValueChecksTest {
  private static final Adjust BH = Adjust.withDefaults();

  /** The checks as a job runs them on an association study. */
  private static AssumptionCheck inflation(double[] scores) {
    double[] p = Doubts.twoSided(scores);
    Remarks remarks = new Remarks();
    new PValueChecks(new AdjustOptions(), null, TestLayout.of(p)::designEffect)
        .run(
            () -> PValueSurvey.of(Ranking.of(SortedRun.sort(p))), BH.run(p).rejected(), 1, remarks);
    return Doubts.check(remarks.audit(List.of())::checks, "inflation");
  }

  @Property(tries = 50, seed = "1")
  void aSurveyCountsAsTheDefinitionDoesHoweverTheKeysAreCut(@ForAll Random random) {
    double[] p =
        random.doubles(300).map(u -> Math.rint(Math.pow(u, 3) * 2000) / 2000).sorted().toArray();
    double[] keys = PKey.of(p, PScale.P);
    int cut = random.nextInt(60);
    PValueSurvey survey =
        PValueSurvey.of(
            Ranking.of(
                new SortedRun(Arrays.copyOf(keys, cut), new double[0], 0, 0),
                new SortedRun(Arrays.copyOfRange(keys, cut, 300), new double[0], 1, cut)));
    for (int bin = 0; bin < PValueBins.COUNT; bin++) {
      double edge = PValueBins.edge(bin);
      assertThat(PValueBins.countAbove(survey.counts, edge))
          .isEqualTo(Arrays.stream(p).filter(x -> x > edge).count());
    }
    assertThat(survey.zeros).isEqualTo(Arrays.stream(p).filter(x -> x == 0).count());
    assertThat(survey.smallest.keySet())
        .isEqualTo(
            Set.copyOf(Arrays.stream(p).filter(x -> x > 0).distinct().limit(20).boxed().toList()));
    survey.smallest.forEach(
        (key, times) ->
            assertThat(times).isEqualTo(Arrays.stream(p).filter(x -> x == key).count()));
  }

  @Test
  void inflationIsToldFromStrongSignalAndFromLinkage() {
    for (long seed = 1; seed <= 5; seed++) {
      double[] noise = Doubts.linked(new Random(seed), 50_000, 1, 0);
      IntToDoubleFunction signal = i -> i % 10 == 0 ? 4 : 0;
      assertThat(
              inflation(
                      IntStream.range(0, 50_000)
                          .mapToDouble(i -> noise[i] + signal.applyAsDouble(i))
                          .toArray())
                  .verdict())
          .isEqualTo(CheckVerdict.PASSED);
      AssumptionCheck inflated =
          inflation(
              IntStream.range(0, 50_000)
                  .mapToDouble(i -> Math.sqrt(1.25) * noise[i] + signal.applyAsDouble(i))
                  .toArray());
      assertThat(inflated.verdict()).isEqualTo(CheckVerdict.FAILED);
      assertThat(inflated.detail())
          .containsPattern("lambda is 1\\.2\\d")
          .contains("polygenic", "--genomic-control");
      assertThat(inflation(Doubts.linked(new Random(seed), 20_000, 100, 0.95)).verdict())
          .isEqualTo(CheckVerdict.PASSED);
    }
  }

  @Test
  void aTableSortedByPValueStillShowsItsInflation() {
    double[] sorted =
        Arrays.stream(Doubts.linked(new Random(1), 50_000, 1, 0))
            .map(z -> 1.05 * Math.abs(z))
            .sorted()
            .toArray();
    assertThat(inflation(sorted).verdict()).isEqualTo(CheckVerdict.FAILED);
  }

  @Test
  void aHighLambdaOutsideAnAssociationStudyRaisesNoDoubt() {
    double[] scores =
        Arrays.stream(Doubts.linked(new Random(1), 5000, 1, 0)).map(z -> 1.5 * z).toArray();
    assertThat(Doubts.verdict(BH.pScale(PScale.Z).run(scores), "inflation"))
        .isEqualTo(CheckVerdict.NOT_CHECKED);
  }

  /** The values are from pchisq and qchisq in R 4.2. */
  @Test
  void genomicControlAgreesWithR() {
    double[] corrected =
        GenomicControl.correct(
            new double[] {0.5, 0.01, 1e-8, 1e-300, -500, 1, PKey.ZERO, Double.NaN},
            new int[0],
            new double[] {1.2});
    double[] expected = {
      0.5380779586894886, 0.018702931702391592, 1.6821666573440356e-7, 5.7761199152389555e-251
    };
    for (int i = 0; i < expected.length; i++)
      assertThat(corrected[i]).isCloseTo(expected[i], withinPercentage(1e-8));
    assertThat(corrected[4]).isCloseTo(-416.9235, within(1e-4));
    assertThat(Arrays.toString(Arrays.copyOfRange(corrected, 5, 8)))
        .isEqualTo("[1.0, -Infinity, NaN]");
  }

  @Test
  void genomicControlNeverDeflatesAndReportsTheInputsLambda() {
    double[] p =
        Doubts.twoSided(
            Arrays.stream(Doubts.linked(new Random(1), 999, 1, 0)).map(z -> 1.3 * z).toArray());
    Adjustment plain = BH.run(p);
    assertThat(BH.genomicControl(0.8).run(p).adjustedPValues()).isEqualTo(plain.adjustedPValues());
    Adjustment own = BH.estimateGenomicControl().run(p);
    assertThat(own.lambdaGc()).isEqualTo(plain.lambdaGc());
    assertThat(own.adjustedPValues())
        .isEqualTo(BH.genomicControl(plain.lambdaGc().orElseThrow()).run(p).adjustedPValues())
        .isNotEqualTo(plain.adjustedPValues());
    assertThatThrownBy(
            () -> BH.estimateGenomicControl().run(Arrays.stream(p).filter(x -> x < 0.1).toArray()))
        .hasMessageContaining("median");
  }

  @Test
  void zerosOnACoarseGridFailAndTheRemedyPasses() {
    for (int shuffles : new int[] {100, 999, 5000}) {
      double[] exceeding = new Random(1).ints(20_000, 0, shuffles + 1).asDoubleStream().toArray();
      Adjustment zeros =
          BH.run(Arrays.stream(exceeding).map(k -> (float) (k / shuffles)).toArray());
      assertThat(Doubts.verdict(zeros, "resolution")).isEqualTo(CheckVerdict.FAILED);
      assertThat(zeros.warnings())
          .singleElement()
          .asString()
          .contains("permutation", "(k + 1)/(B + 1)")
          .doesNotContain("underflow");
      assertThat(
              BH.strict(true)
                  .run(Arrays.stream(exceeding).map(k -> (k + 1) / (shuffles + 1)).toArray())
                  .rejected())
          .isZero();
    }
  }

  @Test
  void zerosThatUnderflowedAreOnlyAWarning() {
    double[] p = new Random(1).doubles(1000).toArray();
    p[0] = 0;
    Arrays.fill(p, 1, 8, 2.5e-290);
    assertThat(BH.strict(true).run(p).warnings())
        .singleElement()
        .asString()
        .contains("underflowed");
  }

  @Test
  void aThinnedInputFailsAndDenseSignalDoesNot() {
    for (double cut : new double[] {0.001, 0.01, 0.05, 0.1}) {
      Random random = new Random(1);
      double[] thinned =
          new Random(2)
              .doubles(1_000_000)
              .filter(p -> p < cut || random.nextDouble() < cut / 2)
              .toArray();
      assertThat(Doubts.verdict(BH.run(thinned), "completeness"))
          .as("cut at %s", cut)
          .isEqualTo(CheckVerdict.FAILED);
    }
    double[] top =
        DoubleStream.concat(new Random(1).doubles(2000, 0, 1e-5), DoubleStream.of(1)).toArray();
    assertThat(Doubts.verdict(BH.run(top), "completeness")).isEqualTo(CheckVerdict.FAILED);
    for (double mean : new double[] {1, 2, 3, 5}) {
      double[] noise = Doubts.linked(new Random(1), 50_000, 1, 0);
      double[] oneSided =
          IntStream.range(0, noise.length)
              .mapToDouble(i -> Normal.above(noise[i] + (i % 10 == 0 ? 0 : mean)))
              .toArray();
      assertThat(Doubts.verdict(BH.run(oneSided), "completeness")).isEqualTo(CheckVerdict.PASSED);
    }
  }

  @Test
  void everyMethodOnPValuesDoubtsTopHits() {
    double[] top = new Random(1).doubles(2000, 0, 0.6).toArray();
    double[] covariate = new Random(2).doubles(2000).toArray();
    for (Checked result :
        List.of(
            BH.run(top),
            Weighted.withDefaults().byCovariate(top, covariate),
            Posthoc.withDefaults().calibrate(top)))
      assertThat(Doubts.verdict(result, "completeness")).isEqualTo(CheckVerdict.FAILED);
    assertThatThrownBy(() -> BH.strict(true).run(top))
        .isInstanceOf(GuaranteeInDoubtException.class)
        .hasMessageContaining("--total-tests");
    assertThat(BH.strict(true).totalTests(4000).run(top).warnings()).isEmpty();
    assertThat(BH.strict(true).accept("completeness").run(top).warnings()).isEmpty();
    assertThatThrownBy(() -> BH.accept("everything").run(top))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("inflation");
  }

  @Test
  void unsortedKeysGiveTheSameSurvey() {
    Random random = new Random(1);
    double[] keys =
        random
            .doubles(3000)
            .map(
                u ->
                    u < 0.01
                        ? Double.NaN
                        : PKey.of(
                            u < 0.1
                                ? PValueBins.edge(random.nextInt(PValueBins.COUNT + 1))
                                : Math.pow(u, 9)))
            .toArray();
    PValueSurvey survey = new PValueSurvey();
    for (int from = 0; from < keys.length; from += 1000)
      survey.addUnsorted(Arrays.copyOfRange(keys, from, from + 1000), new int[1000]);
    assertThat(survey)
        .usingRecursiveComparison()
        .isEqualTo(
            PValueSurvey.of(
                Partitioned.of(List.of(List.of(new FamilyRun(0, SortedRun.sort(keys))))), true));
  }
}
