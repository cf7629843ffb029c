package org.beamwright.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.beamwright.formats.dicom.Plans.beam;
import static org.beamwright.formats.dicom.Plans.group;
import static org.beamwright.formats.dicom.Plans.open;
import static org.beamwright.formats.dicom.Plans.plan;
import static org.beamwright.formats.dicom.Plans.sliding;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalDouble;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.recompute.RecomputeSummary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recomputes made-up plans by the pencil beam. */
class RecomputeComparisonTest extends Recomputations {

    @Test
    void dosesOfSingleBeamsChooseTheBeamsAndAreSummed() {
        DataSet plan = plan(open(1), sliding(2), open(3).put(Tag.RADIATION_TYPE, "ELECTRON"));
        double firstGy = write("first", plan, "1").beams().get(0).isocentreGy();
        write("second", plan, "2");
        compare = List.of(written("first"), written("second"));
        RecomputeSummary both = write("both", plan);

        assertThat(both.passed()).isTrue();
        assertThat(both.fittedScale()).isCloseTo(1, within(1e-4));
        assertThat(both.beams().get(0).statedIsocentreGy()).isCloseTo(firstGy, withinPercentage(1));
        assertThat(both.warnings()).anyMatch(line -> line.contains("Field 3") && line.contains("electrons"));
        compare = List.of(written("both"));
        assertThatThrownBy(() -> prepare(plan, "1")).hasMessageContaining("just the chosen beams");
    }

    @Test
    void aWrongDoseFailsAndItsScaleIsStatedButNotApplied() throws IOException {
        DataSet plan = plan(open(1).put(Tag.BEAM_NAME, "<script>"));
        scale = OptionalDouble.of(1.06);
        double highGy = write("high", plan).maxDoseGy();
        scale = OptionalDouble.of(1);
        compare = List.of(written("high"));
        RecomputeSummary summary = write("out", plan);

        assertThat(summary.passed()).isFalse();
        assertThat(summary.maxDoseGy()).isCloseTo(highGy / 1.06, withinPercentage(0.01));
        assertThat(summary.fittedScale()).isCloseTo(1.06, within(1e-3));
        assertThat(summary.highDoseExcess()).isCloseTo(1 / 1.06 - 1, within(1e-3));
        assertThat(summary.gammaPassRates().get("3%/2mm")).isLessThan(0.9);
        assertThat(summary.scaledGammaPassRates().get("2%/2mm")).isEqualTo(1);
        assertThat(Files.readString(temp.resolve("out/report.html")))
                .contains("scale of 1.060", "&lt;script&gt;")
                .doesNotContain("Zoë");
    }

    @ParameterizedTest
    @CsvSource({"FRACTION_SESSION, true", "FRACTION, true", "PLAN, false"})
    void aDoseOfOneFractionIsMultipliedUnlessItClaimsToBeThePlans(String type, boolean passes) {
        DataSet beam = open(1);
        write("one", plan(beam));
        compare = List.of(Plans.write(
                DicomFile.of(written("one")).read().put(Tag.DOSE_SUMMATION_TYPE, type), temp.resolve("RD.dcm")));
        RecomputeSummary summary = write("out", plan(beam).put(Tag.FRACTION_GROUP_SEQUENCE, group(1, 30, beam)));

        assertThat(summary.passed()).isEqualTo(passes);
        assertThat(summary.warnings().stream().anyMatch(line -> line.contains("multiplied by 30")))
                .isEqualTo(passes);
    }
}
