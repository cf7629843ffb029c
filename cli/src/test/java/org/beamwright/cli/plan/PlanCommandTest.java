package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Outside;
import org.beamwright.core.Parallel;
import org.beamwright.core.planning.CourseDose;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.html.Section;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.formats.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans the tiny case through one real broker. */
class PlanCommandTest extends TinyPlans {

    @Test
    void planJsonHasTheContractsKeysAndTheTerminalTheCriteria() {
        JsonNode plan = Json.read(first.resolve("plan.json"), 2);

        assertThat(plan.get("status").asText()).isEqualTo("solved");
        assertThat(plan.get("beams")).hasSize(3).allMatch(beam -> beam.has("gantry") && beam.has("couch"));
        assertThat(plan.get("lowerBound").asDouble())
                .isBetween(
                        0.999 * plan.get("objective").asDouble(),
                        plan.get("objective").asDouble());
        assertThat(plan.get("criteria"))
                .hasSize(4)
                .allMatch(c -> c.has("structure")
                        && c.has("criterion")
                        && c.has("value")
                        && c.get("met").isBoolean());
        assertThat(plan.at("/search/method").asText()).isEqualTo("auto");
        assertThat(plan.at("/search/evaluations").asInt()).isBetween(1, 8);
        assertThat(plan.at("/seconds/total").asDouble()).isPositive();
        assertThat(firstCall.out()).contains("D95 >= 63 Gy", "report.html").doesNotContain("searching");
        assertThat(firstCall.err()).contains("searching beams", "beam sets, best");
        assertThat(first.toFile().list()).contains("report.html", "dose.csv", "problem.mat");
        assertThat(first.resolve("dicom").toFile().list()).contains("RTPLAN.dcm", "RTDOSE.dcm", "RTSTRUCT.dcm");
    }

    @Test
    void theStoredDoseIsThatOfTheStoredSegmentsAndTheCriteriaAreItsOwn() {
        PlanFolder plan = PlanFolder.open(first);

        assertThat(CourseDose.of(plan.treatment(), plan.patient(), plan.model(), Parallel.SERIAL))
                .isEqualTo(plan.doseGy());
        assertThat(IntStream.of(plan.patient()
                                .structure("SpinalCord")
                                .orElseThrow()
                                .voxels())
                        .mapToDouble(voxel -> plan.doseGy()[voxel])
                        .max())
                .hasValue(plan.summary().criteria().get(2).value());
    }

    @Test
    void numpyFindsInTheVolumesTheDoseOfDoseCsv() throws Exception {
        String script = """
                import numpy, sys
                volumes = numpy.load(sys.argv[1] + '/volumes.npz')
                listed = numpy.loadtxt(sys.argv[1] + '/dose.csv', delimiter=',', skiprows=1)[:, 1]
                assert volumes['dose'].shape == volumes['density'].shape
                assert abs(volumes['dose'].ravel()[volumes['voxels_3']].sum() / listed.sum() - 1) < 1e-4
                """;
        Process python = new ProcessBuilder(Outside.pythonWith("numpy").toString(), "-c", script, first.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(python.inputReader(StandardCharsets.UTF_8).lines()).isEmpty();
        assertThat(python.waitFor()).isZero();
    }

    @Test
    void theFolderAloneRepeatsThePlanAndAChangedInputIsNoticed() throws IOException {
        assertThat(Call.of("repeat", first, "--broker", broker()).succeeded().out())
                .startsWith("The same plan");

        Path changed = copyOfFirst();
        Files.writeString(
                changed.resolve("plan.json"),
                Files.readString(first.resolve("plan.json")).replace("\"maxSegments\" : 20", "\"maxSegments\" : 2"));
        assertThat(Call.of("repeat", changed, "--broker", broker()))
                .matches(call -> call.status() == 1 && call.out().startsWith("Another plan"));
    }

    /** The target reaches the skin, where its voxels and its contour disagree by several Gy. */
    @ParameterizedTest
    @CsvSource({"3, pencil-beam, water", "5, pencil-beam, water", "5, monte-carlo, medium"})
    void aPlanAndEvaluateGiveOneVerdict(int gridMm, String engine, String doseTo) throws IOException {
        Path skin = Outside.shared("data/troubles/plan-skin");
        Path out = folder.resolve("out");
        Call.of(
                        "plan",
                        skin.resolve("case"),
                        "--protocol",
                        skin.resolve("protocol.yaml"),
                        "--out",
                        out,
                        "--broker",
                        broker(),
                        "--search=equispaced",
                        "--beams=3",
                        "--beamlet=10",
                        "--grid",
                        gridMm,
                        "--engine",
                        engine,
                        "--dose-to",
                        doseTo)
                .succeeded();

        JsonNode evaluated = new ObjectMapper()
                .readTree(Call.of(
                                "evaluate",
                                skin.resolve("case"),
                                "--protocol",
                                skin.resolve("protocol.yaml"),
                                "--dose",
                                out.resolve("dicom/RTDOSE.dcm"),
                                "--json")
                        .succeeded()
                        .out());

        List<PlanSummary.Verdict> planned = PlanFolder.summary(out).criteria();
        assertThat(planned).hasSize(2);
        for (int n = 0; n < planned.size(); n++) {
            assertThat(planned.get(n).value())
                    .isCloseTo(evaluated.get("criteria").get(n).get("value").asDouble(), within(0.02));
        }
        assertThat(DicomFile.of(out.resolve("dicom/RTDOSE.dcm")).read().text(Tag.DOSE_COMMENT))
                .endsWith("dose to " + doseTo);
        assertThat(out.resolve("report.html"))
                .content()
                .contains("Dose to " + doseTo, engine.equals("pencil-beam") ? "Unverified" : "noise in the targets");
        assertThat(Call.of("repeat", out, "--broker", broker()).succeeded().out())
                .startsWith("The same plan");
    }

    @Test
    void aSecondVerificationTakesThePlaceOfTheFirst() throws IOException {
        Path out = copyOfFirst();
        PlanFolder.open(out).addVerification(Section.of("Verification", "the earlier one"), "1");
        PlanFolder.open(out).addVerification(Section.of("Verification", "the later one"), "2");

        assertThat(Files.readString(out.resolve("report.html")))
                .containsOnlyOnce("#verification")
                .contains("the later one")
                .doesNotContain("the earlier one");
        assertThat(out.resolve("verification.json")).hasContent("2");
    }
}
