package dev.winnow.spark.internal.compare;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.compare.Finding.Standing;
import dev.winnow.spark.internal.io.detect.PValueColumn;
import dev.winnow.spark.internal.table.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a result's table has each row's decision, p-values and place. A column that it lacks is −1
 * or null.
 *
 * @param flag the column that says whether a row is a finding
 * @param fixed the standing of every row with a decision, whatever that is; null where the flag
 *     tells
 * @param level the column that is 1 for the rows that count
 */
record ResultLayout(
    int flag,
    @Nullable Standing fixed,
    int level,
    @Nullable PValueColumn p,
    @Nullable PValueColumn adjusted,
    int chromosome,
    int position)
    implements Serializable {
  Standing standing(Rows row) {
    if (level >= 0 && row.number(level) != 1) return Standing.ABSENT;
    if (flag < 0) return requireNonNull(fixed);
    Object cell = row.cell(flag);
    if (cell == null) return Standing.ABSENT;
    if (fixed != null) return fixed;
    return (cell instanceof Boolean found ? found : Character.toLowerCase(row.initial(flag)) == 't')
        ? Standing.REJECTED
        : Standing.TESTED;
  }

  ResultLayout withoutPlaces() {
    return new ResultLayout(flag, fixed, level, p, adjusted, -1, -1);
  }

  IntStream columns() {
    return IntStream.concat(
        IntStream.of(flag, level, chromosome, position),
        Stream.of(p, adjusted)
            .filter(Objects::nonNull)
            .flatMapToInt(column -> Arrays.stream(column.columns())));
  }
}
