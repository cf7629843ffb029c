package org.beamwright.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluateCommandTest {
    @TempDir
    Path folder;

    /** Four voxels of 1 cc; the target has the first two, and 60 Gy reaches the middle two. */
    @BeforeEach
    void writeCase() throws IOException {
        Files.writeString(folder.resolve("voxel_dimensions.csv"), "10\n10\n10\n");
        Files.writeString(folder.resolve("ct.csv"), ",data\n1,1000\n2,1000\n3,1000\n4,1000\n");
        Files.writeString(folder.resolve("possible_dose_mask.csv"), ",data\n1,\n2,\n3,\n4,\n");
        Files.writeString(folder.resolve("PTV70.csv"), ",data\n1,\n2,\n");
        Files.writeString(folder.resolve("=1+1.csv"), ",data\n4,\n");
        Files.writeString(folder.resolve("dose.csv"), ",data\n1,50\n2,70\n3,60\n");
    }

    private Run evaluate(Object... options) {
        return Run.of(
                new EvaluateCommand(),
                Stream.concat(Stream.of(folder, "--dose", folder.resolve("dose.csv")), Stream.of(options))
                        .toArray());
    }

    @Test
    void givesMetricsConformityAndHomogeneity() throws IOException {
        JsonNode result = evaluate("--json", "--prescription", "ptv70=60", "--metric", "V6000cGy,V50Gy:cc,D25")
                .json();
        JsonNode target = result.at("/structures/0");
        assertThat(Stream.of("meanGy", "V60Gy", "V50Gy:cc", "D25")
                        .map(key -> target.get(key).asDouble()))
                .containsExactly(60.0, 50.0, 2.0, 65.0);
        assertThat(target.get("homogeneity").asDouble()).isCloseTo(19.2 / 60, within(1e-9));
        assertThat(result.at("/targets/0/paddickConformity").asDouble()).isEqualTo(0.25);
        assertThat(result.at("/targets/0/rtogConformity").asDouble()).isEqualTo(1);
    }

    @Test
    void writesCsvInWhichNamesStayText() throws IOException {
        Path out = folder.resolve("out");
        Run run = evaluate("--csv", "--protocol", "openkbp", "--scale", 2, "--out", out);
        assertThat(run.out())
                .startsWith("structure,volumeCc,minGy,meanGy")
                .contains("\nPTV70,2,100,120,140,", "\n'=1+1,");
        assertThat(out.resolve("structures.csv")).hasContent(run.out());
        assertThat(Files.readAllLines(out.resolve("dvh.csv"))).contains("0,100,100,100", "120,50,0,50");
        assertThat(Files.readAllLines(out.resolve("criteria.csv"))).contains("PTV70,D99 >= 66.5 Gy,100.4,Gy,yes");
    }

    @Test
    void warnsOfADoseThatLooksLikeOneFractions() {
        Run run = evaluate("--protocol", "openkbp", "--scale", 0.03);
        assertThat(run.err()).contains("--scale");
        assertThat(run.out()).contains("1 of 2 criteria met");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--metric=D101",
                "--metric=V20",
                "--scale=0",
                "--map=A=B",
                "--map=A",
                "--prescription=PTV70=-1",
                "--grid=0",
                "--series=1",
                "--protocol=lung"
            })
    void refusesAWrongCallAndWritesNothing(String option) {
        Run run = evaluate(option, "--out", folder.resolve("out"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(option.substring(2, option.indexOf('=')));
        assertThat(run.out()).isEmpty();
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void inspectGivesTheAgreedJson() throws IOException {
        JsonNode target = Run.of(new InspectCommand(), folder, "--json").json().at("/structures/0");
        assertThat(target.toString()).isEqualTo("{\"name\":\"PTV70\",\"volumeCc\":2.0,\"centroidMm\":[0.0,0.0,-15.0]}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pt_1", "pt_11"})
    void agreesWithTheOpenKbpScorer(String name) throws IOException, InterruptedException {
        Path patient = Outside.shared("data/openkbp/" + name);
        Path dose = patient.resolve("dose.csv");
        JsonNode truth = Run.python("numpy", Outside.shared("tools/score_openkbp.py"), patient, dose)
                .json()
                .get("plan");
        JsonNode criteria = Run.of(new EvaluateCommand(), patient, "--dose", dose, "--protocol", "openkbp", "--json")
                .json()
                .get("criteria");
        assertThat(criteria).hasSize(truth.get("of").asInt() + 1);
        for (JsonNode criterion : criteria) {
            String structure = criterion.get("structure").asText();
            JsonNode expected =
                    structure.equals("Body") ? truth.get("hottest") : truth.at("/criteria/" + structure + "/value");
            assertThat(criterion.get("value").asDouble()).as(structure).isCloseTo(expected.asDouble(), within(0.00501));
        }
    }
}
