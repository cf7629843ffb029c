package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Finding, retrying and deleting jobs over HTTP, and hearing of their ends. */
class WorklistTest {
    @TempDir
    Path folder;

    @Test
    void jobsAreFoundByPatientRetriedWithChangesAndDeleted() throws Exception {
        TinyDicom.write(folder.resolve("cases/dicom"), "WL-17", "Müller^Zoë");
        try (Worker unused = Rig.worker();
                Rig rig = new Rig(folder)) {
            ObjectNode request = Rig.request(4)
                    .put("casePath", "dicom")
                    .put("gridMm", 6)
                    .put("phases", true)
                    .put("requestId", "listed");
            request.putArray("map").add("absent=PTV70");
            String failed = Rig.json(rig.submit(request)).path("id").asText();
            JsonNode first = rig.awaitEnd(failed, "FAILED");
            assertThat(List.of("patientId", "patientName", "studyDate", "protocol", "verdict"))
                    .extracting(field -> first.path(field).asText())
                    .containsExactly("WL-17", "Müller^Zoë", "2024-02-29", "tiny", "failed");

            String changes =
                    "{\"map\": [], \"phases\": false, \"budget\": null, \"search\": \"equispaced\", \"request_id\": \"again\"}";
            HttpResponse<byte[]> answer = rig.retry(failed, changes);
            assertThat(List.of(answer.statusCode(), rig.retry(failed, changes).statusCode()))
                    .containsExactly(201, 200);
            String id = Rig.json(answer).path("id").asText();
            JsonNode second = rig.awaitEnd(id, "DONE");
            assertThat(second.at("/related/0/id").asText())
                    .isEqualTo(failed)
                    .isEqualTo(second.path("retryOf").asText());
            JsonNode asked = Rig.json(rig.get("/api/jobs/" + id + "/setup")).path("request");
            assertThat(List.of("phases", "budget", "beams", "gridMm"))
                    .extracting(field -> asked.path(field).asText())
                    .containsExactly("false", "", "3", "6.0");
            assertThat(rig.retry(id, "{\"casePath\": \"tiny\"}").statusCode()).isEqualTo(400);

            assertThat(listed(rig, "search=ZOE,+muller")).containsExactly(id, failed);
            assertThat(listed(rig, "search=wl-17&verdict=failed")).containsExactly(failed);
            assertThat(listed(rig, "search=wl-17&offset=1&limit=1")).containsExactly(failed);
            assertThat(listed(rig, "search=wl-17+smith")).isEmpty();
            assertThat(rig.get("/api/worklist?limit=-1").statusCode()).isEqualTo(400);

            assertThat(rig.delete("/api/jobs/" + failed).statusCode()).isEqualTo(204);
            assertThat(rig.delete("/api/jobs/" + failed).statusCode()).isEqualTo(404);
            assertThat(folder.resolve("data/jobs/" + failed)).doesNotExist();
            assertThat(listed(rig, "search=wl-17")).containsExactly(id);
            assertThat(Rig.json(rig.get("/api/audit?job=" + failed)).findValuesAsText("action"))
                    .containsExactly("submitted", "opened", "retried", "deleted");
        }
    }

    @Test
    void aRuleOrARequestChoosesItsDoseAndOthersGetTheServicesOwn() throws Exception {
        Path watched = folder.resolve("watched");
        Files.createDirectory(watched);
        for (Path file : TinyDicom.write(folder.resolve("export"), "MC-1", "").all()) {
            Files.copy(file, watched.resolve(file.getFileName()));
        }
        String rules = TinyDicom.rules(folder, ", engine: monte-carlo, dose-to: medium");
        try (Worker unused = Rig.worker();
                Rig rig = new Rig(folder, "--watch", watched.toString(), "--rules", rules, "--settle-seconds", "0")) {
            String ruled = Rig.await(() -> listed(rig, "search=mc-1"), ids -> !ids.isEmpty())
                    .get(0);
            assertThat(doseOf(rig, ruled)).containsExactly("monte-carlo", "medium");
            String retried = Rig.json(rig.retry(ruled, "{\"engine\": null, \"doseTo\": \"water\"}"))
                    .path("id")
                    .asText();
            assertThat(doseOf(rig, retried)).containsExactly("pencil-beam", "water");
        }
    }

    @Test
    void anEndIsPostedUntilItIsTakenThoughTheServiceRestarts() throws Exception {
        AtomicInteger status = new AtomicInteger(503);
        List<String> refused = new CopyOnWriteArrayList<>();
        List<String> taken = new CopyOnWriteArrayList<>();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/hook", exchange -> {
            JsonNode job = Rig.JSON.readTree(exchange.getRequestBody()).path("job");
            int answer = status.get();
            (answer == 204 ? taken : refused)
                    .add(job.path("id").asText() + " " + job.path("state").asText());
            exchange.sendResponseHeaders(answer, -1);
            exchange.close();
        });
        receiver.start();
        String[] options = {
            "--webhook", "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook"
        };
        try {
            String cancelled;
            try (Rig rig = new Rig(folder, options)) {
                cancelled = rig.submitTiny(8);
                assertThat(List.of(
                                rig.delete("/api/jobs/" + cancelled).statusCode(),
                                rig.retry(cancelled, "{}").statusCode()))
                        .containsOnly(409);
                rig.post("/api/jobs/" + cancelled + "/cancel");
                Rig.await(refused::size, count -> count > 0);
            }
            status.set(204);
            try (Rig rig = new Rig(folder, options)) {
                String failed = Rig.json(rig.retry(cancelled, "{\"protocol\": \"prostate\"}"))
                        .path("id")
                        .asText();
                Rig.await(taken::size, count -> count > 1);
                assertThat(taken).containsExactly(cancelled + " CANCELLED", failed + " FAILED");
            }
        } finally {
            receiver.stop(0);
        }
    }

    private static List<String> listed(Rig rig, String query) throws Exception {
        return Rig.json(rig.get("/api/worklist?" + query)).findValuesAsText("id");
    }

    private static List<String> doseOf(Rig rig, String id) throws Exception {
        rig.awaitEnd(id, "DONE");
        JsonNode dose =
                Rig.json(rig.get("/api/jobs/" + id + "/files/plan.json")).path("dose");
        return List.of(dose.path("engine").asText(), dose.path("doseTo").asText());
    }
}
