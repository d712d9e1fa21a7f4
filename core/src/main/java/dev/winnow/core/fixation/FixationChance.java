package dev.winnow.core.fixation;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.fixation.FixationProcedure;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of {@link Fixation}. Immutable. */
public final class FixationChance implements Checked {
  private final FixationProcedure procedure;
  private final @Nullable SimulatedFixation simulation;
  private final Audit audit;

  FixationChance(FixationProcedure procedure, @Nullable SimulatedFixation simulation, Audit audit) {
    this.procedure = procedure;
    this.simulation = simulation;
    this.audit = audit;
  }

  /** N times the chance, by the series. A neutral mutant has 1. */
  public double scaledProbability() {
    return procedure.scaledProbability();
  }

  /** The terms from order 0 up. */
  public List<SeriesTerm> series() {
    return procedure.terms();
  }

  /** Empty unless a population was given. */
  public Optional<SimulatedFixation> simulation() {
    return Optional.ofNullable(simulation);
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** What holds, under which assumption. */
  public String guarantee() {
    return procedure.guarantee();
  }
}
