package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScheduleTest {
    private final List<String> notes = new ArrayList<>();

    @Test
    void seventyAndFiftyGrayAreTwentyFiveAndTenFractions() {
        assertThat(Schedule.split(0, 50, 51, notes)).isEqualTo(25);
        assertThat(Schedule.split(1, 20, 20.5, notes)).isEqualTo(10);
        assertThat(notes).isEmpty();
    }

    @Test
    void aHotMedianTakesMoreFractionsUnlessTheyWouldBeTooSmall() {
        assertThat(Schedule.split(0, 56, 60, notes)).isEqualTo(29);
        assertThat(Schedule.split(1, 6, 6.5, notes)).isEqualTo(3);
        assertThat(notes).singleElement().asString().contains("29 fractions and not 28");
    }

    @Test
    void aSevenGrayStepHasNoSplitAndTheNearestIsNamed() {
        assertThat(Schedule.split(1, 7, 7.2, notes)).isEqualTo(4);
        assertThat(notes).singleElement().asString().contains("Phase 2 adds 7.0 Gy", "7.2 Gy", "4 x 1.75 Gy");
    }
}
