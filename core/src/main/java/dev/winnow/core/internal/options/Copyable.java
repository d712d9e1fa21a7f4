package dev.winnow.core.internal.options;

import java.util.function.Consumer;

/** Options whose fields hold immutable values, so that a shallow copy is a full one. */
public abstract class Copyable implements Cloneable {
  /** A copy of some options, changed. */
  public static <S extends Copyable> S with(S options, Consumer<S> change) {
    try {
      @SuppressWarnings("unchecked")
      S copy = (S) ((Copyable) options).clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
