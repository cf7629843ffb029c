package org.beamwright.cli.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.beamwright.cli.JavaProcess;
import org.beamwright.cli.Main;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.formats.plan.PlanFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans the tiny case through one real broker. */
class PlanFailuresTest extends TinyPlans {

    @Test
    void aBatchGoesOnPastABadCaseAndKeepsNamesAsText() throws IOException {
        Path odd = TinyCase.writeOpenKbp(folder.resolve("=<b>x"));
        Path empty = Files.createDirectory(folder.resolve("tiny"));
        Path strict = Files.writeString(
                folder.resolve("strict.yaml"), TinyCase.PROTOCOL_YAML.replace("max <= 45", "max <= 0.5"));
        Path out = folder.resolve("study");

        Call call = Call.of(
                "plan",
                empty,
                tiny,
                odd,
                "--protocol",
                strict,
                "--out",
                out,
                "--broker",
                broker(),
                "--angles",
                "0,120,240",
                "--beamlet",
                10,
                "--jobs",
                2);

        assertThat(call.status()).as(call.err()).isEqualTo(2);
        assertThat(call.out()).contains("2 of 3 cases planned");
        assertThat(out.toFile().list())
                .contains("tiny-2", "=<b>x", "summary.csv")
                .doesNotContain("tiny");
        assertThat(Files.readString(out.resolve("summary.csv"))).contains("tiny,refused", "tiny-2,solved", "'=<b>x");
        assertThat(Files.readString(out.resolve("=<b>x/report.html")))
                .contains("=&lt;b&gt;x", "Missed by")
                .doesNotContain("<b>x", "http:", "https:")
                // Any three letters turn up within the Base64 of a picture.
                .doesNotContainPattern("(?<![A-Za-z0-9+/]{8})NaN|NaN(?![A-Za-z0-9+/=]{2})");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--beams=0|--beams",
                "--search=best|response-surface",
                "--beamlet=0.1|2 to 50 mm",
                "--isocentre=1,2|three numbers",
                "--isocentre=9000,0,0|isocentre",
                "--leaves=wide|PAIRSxMM",
                "--max-segments=0|segments a beam",
                "--map=Liver=PTV70|Liver",
                "--angles=0,north|north",
                "--jobs=0|--jobs",
                "--dose-to=bone|water or medium",
                "--dose-to=medium|only the dose to water",
                "--beam-model=absent.json|absent.json"
            })
    void aBadOptionIsRefusedWithNothingWritten(String option, String cause) {
        plan(tiny, folder.resolve("out"), option).refused(cause);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void badFilesAreRefusedWithNothingWritten() throws IOException {
        Path out = folder.resolve("out");
        Path offGrid = TinyCase.writeOpenKbp(folder.resolve("off"));
        Files.writeString(offGrid.resolve("PTV70.csv"), ",data\n99999999,\n");
        Path misspelt =
                Files.writeString(folder.resolve("p.yaml"), TinyCase.PROTOCOL_YAML.replace("fractions", "fractoins"));

        plan(folder.resolve("nowhere"), out).refused("nowhere does not exist");
        plan(tiny, out, folder.resolve("nowhere")).refused("nowhere does not exist");
        plan(offGrid, out).refused("PTV70.csv");
        Files.delete(offGrid.resolve("PTV70.csv"));
        plan(offGrid, out).refused("PTV70");
        Call.of("plan", tiny, "--protocol", misspelt, "--out", out).refused("did you mean \"fractions\"");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("off", "p.yaml");
    }

    @Test
    void aCasesOwnDoseIsNeverReplaced() throws IOException {
        Path own = TinyCase.writeOpenKbp(folder);
        Files.writeString(own.resolve("dose.csv"), ",data\n");

        plan(own, own).refused("dose.csv would be replaced");
        assertThat(own.resolve("dose.csv")).hasContent(",data\n");
    }

    @Test
    void aDamagedOrLaterFolderIsRefused() throws IOException {
        Path out = copyOfFirst();
        byte[] volumes = Files.readAllBytes(out.resolve("volumes.npz"));
        volumes[volumes.length / 2] ^= 1;
        Files.write(out.resolve("volumes.npz"), volumes);
        Call.of("compare", first, out, "--out", folder).refused("volumes.npz is missing or damaged");

        for (Map.Entry<String, String> damage : Map.of(
                        "{\"version\": 3}", "newer Beamwright", "{\"version\": 1}", "damaged", "{\"vers", "damaged")
                .entrySet()) {
            Files.writeString(out.resolve("plan.json"), damage.getKey());
            Call.of("repeat", out).refused(damage.getValue());
        }
        Call.of("repeat", tiny).refused("holds no plan.json");
    }

    /** Runs in its own process on its own broker. Python restores the signal, which a shell ignores in background jobs. */
    @Test
    void ctrlCFinishesTheBestSetSoFar() throws Exception {
        Path out = folder.resolve("out");
        ProcessBuilder java = JavaProcess.of(
                Main.class.getName(),
                "plan",
                tiny.toString(),
                "--protocol",
                protocol.toString(),
                "--out",
                out.toString(),
                "--beamlet",
                "10",
                "--search",
                "annealing",
                "--temperatures",
                "10000",
                "--budget",
                "100000");
        java.command()
                .addAll(
                        0,
                        List.of(
                                Outside.tool("python3").toString(),
                                "-c",
                                "import os, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])"));
        Process process = java.redirectErrorStream(true).start();
        try {
            BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
            assertThat(output.lines().anyMatch(line -> line.contains("beam sets, best")))
                    .isTrue();
            new ProcessBuilder("sh", "-c", "kill -INT " + process.pid()).start().waitFor();
            List<String> rest = output.lines().toList();
            assertThat(process.waitFor()).as("%s", rest).isZero();
            assertThat(PlanFolder.summary(out).search().finishedEarly()).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(Call.of("repeat", out, "--broker", broker()).succeeded().err())
                .contains("ended early");
    }
}
