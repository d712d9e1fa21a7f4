package dev.winnow.spark.internal.io;

import dev.winnow.core.internal.text.Wording;

/** What parts the cells of a line. Of several that fit a file equally well, the first is taken. */
public enum Delimiter {
  TAB('\t'),
  SEMICOLON(';'),
  COMMA(','),
  PIPE('|'),
  /** Any run of spaces and tabs, as in aligned output. */
  SPACES(' '),
  SPACE(' ');

  public final byte symbol;

  Delimiter(char symbol) {
    this.symbol = (byte) symbol;
  }

  @Override
  public String toString() {
    return Wording.of(this);
  }
}
