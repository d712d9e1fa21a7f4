package dev.winnow.benchmarks;

/** The mean of a figure over the draws of a study. */
final class Mean {
  private double sum;
  private double squares;
  private long draws;

  synchronized void add(double value) {
    sum += value;
    squares += value * value;
    draws++;
  }

  synchronized double value() {
    return sum / draws;
  }

  /** With its standard error. */
  @Override
  public synchronized String toString() {
    return Bench.fixed(value(), 3)
        + " ± "
        + Bench.fixed(Math.sqrt(Math.max(0, squares / draws - value() * value()) / draws), 3);
  }
}
