package dev.winnow.core.internal.audit;

import dev.winnow.core.internal.text.Wording;
import java.util.Optional;
import java.util.stream.Stream;

/** What a guarantee can rest on. The ids are released, so none may be renamed. */
public enum Assumption {
  /** The input holds all tests or pairs, and not only the best. */
  COMPLETENESS,
  /** P-values are given finely enough that none is rounded down to 0. */
  RESOLUTION,
  /** The test statistics of true nulls are no larger than their law says. */
  INFLATION,
  /** Counts vary no more than the null distribution of their test allows. */
  DISPERSION,
  /** Tests, folds, scores or samples depend on each other no more than the method allows. */
  INDEPENDENCE,
  /** Under the null, a shuffle of the samples leaves their joint distribution as it is. */
  EXCHANGEABILITY,

  /** The covariate or groups are independent of the null p-values. */
  COVARIATE,
  /** Groups have tests and discoveries enough for a method that fits its weights to them. */
  OVERFITTING,
  /** Regions were fixed without seeing the results. */
  REGIONS,
  /** The variables are normal, as they are or after their transform. */
  NORMALITY,
  /** Few values are zeros, low counts, or tied otherwise. */
  ZEROS,
  /** No sample is extreme in many variables at once. */
  OUTLIERS,
  /** No batch, group or depth that the run does not know of joins the variables. */
  CONFOUNDING,
  /** The data follow the fitted model. */
  MODEL,
  /** The blocks or clusters are really there. */
  STRUCTURE,
  /** The fit has converged. */
  CONVERGENCE,
  /** The terms that a series leaves out are small. */
  TRUNCATION;

  /** The assumption with an id, in any case of letters. */
  public static Optional<Assumption> find(String id) {
    return Stream.of(values()).filter(one -> one.toString().equalsIgnoreCase(id.strip())).findAny();
  }

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
