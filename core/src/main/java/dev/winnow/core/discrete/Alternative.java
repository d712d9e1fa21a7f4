package dev.winnow.core.discrete;

import dev.winnow.core.internal.text.Wording;

/** The outcomes that count against a null hypothesis. */
public enum Alternative {
  /** Those no likelier than the observed one, with R's relative tolerance of 1e-7. */
  TWO_SIDED,
  /** A first count at least as large as the observed one. */
  GREATER,
  /** A first count at most as large as the observed one. */
  LESS;

  /** The name on the command line. */
  @Override
  public String toString() {
    return Wording.of(this);
  }
}
