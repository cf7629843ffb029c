package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.formats.dicom.DicomExport;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DICOM in and plans back, through a watched folder and through a real Orthanc. */
class ImagingTest {
    @TempDir
    Path folder;

    private String rules;
    private Path structureSet;
    private List<Path> images;

    @BeforeEach
    void exportTheTinyCase() throws IOException {
        Files.writeString(folder.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML);
        rules = Files.writeString(
                        folder.resolve("rules.yaml"),
                        "rules: [{name: tiny, when: {structures: [PTV70]}, protocol: tiny.yaml, angles: [0, 120, 240], beamlet: 10, grid: 6}]")
                .toString();
        try (LocalWorkers workers = new LocalWorkers(1)) {
            PlanSettings oneBeam =
                    PlanSettings.defaults().withSearch(SearchSettings.ofFixed(List.of(new Beam(0, 0, 0))));
            Plan plan = Planner.plan(
                            TinyCase.patient(),
                            TinyCase.protocol(),
                            BeamModel.builtIn(),
                            oneBeam,
                            workers,
                            Progress.SILENT)
                    .plan();
            DicomExport.write(TinyCase.patient(), Optional.empty(), plan, folder.resolve("export"));
        }
        List<Path> files = Folders.files(folder.resolve("export"));
        images = files.stream()
                .filter(file -> file.getFileName().toString().startsWith("CT"))
                .toList();
        structureSet = folder.resolve("export").resolve(DicomExport.STRUCTURES_FILE);
    }

    @Test
    void aWatchedFolderPlansOnceWhateverOrderItsFilesComeIn() throws Exception {
        Path watched = Files.createDirectory(folder.resolve("watched"));
        String[] options = {"--watch", watched.toString(), "--rules", rules, "--settle-seconds", "0.3"};
        try (Worker unused = Rig.worker();
                Rig rig = new Rig(folder, options)) {
            Files.writeString(watched.resolve("notes.txt"), "not DICOM");
            Files.copy(structureSet, watched.resolve("structures"));
            awaitWaiting(rig, "its CT has not arrived");
            copy(images.subList(1, images.size()), watched.resolve("ct"));
            Files.write(
                    watched.resolve("ct").resolve(images.get(0).getFileName()),
                    Arrays.copyOf(Files.readAllBytes(images.get(0)), 200));
            awaitWaiting(rig, "1 of the 13 CT images");
            copy(images.subList(0, 1), watched.resolve("ct"));
            String id = awaitPlanned(rig, "FOLDER");
            assertThat(Folders.files(watched.resolve("beamwright").resolve(id))).hasSize(2);
        }
        copy(images, watched.resolve("again"));
        try (Rig rig = new Rig(folder, options)) {
            // It shows only once the files before it have been looked at.
            Files.write(watched.resolve("cut-short"), Arrays.copyOf(Files.readAllBytes(structureSet), 2000));
            awaitWaiting(rig, "cut-short");
            awaitPlanned(rig, "FOLDER");
        }
    }

    @Test
    void whatStorescuSendsToOrthancComesBackAsAPlanAndADose() throws Exception {
        String storescu = Outside.tool("storescu").toString();
        int dicomPort = freePort();
        int httpPort = freePort();
        String url = "http://127.0.0.1:" + httpPort;
        // Orthanc cannot be bound to an address, so it is told to serve loopback only.
        Path config = Files.writeString(
                folder.resolve("orthanc.json"),
                Rig.JSON.writeValueAsString(Map.of(
                        "HttpPort",
                        httpPort,
                        "DicomPort",
                        dicomPort,
                        "StorageDirectory",
                        folder + "/orthanc",
                        "IndexDirectory",
                        folder + "/orthanc",
                        "RemoteAccessAllowed",
                        false,
                        "DicomAlwaysAllowStore",
                        false,
                        "DicomAlwaysAllowEcho",
                        false,
                        "DicomCheckModalityHost",
                        true,
                        "DicomModalities",
                        Map.of("test", List.of("STORESCU", "127.0.0.1", 104)))));
        ProcessBuilder server = new ProcessBuilder(Outside.tool("Orthanc").toString(), config.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("orthanc.log").toFile());
        Function<List<Path>, ProcessBuilder> send = files -> new ProcessBuilder(Stream.concat(
                        Stream.of(storescu, "127.0.0.1", "" + dicomPort),
                        files.stream().map(Path::toString))
                .toList());
        try (Worker unused = Rig.worker();
                Rig rig = new Rig(folder, "--orthanc", url, "--rules", rules, "--settle-seconds", "0.3")) {
            awaitWaiting(rig, "does not answer");
            Process orthanc = server.start();
            try {
                Rig.await(
                        () -> Files.readString(folder.resolve("orthanc.log")),
                        log -> log.contains("Orthanc has started"));
                Rig.run(send.apply(List.of(images.get(7), structureSet, images.get(2))));
                awaitWaiting(rig, "11 of the 13 CT images");
                Rig.run(send.apply(images));
                awaitPlanned(rig, "ORTHANC");
                JsonNode series = Rig.json(Rig.send("GET", url + "/series?expand", new byte[0]));
                assertThat(series.findValuesAsText("Modality"))
                        .containsExactlyInAnyOrder("CT", "RTSTRUCT", "RTPLAN", "RTDOSE");
                assertThat(Set.copyOf(series.findValuesAsText("ParentStudy"))).hasSize(1);
            } finally {
                orthanc.destroyForcibly().waitFor();
            }
        }
    }

    private static String awaitPlanned(Rig rig, String source) throws Exception {
        List<JsonNode> jobs = Rig.await(
                () -> Rig.json(rig.get("/api/jobs"))
                        .path("jobs")
                        .valueStream()
                        .filter(job -> job.path("source").asText().equals(source))
                        .toList(),
                found -> !found.isEmpty());
        assertThat(jobs).hasSize(1);
        JsonNode job = rig.awaitEnd(jobs.get(0).path("id").asText(), "DONE");
        assertThat(job.path("runs").asInt()).isEqualTo(1);
        return job.path("id").asText();
    }

    private static void awaitWaiting(Rig rig, String text) throws Exception {
        Rig.await(
                () -> Rig.json(rig.get("/api/service")).path("intakes").toString(), intakes -> intakes.contains(text));
    }

    private static void copy(List<Path> files, Path to) throws IOException {
        for (Path file : files) {
            Files.copy(
                    file, Files.createDirectories(to).resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
