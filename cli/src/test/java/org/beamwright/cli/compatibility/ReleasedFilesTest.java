package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.beamwright.cli.compatibility.Released.assertHolds;
import static org.beamwright.cli.compatibility.Released.call;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.FractionGroup;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.PencilKernel;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.planning.CourseDose;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.formats.beammodel.BeamModelFile;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.formats.text.Json;
import org.beamwright.formats.verification.VerificationSummary;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what the release wrote. The figures are those that record-files asked for, or those in the files themselves. */
class ReleasedFilesTest {
    @TempDir
    Path folder;

    @BeforeEach
    void unpack() throws IOException {
        Released.unpack(Released.FIRST, folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "phases"})
    void aPlanKeepsItsResultsSegmentsAndCase(String name) throws IOException {
        PlanFolder plan = PlanFolder.open(folder.resolve(name));

        JsonNode stored = Released.json(folder.resolve(name).resolve("plan.json"));
        assertHolds(plan.summary(), stored, "version", "inputs");
        assertHolds(plan.settings().search(), stored.at("/inputs/search"));
        assertHolds(plan.patient().grid(), stored.at("/inputs/grid"));
        assertSegments(plan.treatment(), Released.json(folder.resolve(name).resolve("treatment.json")));
        assertModel(plan.model(), folder.resolve(name).resolve("beam-model.json"));
        assertProtocol(plan.protocol());
        assertThat(plan.settings().beamletMm()).isEqualTo(10);
        assertThat(plan.patient().position()).isEqualTo(PatientPosition.HFS);
        for (Structure structure : plan.patient().structures()) {
            long rows = Files.readAllLines(folder.resolve(
                                    "tiny/" + structure.name().replace("Body", "possible_dose_mask") + ".csv"))
                            .size()
                    - 1L;
            assertThat((long) structure.voxels().length).as(structure.name()).isEqualTo(rows);
        }
        assertThat(plan.patient().structures()).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "phases"})
    void aPlanKeepsItsDoseAndItsSegmentsStillGiveIt(String name) {
        PlanFolder plan = PlanFolder.open(folder.resolve(name));
        float[] storedGy = plan.doseGy();

        assertThat(IntStream.range(0, storedGy.length)
                        .mapToDouble(voxel -> storedGy[voxel])
                        .max())
                .hasValue(plan.summary().maxDoseGy());
        assertThat(Dvh.of(plan.patient().structures().get(0), plan.patient().grid(), storedGy)
                        .doseAtPercentGy(95))
                .isCloseTo(plan.summary().criteria().get(0).value(), within(1e-6));
        // The engine may be corrected, but no correction moves a dose in water by 2 % of the prescription.
        float[] todayGy = CourseDose.of(plan.treatment(), plan.patient(), plan.model(), Parallel.SERIAL);
        assertThat(IntStream.range(0, storedGy.length)
                        .mapToDouble(voxel -> Math.abs(todayGy[voxel] - storedGy[voxel]))
                        .max()
                        .orElseThrow())
                .isLessThan(1.4);
    }

    @Test
    void aPlanKeepsTheOptionsThatItWasMadeWith() {
        PlanFolder searched = PlanFolder.open(folder.resolve("plan"));
        assertThat(searched.settings().phases()).isFalse();
        assertThat(searched.settings().search().method()).isEqualTo(SearchMethod.ANNEALING);
        assertThat(searched.settings().search().seed()).isEqualTo(5);
        assertThat(searched.treatment().groups())
                .extracting(FractionGroup::fractions)
                .containsExactly(35);

        PlanFolder phased = PlanFolder.open(folder.resolve("phases"));
        assertThat(phased.settings().phases()).isTrue();
        assertThat(phased.settings().isocentreMm()).contains(new Vec3(378, 372, -384));
        assertThat(phased.settings().search().fixed())
                .containsExactly(new Beam(0, 0, 0), new Beam(120, 0, 0), new Beam(240, 10, 0));
        assertThat(phased.treatment().groups())
                .extracting(FractionGroup::fractions)
                .containsExactly(31, 7);
        assertThat(phased.model().name()).isEqualTo("Room 2");
        Mlc mlc = phased.settings().mlc();
        assertThat(mlc.leafEdgesMm()).hasSize(17).startsWith(-60, -50, -40, -30, -20, -15);
        assertThat(mlc)
                .extracting(Mlc::transmission, Mlc::minSegmentAreaMm2, Mlc::minSegmentMu, Mlc::maxSegments)
                .containsExactly(0.02, 100.0, 1.0, 6);
    }

    @Test
    void plansCanBeComparedRepeatedAndReplaced() throws IOException {
        call("compare", folder.resolve("plan"), folder.resolve("phases"), "--out", folder.resolve("comparison"));
        assertThat(folder.resolve("comparison/comparison.csv")).content().contains("PTV70", "SpinalCord");

        // A later release may round otherwise, which `repeat` reports with status 1.
        assertThat(call(List.of(0, 1), "repeat", folder.resolve("phases")))
                .containsAnyOf("The same plan", "Another plan: beams 0, 120, 240:10 against 0, 120, 240:10");

        PlanFolder.check(folder.resolve("plan"));
    }

    @Test
    void aVerificationOpensAndANewOneTakesItsPlace() throws IOException {
        Path file = folder.resolve("plan/verification.json");
        VerificationSummary stored = Json.convert(Json.read(file, 1), VerificationSummary.class, file);
        assertHolds(stored, Released.json(file), "version");
        assertThat(stored.seed()).isEqualTo(7);
        assertThat(stored.criteria()).hasSize(6);

        JsonNode again =
                Released.JSON.readTree(call("verify", folder.resolve("plan"), "--noise", "5", "--seed", "8", "--json"));

        assertThat(again.path("gammaPassRate").asDouble()).isCloseTo(stored.gammaPassRate(), within(0.1));
        assertThat(Released.json(file).path("seed").asInt()).isEqualTo(8);
        assertThat(PlanFolder.open(folder.resolve("plan")).summary().criteria()).hasSize(6);
    }

    @Test
    void aBeamModelOpens() throws IOException {
        BeamModel model = BeamModelFile.read(folder.resolve("beam-model.json"));

        assertThat(model.name()).isEqualTo("Room 2");
        assertModel(model, folder.resolve("beam-model.json"));
    }

    @Test
    void aProtocolOpens() {
        assertProtocol(ProtocolFile.read(folder.resolve("protocol.yaml").toString()));
    }

    @Test
    void aFluenceProblemHasTheOptimumThatWasProved() throws IOException {
        JsonNode stored = Released.json(folder.resolve("plan/plan.json"));

        JsonNode solved =
                Released.JSON.readTree(call("solve", folder.resolve("plan/problem.mat"), "--gap", "1e-6", "--json"));

        assertThat(solved.path("objective").asDouble())
                .isBetween(
                        stored.path("lowerBound").asDouble(),
                        (1 + 1e-6) * stored.path("objective").asDouble());
    }

    @Test
    void recordedTimesGiveTheReleasesForecast() throws IOException {
        JsonNode forecast = Released.JSON.readTree(
                call("capacity", "--times", folder.resolve("times.csv"), "--workers", "1,2", "--json"));

        assertHolds(forecast, Released.json(folder.resolve("capacity.json")));
    }

    private static void assertProtocol(Protocol protocol) {
        assertThat(protocol.name()).isEqualTo("tiny");
        assertThat(protocol.fractions()).isEqualTo(35);
        assertThat(protocol.structures())
                .extracting(StructureGoals::name, StructureGoals::role, StructureGoals::prescriptionGy)
                .containsExactly(
                        tuple("PTV70", Role.TARGET, 70.0),
                        tuple("PTV56", Role.TARGET, 56.0),
                        tuple("SpinalCord", Role.ORGAN, 0.0),
                        tuple("Body", Role.TISSUE, 0.0));
        assertThat(protocol.structures().get(0).aliases()).containsExactly("Boost");
        StructureGoals cord = protocol.structures().get(2);
        assertThat(cord.priority()).isEqualTo(1);
        assertThat(cord.criteria())
                .extracting(Criterion::text)
                .containsExactly("D0.1cc <= 45 Gy", "mean <= 26 Gy", "V20Gy <= 60 %");
        assertThat(cord.penalties()).containsExactly(new Penalty(Penalty.Kind.OVER, 25, 10, 3));
    }

    private static void assertModel(BeamModel model, Path file) throws IOException {
        JsonNode stored = Released.json(file);
        assertThat(model.name()).isEqualTo(stored.path("name").asText());
        assertThat(model.source().blurXMm())
                .isEqualTo(stored.path("source.blurXMm").asDouble());
        assertThat(model.source().blurYMm())
                .isEqualTo(stored.path("source.blurYMm").asDouble());
        assertThat(model.source().electronsPerMm2Mu())
                .isEqualTo(stored.path("source.electronsPerMm2Mu").asDouble());
        assertThat(model.source().headScatter().get(1).share())
                .isEqualTo(stored.path("source.headScatter.1.share").asDouble());
        assertHolds(model.source().energyEdgesMeV(), stored.path("source.energyEdgesMeV"));
        assertHolds(model.kernel().offAxis().scatter(), stored.path("offAxis.scatter"));
        assertTables(model.source().photons(), stored, "source\\.photonsPerMm2Mu\\.\\d+");
        assertTables(model.kernel().offAxis().primary(), stored, "offAxis\\.primary\\.\\d+");
        List<PencilKernel.Component> components = model.kernel().components();
        assertTables(components.stream().map(PencilKernel.Component::gyPerMu).toList(), stored, "kernel.*gyPerMu");
        assertTables(components.stream().map(PencilKernel.Component::sigmaMm).toList(), stored, "kernel.*sigmaMm");
    }

    private static void assertTables(List<double[]> tables, JsonNode stored, String keys) {
        assertHolds(
                tables,
                Json.tree(stored.propertyStream()
                        .filter(entry -> entry.getKey().matches(keys))
                        .map(Map.Entry::getValue)
                        .toList()));
    }

    private static void assertSegments(Treatment treatment, JsonNode stored) {
        assertHolds(treatment.isocentreMm(), stored.path("isocentreMm"));
        assertHolds(treatment.mlc(), stored.path("mlc"));
        assertThat(treatment.groups()).hasSameSizeAs(stored.path("groups"));
        for (int g = 0; g < treatment.groups().size(); g++) {
            List<Field> fields = treatment.groups().get(g).fields();
            JsonNode storedFields = stored.path("groups").path(g).path("fields");
            assertThat(fields).hasSameSizeAs(storedFields).hasSize(3);
            for (int f = 0; f < fields.size(); f++) {
                assertHolds(fields.get(f).beam(), storedFields.path(f).path("beam"));
                assertHolds(fields.get(f).jaws(), storedFields.path(f).path("jaws"));
                assertHolds(fields.get(f).segments(), storedFields.path(f).path("segments"));
            }
        }
    }
}
