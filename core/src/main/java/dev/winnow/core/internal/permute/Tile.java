package dev.winnow.core.internal.permute;

import java.util.List;
import java.util.stream.IntStream;

/** The work of one task in a pass: some features, under every so-manyth of the shuffles. */
public record Tile(List<? extends NullPart> parts, int stripe, int stripes) {
  /** Tiles that each take all features, for threads or tasks. */
  public static List<Tile> stripes(List<? extends NullPart> parts, int count) {
    return IntStream.range(0, count).mapToObj(stripe -> new Tile(parts, stripe, count)).toList();
  }

  /** As {@link NullPart#each}, for this tile's share of the shuffles. */
  void each(int[] shuffles, double below, NullPart.Sight sight) {
    int[] own =
        IntStream.iterate(stripe, place -> place < shuffles.length, place -> place + stripes)
            .map(place -> shuffles[place])
            .toArray();
    if (own.length == 0) return;
    for (NullPart part : parts)
      part.each(own, below, (place, drawn) -> sight.see(stripe + place * stripes, drawn));
  }

  /** The features that this tile counts as its own, since each is in several. */
  List<? extends NullPart> once() {
    return stripe == 0 ? parts : List.of();
  }
}
