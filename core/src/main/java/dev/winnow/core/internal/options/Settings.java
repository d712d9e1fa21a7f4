package dev.winnow.core.internal.options;

import java.io.Serializable;

/** The options that every method has. */
public abstract class Settings extends Copyable implements Serializable {
  private static final long serialVersionUID = 1;

  public double alpha = Checks.DEFAULT_ALPHA;
  public long seed = Checks.DEFAULT_SEED;
}
