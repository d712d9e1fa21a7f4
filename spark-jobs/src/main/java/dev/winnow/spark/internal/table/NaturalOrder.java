package dev.winnow.spark.internal.table;

/** Orders text with its numbers by value: chr2 before chr10. */
public final class NaturalOrder {
  private NaturalOrder() {}

  public static int compare(String a, String b) {
    int i = 0;
    int j = 0;
    while (i < a.length() && j < b.length()) {
      if (!isDigit(a, i) || !isDigit(b, j)) {
        if (a.charAt(i) != b.charAt(j)) return a.charAt(i) - b.charAt(j);
        i++;
        j++;
        continue;
      }
      while (isDigit(a, i + 1) && a.charAt(i) == '0') i++;
      while (isDigit(b, j + 1) && b.charAt(j) == '0') j++;
      int firstDifference = 0;
      for (; isDigit(a, i) && isDigit(b, j); i++, j++) {
        if (firstDifference == 0) firstDifference = a.charAt(i) - b.charAt(j);
      }
      if (isDigit(a, i) || isDigit(b, j)) return isDigit(a, i) ? 1 : -1;
      if (firstDifference != 0) return firstDifference;
    }
    int rest = (a.length() - i) - (b.length() - j);
    return rest != 0 ? rest : a.compareTo(b);
  }

  private static boolean isDigit(String text, int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
