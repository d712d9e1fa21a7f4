package dev.winnow.core.internal.options;

/** The options that every method has. */
public abstract class MethodOptions<O extends MethodOptions<O>> extends Options<O> {
  public static final long DEFAULT_SEED = 1;

  @Option(label = "LEVEL", help = "The error level. Default: {default}.")
  public double alpha = 0.05;

  @Option(label = "N", help = "The seed of any random step. Default: {default}.")
  public long seed = DEFAULT_SEED;

  @Override
  protected void check(Objections objections) {
    Checks.fraction("--alpha", alpha);
  }
}
