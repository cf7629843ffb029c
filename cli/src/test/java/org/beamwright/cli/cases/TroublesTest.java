package org.beamwright.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Phantoms with exact volumes and mean doses, each in a form that users have reported trouble with. */
class TroublesTest {
    @TempDir
    Path temp;

    private static Path in(String relative) {
        return Outside.shared("data/troubles/" + relative);
    }

    private static Run evaluate(String name, Object... more) {
        return Run.of(
                new EvaluateCommand(),
                Stream.concat(Stream.of(in(name + "/case"), "--json", "--dose", in(name + "/RD.dcm")), Stream.of(more))
                        .toArray());
    }

    private static void assertTruth(String name, Run run) throws IOException {
        Map<String, JsonNode> rows = new HashMap<>();
        run.json().get("structures").forEach(row -> rows.put(row.get("name").asText(), row));
        JsonNode truth = new ObjectMapper().readTree(in(name + "/truth.json").toFile());
        assertThat(truth).isNotEmpty();
        for (Map.Entry<String, JsonNode> roi : truth.properties()) {
            assertThat(rows.get(roi.getKey()).get("volumeCc").asDouble())
                    .isCloseTo(roi.getValue().get("cc").asDouble(), withinPercentage(0.1));
            assertThat(rows.get(roi.getKey()).get("meanGy").asDouble())
                    .isCloseTo(roi.getValue().get("mean").asDouble(), within(0.01));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "islands-without-ct",
                "coarser-contours",
                "overlapping-outlines",
                "interpolated-planar",
                "body-with-lung-holes",
                "metal",
                "volume-under-dcc",
                "enhanced-ct",
                "dicomdir",
                "mr-not-ct"
            })
    void volumesAndMeanDosesAreExact(String name) throws IOException {
        assertTruth(name, evaluate(name));
    }

    @ParameterizedTest
    @CsvSource({
        "intercept-lost, not Hounsfield units",
        "edited-copy-of-ct, --series",
        "dose-histograms-only, no dose grid",
        "dicom-seg, DICOM SEG (segmentation) states no position",
        "nrrd-masks, NRRD file states no position"
    })
    void whatCannotBeReadIsRefusedWithItsCause(String name, String cause) {
        Run run = evaluate(name);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }

    @Test
    void choicesSumsAndDirectoriesGiveTheTruth() throws IOException {
        assertTruth("edited-copy-of-ct", evaluate("edited-copy-of-ct", "--series", "overridden"));
        assertTruth("dose-per-beam", evaluate("dose-per-beam", in("dose-per-beam/RD2.dcm")));
        assertTruth("dose-per-beam", evaluate("dose-per-beam", "--dose", in("dose-per-beam/RD2.dcm")));
        assertTruth(
                "dicomdir",
                Run.of(new EvaluateCommand(), "--dose", in("dicomdir/RD.dcm"), in("dicomdir/case/DICOMDIR"), "--json"));
    }

    @Test
    void metalAndSkippedImagesAreNamed() {
        assertThat(evaluate("metal").err()).contains("13.8 cc", "--override");
        assertThat(evaluate("metal", "--metal-density", "8", "--override", "PTV=1,1 g/cm3")
                        .err())
                .contains("Applied 8.00 g/cm3", "Applied 1.1 g/cm3 to \"PTV\"");
        assertThat(evaluate("metal", "--override", "PTV=1000").err()).contains("not in HU");
        assertThat(evaluate("mr-not-ct").err()).contains("MR images", "and 11 more");
    }

    @Test
    void theLungInTheBodysHoleHasItsDensity() {
        float[] density = CaseReader.read(in("body-with-lung-holes/case"), CaseOptions.defaults())
                .patient()
                .density();
        assertThat(IntStream.range(0, density.length)
                        .filter(voxel -> Math.abs(density[voxel] - 0.31) < 1e-3)
                        .count())
                .isGreaterThan(500);
    }

    @Test
    void aLimitOnMoreThanTheOrganIsJudgedByItsMaximum() throws IOException {
        Run run = evaluate("volume-under-dcc", "--protocol", in("volume-under-dcc/protocol.yaml"));
        JsonNode limit = run.json().get("criteria").get(1);
        assertThat(limit.get("value").asDouble()).isCloseTo(42.4, within(0.1));
        assertThat(limit.get("met").asBoolean()).isFalse();
        assertThat(run.err()).contains("judged by its maximum");
    }

    @Test
    void aProtocolInALegacyCodePageIsGuessedAloudOrReadAsNamed() throws IOException {
        Path protocol = Files.write(
                temp.resolve("p.yaml"),
                "name: p\nfractions: 1\nstructures: [{name: Мишень, aliases: [PTV], role: target, prescription: 35}]"
                        .getBytes(Charset.forName("windows-1251")));
        assertThat(evaluate("metal", "--protocol", protocol).err()).contains("p.yaml is not UTF-8", "--encoding");
        assertThat(evaluate("metal", "--protocol", protocol, "--encoding", "cp1251")
                        .err())
                .contains("Мишень")
                .doesNotContain("guessed");
        assertThat(evaluate("metal", "--encoding", "klingon").status()).isEqualTo(2);
    }

    @Test
    void aTargetsAirIsLeftOutOfItsCriteriaIfTheProtocolSaysSo() throws IOException {
        Path protocol = Files.writeString(
                temp.resolve("p.yaml"),
                "fractions: 1\nstructures: [{name: Body, role: target, prescription: 35, excludeAir: true, criteria: ['V1Gy >= 1 cc']}]");
        JsonNode result = evaluate("metal", "--protocol", protocol, "--override", "PTV=air", "--grid", "1")
                .json();
        double wholeCc = result.get("targets").get(0).get("targetCc").asDouble();
        assertThat(wholeCc - result.get("criteria").get(0).get("value").asDouble())
                .isCloseTo(4.8, within(0.4));
        assertThat(evaluate("islands-without-ct", "--protocol", protocol).err())
                .contains("air out of \"Body\"", "add the CT");
    }
}
