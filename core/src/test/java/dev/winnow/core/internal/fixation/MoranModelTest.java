package dev.winnow.core.internal.fixation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MoranModelTest {
  @Test
  void theDivisionIntoTasksChangesNothing() {
    MoranModel model =
        new MoranModel(
            new FixationOptions()
                .with(
                    copy -> {
                      copy.population = 12;
                      copy.replicates = 5000L;
                    }));
    long whole = model.fixedIn(0, 1);
    assertThat(whole).isBetween(300L, 500L);
    for (int tasks : new int[] {2, 7, 5000})
      assertThat(IntStream.range(0, tasks).mapToLong(task -> model.fixedIn(task, tasks)).sum())
          .isEqualTo(whole);
  }
}
