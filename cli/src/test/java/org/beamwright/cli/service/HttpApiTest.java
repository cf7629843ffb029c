package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.protobuf.Descriptors;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipInputStream;
import org.beamwright.cli.Main;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.core.TinyCase;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpApiTest {
    @TempDir
    static Path folder;

    private static Rig rig;
    private static Worker worker;
    private static JsonNode done;

    @BeforeAll
    static void planOneUpload() throws Exception {
        rig = new Rig(folder, "--max-case-mb", "1");
        worker = Rig.worker();
        Map<String, byte[]> files = new TreeMap<>();
        for (Path file : Folders.files(folder.resolve("cases/tiny"))) {
            files.put("Doe^Jane/" + file.getFileName(), Files.readAllBytes(file));
        }
        HttpResponse<byte[]> first = rig.upload(Rig.request(8).put("requestId", "upload"), files);
        HttpResponse<byte[]> again = rig.upload(Rig.request(8).put("requestId", "upload"), files);
        assertThat(List.of(first.statusCode(), again.statusCode()))
                .as(Rig.text(first))
                .containsExactly(201, 200);
        files.get("Doe^Jane/voxel_dimensions.csv")[0]++;
        assertRefused(rig.upload(Rig.request(8).put("requestId", "upload"), files), 409, "another case");
        done = rig.awaitEnd(Rig.json(again).path("id").asText(), "DONE");
    }

    @AfterAll
    static void stop() {
        worker.close();
        rig.close();
    }

    @Test
    void anUploadBecomesAPlanThatCanBeFetched() throws Exception {
        JsonNode plan = Rig.json(rig.get(jobPath() + "/files/plan.json"));
        assertThat(plan.path("beams")).hasSize(3);
        assertThat(done.path("trace")).hasSize(plan.at("/search/evaluations").asInt());
        assertThat(done.path("criteriaTotal").asInt()).isEqualTo(4);
        assertThat(done.path("criteriaMet").asInt())
                .isEqualTo(plan.path("criteria").findValues("met").stream()
                        .filter(JsonNode::asBoolean)
                        .count());
        assertThat(rig.get(jobPath() + "/files/report.html").headers().firstValue("Content-Security-Policy"))
                .get()
                .asString()
                .startsWith("sandbox");
        try (ZipInputStream zip = new ZipInputStream(
                new ByteArrayInputStream(rig.get(jobPath() + "/plan.zip").body()))) {
            for (JsonNode file : done.path("files")) {
                assertThat(zip.getNextEntry().getName()).isEqualTo(file.asText());
                assertThat(zip.readAllBytes())
                        .isEqualTo(
                                rig.get(jobPath() + "/files/" + file.asText()).body());
            }
        }
    }

    @Test
    void aCaseThatCannotBePlannedFailsWithTheReason() throws Exception {
        JsonNode request = Rig.JSON.createObjectNode().put("casePath", "tiny").put("protocol", "prostate");
        String reason = rig.awaitEnd(Rig.json(rig.submit(request)).path("id").asText(), "FAILED")
                .path("reason")
                .asText();
        assertThat(reason).contains("PTV", "Match ROIs").doesNotContain(folder.toString(), "--map");
    }

    @Test
    void wrongRequestsAreRefusedAtOnceAndLeaveNothing() throws Exception {
        List<Path> before = Folders.files(folder.resolve("data"));
        assertRefused(rig.submit("{\"casePath\": "), 400, "not JSON");
        assertRefused(rig.submit("[".repeat(100_000)), 400, "not JSON");
        assertRefused(rig.submit(Rig.request(8).put("beems", 3)), 400, "beems");
        assertRefused(rig.submit(Rig.request(8)), 400, "casePath");
        assertRefused(rig.submit(Rig.request(8).put("casePath", "../data")), 400, "--cases");
        assertRefused(rig.submit(Rig.request(8).put("casePath", "tiny").put("beams", 99)), 400, "beams");
        assertRefused(rig.submit(Rig.request(8).put("casePath", "tiny").put("beamletMm", 0)), 400, "beamlet");
        assertRefused(rig.submit(Rig.request(8).put("casePath", "tiny").put("angles", "--help")), 400, "angles");
        assertRefused(
                rig.submit(Rig.request(9).put("casePath", "tiny").put("requestId", "upload")), 409, "choose a new id");
        assertRefused(
                rig.submit(Rig.request(8).put("casePath", "tiny").put("doseTo", "medium")),
                400,
                "only the dose to water");
        Path protocol = Files.writeString(folder.resolve("p.yaml"), TinyCase.PROTOCOL_YAML);
        assertRefused(
                rig.submit(Rig.JSON.createObjectNode().put("casePath", "tiny").put("protocol", protocol.toString())),
                400,
                "no built-in");
        assertRefused(rig.upload(Rig.request(8), Map.of("../../x", new byte[1])), 400, "leads out");
        assertRefused(rig.upload(Rig.request(8), Map.of("big", new byte[2 << 20])), 413, "--max-case-mb");
        assertRefused(rig.post("/api/jobs", "Content-Type", "text/plain"), 415, "application/json");
        assertRefused(rig.post(jobPath() + "/cancel"), 409, "already ended");
        assertRefused(rig.get("/api/jobs/0000000000000000"), 404, "no job");
        assertThat(rig.get(jobPath() + "/files/..%2Forder.pb").statusCode()).isIn(400, 404);
        assertThat(Folders.files(folder.resolve("data"))).isEqualTo(before);
    }

    @Test
    void anUploadThatSaysItIsTooLargeIsNotRead() throws Exception {
        assertThat(statusLine(
                        "POST /api/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=x\r\n"
                                + "Content-Length: 9000000000\r\n\r\n--x"))
                .contains("413");
    }

    @Test
    void otherSitesAndReboundNamesAreRefused() throws Exception {
        assertRefused(rig.post(jobPath() + "/cancel", "Origin", "http://site.example"), 403, "other sites");
        assertRefused(rig.post(jobPath() + "/cancel", "Origin", "null"), 403, "other sites");
        assertRefused(rig.get("/api/jobs", "Sec-Fetch-Site", "same-site"), 403, "other sites");
        assertThat(rig.get("/api/jobs", "Origin", rig.service.url()).statusCode())
                .isEqualTo(200);
        assertThat(statusLine("GET /api/jobs HTTP/1.1\r\nHost: 127.0.0.1.site.example\r\n\r\n"))
                .contains("403");
        assertThat(statusLine("GET /api/jobs HTTP/1.1\r\nHost: localhost:1\r\n\r\n"))
                .contains("200");
    }

    @Test
    void metricsCountJobsAndNeitherTheyNorTheLogNameAPatient() throws Exception {
        String metrics = Rig.text(rig.get("/metrics"));
        assertThat(metrics)
                .contains(
                        "beamwright_job_latency_seconds_count{outcome=\"done\"} 1",
                        "beamwright_jobs{state=\"queued\"} 0",
                        "beamwright_coordinator_leading 1",
                        "beamwright_intake_up{source=\"kafka\"} 1",
                        "beamwright_tasks_backlog");
        assertThat(metrics + rig.log).doesNotContain("Doe");
        assertThat(rig.get("/readyz").statusCode()).isEqualTo(200);
    }

    @Test
    void theOpenApiDescriptionMatchesWhatIsServed() throws Exception {
        JsonNode api = new YAMLMapper().readTree(rig.get("/openapi.yaml").body());
        for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
            String url = path.getKey()
                    .replace("{id}", done.path("id").asText())
                    .replace("{path}", "plan.json")
                    .replace("{other}", done.path("id").asText())
                    .replace("{set}", "absent");
            if (url.endsWith("/retry")) {
                assertRefused(rig.retry(done.path("id").asText(), "{\"beems\": 3}"), 400, "beems");
                continue;
            }
            assertThat(
                            path.getValue().has("get")
                                    ? rig.get(url).statusCode()
                                    : rig.post(url).statusCode())
                    .as(url)
                    .isIn(200, 204, 409);
        }
        JsonNode schemas = api.at("/components/schemas");
        for (Map.Entry<String, Descriptors.Descriptor> model : Map.of(
                        "Job", JobStatus.getDescriptor(), "JobRequest", JobRequest.getDescriptor())
                .entrySet()) {
            assertThat(names(schemas.path(model.getKey()).path("properties")))
                    .containsExactlyInAnyOrderElementsOf(model.getValue().getFields().stream()
                            .map(Descriptors.FieldDescriptor::getJsonName)
                            .toList());
        }
        assertThat(names(done)).containsAll(names(schemas.at("/JobDetail/allOf/1/properties")));
        assertThat(names(done)).containsAll(names(schemas.at("/PatientJob/allOf/1/properties")));
        assertThat(names(schemas.at("/Setup/properties"))).isEqualTo(names(Rig.json(rig.get(jobPath() + "/setup"))));
        assertThat(names(schemas.at("/Worklist/properties"))).isEqualTo(names(Rig.json(rig.get("/api/worklist"))));
        assertThat(names(schemas.at("/AuditEntry/properties")))
                .isEqualTo(names(Rig.json(rig.get("/api/audit")).at("/entries/0")));
        assertThat(names(schemas.at("/Service/properties"))).isEqualTo(names(Rig.json(rig.get("/api/service"))));
        assertThat(names(schemas.at("/Worker/properties")))
                .isEqualTo(names(Rig.json(rig.get("/api/workers")).at("/workers/0")));
    }

    @ParameterizedTest
    @CsvSource({
        "--bind 0.0.0.0,needs a token",
        "--jobs 0,--jobs must be",
        "--engine guess,no engine is called",
        "--tls-key absent,needs both",
        "--webhook ftp://localhost/x,--webhook must be",
        "--watch .,need --rules",
        "--cases absent,is not a folder",
        "--keep-days NaN,--keep-days must be"
    })
    void wrongOptionsAreRefusedBeforeAnythingStarts(String options, String message, @TempDir Path data) {
        StringWriter err = new StringWriter();
        String[] arguments = Stream.concat(
                        Stream.of("--port", "0", "--data", data.toString()), Stream.of(options.split(" ", -1)))
                .toArray(String[]::new);
        assertThat(Main.commandLine(new ServeCommand())
                        .setErr(new PrintWriter(err))
                        .execute(arguments))
                .isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(data.resolve("broker")).doesNotExist();
    }

    private static Set<String> names(JsonNode object) {
        return object.properties().stream().map(Map.Entry::getKey).collect(Collectors.toSet());
    }

    private static String jobPath() {
        return "/api/jobs/" + done.path("id").asText();
    }

    private static void assertRefused(HttpResponse<byte[]> response, int status, String message) throws IOException {
        assertThat(response.statusCode()).as(Rig.text(response)).isEqualTo(status);
        assertThat(Rig.json(response).path("error").asText()).contains(message);
    }

    /** Java's client will not send these headers. */
    private static String statusLine(String request) throws IOException {
        try (Socket socket = new Socket(
                java.net.InetAddress.getLoopbackAddress(),
                URI.create(rig.service.url()).getPort())) {
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8);
        }
    }
}
