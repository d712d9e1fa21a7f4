package dev.winnow.spark.internal.engine;

import dev.winnow.core.InvalidInputException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Finds the cause that matters under the wrappers that Spark puts around a task's failure. */
public final class Failures {
  private Failures() {}

  /** The bad input behind a failure, if that is what it was. */
  public static Optional<InvalidInputException> invalidInput(Throwable failure) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      if (cause instanceof InvalidInputException invalid) return Optional.of(invalid);
      Matcher unreadable =
          Pattern.compile(
                  "^(?:\\[[\\w.]+] )?(?:Encountered error while reading|Parquet column cannot be"
                      + " converted in) file (\\S+?)\\.?(?:\\s|$)")
              .matcher(String.valueOf(cause.getMessage()));
      if (unreadable.find()) {
        return Optional.of(
            new InvalidInputException(
                unreadable.group(1)
                    + " cannot be read ("
                    + rootMessage(cause)
                    + "). Check that it is whole, and has the column types of the other files.",
                failure));
      }
    }
    return Optional.empty();
  }

  /** One line on any other failure, with the remedy where one is known. */
  public static String describe(Throwable failure) {
    String all = ExceptionUtils.getStackTrace(failure);
    if (all.contains("No space left")
        || all.contains("quota exceeded")
        || all.contains("QuotaExceeded")) {
      return "A disk is full. Free space for the output, or move Spark's scratch files with --conf"
          + " spark.local.dir=FOLDER.";
    }
    if (all.contains("OutOfMemoryError"))
      return "Java ran out of memory. Give it more: WINNOW_MEMORY=8g for bin/winnow, or"
          + " spark-submit's memory options.";
    return "The run failed: " + rootMessage(failure) + ". Set WINNOW_LOG=warn for the details.";
  }

  /** The first line of what the innermost cause says. */
  public static String rootMessage(Throwable failure) {
    return ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("");
  }

  /**
   * Spark throws checked exceptions that it does not declare; this passes one on as it is, unless
   * bad input is behind it.
   */
  public static RuntimeException unchecked(Exception failure) {
    Optional<InvalidInputException> invalid = invalidInput(failure);
    return invalid.isPresent() ? invalid.get() : ExceptionUtils.asRuntimeException(failure);
  }
}
