package dev.winnow.core.fixation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.core.GuaranteeInDoubtException;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixationTest {
  private static Fixation model(Mutant mutant, TraitEffect trait, boolean strong) {
    Fixation model = Fixation.withDefaults().mutant(mutant).trait(trait);
    return strong ? model.strongRecombination() : model.recombination(2);
  }

  /** The exact value of a sum of products at a whole point. */
  private static BigFraction value(String polynomial, int a, int r, int x) {
    Map<String, Integer> known =
        Map.of("A", a, "R", r, "x", x, "(1-x)", 1 - x, "(1-2x)", 1 - 2 * x);
    BigFraction sum = BigFraction.ZERO;
    for (String term : polynomial.replace(" - ", " + -").split(" \\+ ", -1)) {
      String[] factors = term.split("\\*", -1);
      BigFraction product = BigFraction.parse(factors[0]);
      for (int f = 1; f < factors.length; f++) {
        String[] power = factors[f].split("\\^", -1);
        product =
            product.multiply(
                BigFraction.of(known.get(power[0]))
                    .pow(power.length == 1 ? 1 : Integer.parseInt(power[1])));
      }
      sum = sum.add(product);
    }
    return sum;
  }

  /** No power is above the third, so polynomials that agree on this grid are the same. */
  @ParameterizedTest
  @CsvSource({
    "D.6.2,TRAIT,COSTLY,false,1,-1/2 + 1/4*A*x",
    "D.6.2,TRAIT,COSTLY,false,2,1/12 - 1/12*A*x - 7/2160*A^2*x + 13/540*A^2*x^2",
    "D.6.2,TRAIT,COSTLY,false,3,283/86400*A^2*x*(1-x) + 41/194400*A^2*R*x*(1-x) -"
        + " 7831/54432000*A^3*x - 5471/4536000*A^3*x^2 + 73483/54432000*A^3*x^3",
    "D.6.3,TRAIT,BENEFICIAL,false,1,1/2 + 1/4*A*x",
    "D.6.3,TRAIT,BENEFICIAL,false,2,1/12 + 1/12*A*x - 7/2160*A^2*x + 13/540*A^2*x^2",
    "D.6.3,TRAIT,BENEFICIAL,false,3,-283/86400*A^2*x*(1-x) + 41/194400*A^2*R*x*(1-x) -"
        + " 7831/54432000*A^3*x - 5471/4536000*A^3*x^2 + 73483/54432000*A^3*x^3",
    "D.6.4,TRAIT,COSTLY,true,1,-1/2 + 1/4*A*x",
    "D.6.4,TRAIT,COSTLY,true,2,1/12 - 1/12*A*x - 1/384*A^2*x + 3/128*A^2*x^2",
    "D.6.4,TRAIT,COSTLY,true,3,7/1536*A^2*x*(1-x) - 1/2048*A^3*x - 5/6144*A^3*x^2 + 1/768*A^3*x^3",
    "D.6.7,PREFERENCE,COSTLY,false,1,-1/8*A + 1/4*A*x",
    "D.6.7,PREFERENCE,COSTLY,false,2,-1/36*A*x*(1-x) + 1/192*A^2 - 37/2160*A^2*x*(1-x)",
    "D.6.7,PREFERENCE,COSTLY,false,3,1/1440*A*x*(1-x)*(1-2x) + 493/259200*A^2*x*(1-x)*(1-2x) +"
        + " 16993/108864000*A^3*x*(1-x)*(1-2x) - 101/2592*A*R*x*(1-x) + 7739/777600*A^2*R*x*(1-x)",
    "D.6.8,PREFERENCE,BENEFICIAL,false,1,-1/8*A + 1/4*A*x",
    "D.6.8,PREFERENCE,BENEFICIAL,false,2,1/36*A*x*(1-x) + 1/192*A^2 - 37/2160*A^2*x*(1-x)",
    "D.6.8,PREFERENCE,BENEFICIAL,false,3,1/1440*A*x*(1-x)*(1-2x) - 493/259200*A^2*x*(1-x)*(1-2x) +"
        + " 16993/108864000*A^3*x*(1-x)*(1-2x) + 101/2592*A*R*x*(1-x) + 7739/777600*A^2*R*x*(1-x)"
  })
  void theThesisHasTheSamePolynomials(
      String equation,
      Mutant mutant,
      TraitEffect trait,
      boolean strong,
      int order,
      String printed) {
    SeriesTerm term =
        model(mutant, trait, strong).preferenceStrength(3).frequency(0.3).run().series().get(order);
    assertThat(term.polynomial()).doesNotContainPattern("\\^([4-9]|\\d\\d)");
    for (int point = 0; point < 125; point++) {
      int a = point % 5;
      int r = point / 5 % 5;
      int x = point / 25;
      assertThat(value(term.polynomial(), a, r, x)).as(equation).isEqualTo(value(printed, a, r, x));
    }
  }

  @Test
  void withoutAPreferenceItIsTheSeriesOfOneLocus() {
    FixationChance chance = Fixation.withDefaults().preferenceStrength(0).sigma(1).order(10).run();
    assertThat(chance.series())
        .extracting(SeriesTerm::coefficient)
        .containsExactly(
            1.0,
            -0.5,
            1.0 / 12,
            0.0,
            -1.0 / 720,
            0.0,
            1.0 / 30_240,
            0.0,
            -1.0 / 1_209_600,
            0.0,
            1.0 / 47_900_160);
    assertThat(chance.scaledProbability()).isCloseTo(1 / Math.expm1(1), within(1e-9));
    assertThat(chance.series().get(1).polynomial()).isEqualTo("-1/2 + 1/4*A*x");
  }

  /**
   * The exact chain's values at four sizes, carried to an infinite one, show the orders beyond the
   * thesis's.
   */
  @ParameterizedTest
  @CsvSource({
    "TRAIT,COSTLY,false,2e-5",
    "PREFERENCE,BENEFICIAL,false,2e-5",
    "TRAIT,BENEFICIAL,true,1e-3",
    "PREFERENCE,COSTLY,true,1e-3"
  })
  void aLongSeriesIsTheLimitOfTheExactChain(
      Mutant mutant, TraitEffect trait, boolean strong, double tolerance) {
    int[] sizes = {6, 9, 12, 15};
    double sigma = 0.6;
    double limit = 0;
    for (int n : sizes) {
      double weight = 1;
      for (int other : sizes) weight *= other == n ? 1 : (double) n / (n - other);
      limit +=
          weight
              * new ExactChain(mutant, trait, 3, sigma / n, strong ? 0.5 : sigma / n / 2, n)
                  .scaledProbability(n / 3);
    }
    Fixation model = model(mutant, trait, strong);
    assertThat(
            (strong ? model : model.recombination(0.5))
                .preferenceStrength(3)
                .frequency(1.0 / 3)
                .sigma(sigma)
                .order(10)
                .run()
                .scaledProbability())
        .isCloseTo(limit, within(tolerance));
  }

  @ParameterizedTest
  @CsvSource({
    "TRAIT,COSTLY,false",
    "TRAIT,BENEFICIAL,true",
    "PREFERENCE,COSTLY,true",
    "PREFERENCE,BENEFICIAL,false"
  })
  void theSimulationFollowsTheExactChainUnderStrongSelection(
      Mutant mutant, TraitEffect trait, boolean strong) {
    SimulatedFixation found =
        model(mutant, trait, strong)
            .preferenceStrength(4)
            .frequency(0.5)
            .sigma(1.5)
            .population(6)
            .alpha(0.001)
            .run()
            .simulation()
            .orElseThrow();
    assertThat(new ExactChain(mutant, trait, 4, 0.25, 0.5, 6).scaledProbability(3))
        .isBetween(found.lower(), found.upper());
    assertThat(found.upper() - found.lower()).isLessThan(0.02);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"TRAIT,COSTLY,false", "TRAIT,BENEFICIAL,true", "PREFERENCE,COSTLY,false"})
  void atASmallSigmaTheIntervalHoldsTheSeriesAndNotANeutralMutant(
      Mutant mutant, TraitEffect trait, boolean strong) {
    FixationChance chance =
        model(mutant, trait, strong)
            .preferenceStrength(3)
            .frequency(0.13)
            .sigma(0.25)
            .population(40)
            .alpha(0.001)
            .run();
    SimulatedFixation found = chance.simulation().orElseThrow();
    assertThat(chance.scaledProbability()).isBetween(found.lower(), found.upper());
    assertThat(found.lower() > 1 || found.upper() < 1).isTrue();
    assertThat(chance.warnings()).isEmpty();
  }

  @Test
  void anIntervalWithoutAFixationStartsAtZero() {
    SimulatedFixation found =
        Fixation.withDefaults()
            .sigma(50)
            .population(100)
            .replicates(10)
            .run()
            .simulation()
            .orElseThrow();
    assertThat(found.lower()).isZero();
    assertThat(found.upper()).isCloseTo(100 * (1 - Math.pow(0.025, 0.1)), within(1e-6));
  }

  @Test
  void aSigmaThatIsTooLargeIsNamedWithOneThatIsNot() {
    Fixation model = Fixation.withDefaults().preferenceStrength(0).sigma(3);
    assertThat(model.run().guaranteeInDoubt()).isTrue();
    assertThat(model.run().warnings())
        .singleElement()
        .asString()
        .contains("up to about 1.3.", "--population");
    assertThat(model.sigma(1.3).run().warnings()).isEmpty();
    assertThat(model.sigma(1.3).run().scaledProbability())
        .isCloseTo(1.3 / Math.expm1(1.3), within(0.005));
    assertThat(model.order(12).run().warnings()).isEmpty();
    assertThat(model.accept("truncation").run().warnings()).isEmpty();
    assertThatThrownBy(() -> model.strict(true).run())
        .isInstanceOf(GuaranteeInDoubtException.class);
  }

  @Tag("slow")
  @Test
  void whereOnlyRecombinationIsTooFastTheStrongSeriesIsAdvised() {
    Fixation model =
        Fixation.withDefaults().mutant(Mutant.PREFERENCE).preferenceStrength(4).recombination(20);
    assertThat(model.sigma(0.5).run().warnings())
        .singleElement()
        .asString()
        .endsWith("so give --recombination strong.");
    FixationChance advised = model.sigma(0.5).strongRecombination().run();
    SimulatedFixation found = model.sigma(0.5).population(50).run().simulation().orElseThrow();
    assertThat(advised.warnings()).isEmpty();
    assertThat(advised.scaledProbability()).isBetween(found.lower(), found.upper());
    assertThat(model.sigma(5).run().warnings()).singleElement().asString().contains("--population");
  }

  @Test
  void theSmallestPopulationThatTheRatesAllowIsSimulated() {
    SimulatedFixation found =
        Fixation.withDefaults()
            .sigma(0.07)
            .preferenceStrength(100)
            .frequency(3.0 / 7)
            .population(7)
            .run()
            .simulation()
            .orElseThrow();
    assertThat(
            new ExactChain(Mutant.TRAIT, TraitEffect.COSTLY, 100, 0.01, 0.01, 7)
                .scaledProbability(3))
        .isBetween(found.lower(), found.upper());
  }

  /** Here the terms of orders 1 and 3 vanish. */
  @Test
  void termsThatVanishHideNoError() {
    assertThat(
            Fixation.withDefaults()
                .mutant(Mutant.PREFERENCE)
                .recombination(0)
                .preferenceStrength(7.5)
                .sigma(3)
                .order(0)
                .run()
                .guaranteeInDoubt())
        .isTrue();
  }

  @Tag("slow")
  @Test
  void theIntervalMissesAsOftenAsItSays() {
    double exact =
        new ExactChain(Mutant.TRAIT, TraitEffect.COSTLY, 1, 0.1, 0.1, 10).scaledProbability(5);
    Fixation model = Fixation.withDefaults().sigma(1).population(10).replicates(5000).alpha(0.2);
    long missed =
        IntStream.range(0, 150)
            .mapToObj(seed -> model.seed(seed).run().simulation().orElseThrow())
            .filter(found -> exact < found.lower() || exact > found.upper())
            .count();
    assertThat(missed).isBetween(15L, 42L);
  }
}
