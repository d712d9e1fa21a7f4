package dev.winnow.spark.internal.io.text;

import dev.winnow.core.internal.text.Wording;
import java.io.Serializable;

/** How a line divides into cells. */
public record Dialect(Delimiter delimiter, boolean quotes) implements Serializable {
  /** In order of preference, where several fit a file equally well. */
  public enum Delimiter {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    PIPE('|'),
    /** Any run of spaces and tabs, as in aligned output. */
    SPACES(' '),
    SPACE(' ');

    final byte symbol;

    Delimiter(char symbol) {
      this.symbol = (byte) symbol;
    }

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }
}
