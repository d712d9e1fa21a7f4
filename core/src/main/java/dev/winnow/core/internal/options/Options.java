package dev.winnow.core.internal.options;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A command's options, each a field marked {@link Option}, with their defaults and checks. A field
 * that may be null is null unless it was given or resolved. On arrays, one that names a column
 * names the argument instead.
 *
 * <p>Fields hold immutable values, and are set only inside {@link #with}.
 *
 * @param <O> the subclass itself
 */
public abstract class Options<O extends Options<O>> implements Cloneable, Serializable {
  /** Takes what a check has against options that would have no effect. */
  public record Objections(boolean onTable, List<String> warnings) {
    /** Warns if the condition holds. What release 0.1.0 refused on a table stays refused there. */
    public void add(boolean condition, boolean refusedOnTable, String message) {
      Checks.require(!(condition && refusedOnTable && onTable), message);
      if (condition) warnings.add(message);
    }
  }

  /** Refuses what cannot be used, as far as that is known without the data. */
  protected abstract void check(Objections objections);

  /** Sets the options that were left out, as far as their defaults are known without the data. */
  protected void fillDefaults() {}

  /** A copy, changed. */
  public final O with(Consumer<O> change) {
    try {
      @SuppressWarnings("unchecked")
      O copy = (O) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** Checks the options for a run on arrays, and returns the warnings. */
  public final List<String> checkOnArrays() {
    return objections(false);
  }

  /** Checks the options for a run on a table, and returns the warnings. */
  public final List<String> checkOnTable() {
    return objections(true);
  }

  private List<String> objections(boolean onTable) {
    Objections objections = new Objections(onTable, new ArrayList<>());
    check(objections);
    return objections.warnings;
  }

  /** A copy with the defaults of what was left out. */
  public final O resolved() {
    return with(Options::fillDefaults);
  }

  /** A copy with the defaults that follow from the command line's output folder. */
  public O forOutput(String folder) {
    return with(copy -> {});
  }
}
