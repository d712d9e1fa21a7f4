package dev.winnow.core.internal;

import java.io.Serializable;
import java.util.function.Consumer;

/**
 * The options that every method has. Fields hold immutable values, so that a shallow copy is a full
 * one.
 */
public abstract class Settings implements Cloneable, Serializable {
  private static final long serialVersionUID = 1;

  public double alpha = Checks.DEFAULT_ALPHA;
  public long seed = Checks.DEFAULT_SEED;

  /** A copy of some settings, changed. */
  public static <S extends Settings> S with(S settings, Consumer<S> change) {
    try {
      @SuppressWarnings("unchecked")
      S copy = (S) ((Settings) settings).clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
