package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.beamwright.cli.Main;
import org.beamwright.cli.cluster.EmbeddedBroker;
import org.beamwright.core.TinyCase;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;

/** A real service on the broker that these tests share, and a client of it. Its folder of cases holds "tiny", and it plans by the pencil beam. */
final class Rig implements AutoCloseable {
    static final ObjectMapper JSON = new ObjectMapper();
    static final EmbeddedBroker BROKER = EmbeddedBroker.temporary();

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final Service service;
    final StringWriter log = new StringWriter();

    /** Returns once it leads: an earlier test's coordinator may have left a lease to run out. */
    Rig(Path folder, String... options) throws Exception {
        this(folder, List.of(options));
        await(() -> get("/readyz").statusCode(), status -> status == 200);
    }

    /** Returns a service that may be standing by. */
    static Rig started(Path folder) throws IOException {
        return new Rig(folder, List.of());
    }

    Rig(Path folder, List<String> options) throws IOException {
        TinyCase.writeOpenKbp(folder.resolve("cases/tiny"));
        ServeCommand command = new ServeCommand();
        Main.commandLine(command)
                .setErr(new PrintWriter(log))
                .parseArgs(Stream.concat(
                                Stream.of(
                                        "--broker",
                                        BROKER.access().address(),
                                        "--port",
                                        "0",
                                        "--engine",
                                        "pencil-beam",
                                        "--data",
                                        folder.resolve("data").toString(),
                                        "--cases",
                                        folder.resolve("cases").toString()),
                                options.stream())
                        .toArray(String[]::new));
        service = command.start();
    }

    static Worker worker() {
        return new Worker(
                BROKER.access(),
                StandardKinds.all(),
                WorkerSettings.of("test worker", 1),
                new SimpleMeterRegistry(),
                message -> {});
    }

    static ObjectNode request(int budget) {
        return JSON.createObjectNode()
                .put("protocolYaml", TinyCase.PROTOCOL_YAML)
                .put("beams", 3)
                .put("beamletMm", 10)
                .put("search", "annealing")
                .put("budget", budget);
    }

    /** Waits for something that other threads bring about. The limit only keeps a broken build from hanging. */
    static <T> T await(Callable<T> look, Predicate<T> condition) throws Exception {
        long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        T seen = look.call();
        while (!condition.test(seen)) {
            assertThat(System.nanoTime()).as("still waiting, at %s", seen).isLessThan(end);
            Thread.sleep(50);
            seen = look.call();
        }
        return seen;
    }

    static JsonNode json(HttpResponse<byte[]> response) throws IOException {
        return JSON.readTree(response.body());
    }

    static String text(HttpResponse<byte[]> response) {
        return new String(response.body(), StandardCharsets.UTF_8);
    }

    /** Runs a program to its end, and returns what it printed. */
    static String run(ProcessBuilder program) throws Exception {
        Process process = program.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    static HttpResponse<byte[]> send(String method, String url, byte[] body, String... headers) throws Exception {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url)).method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        return HTTP.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }

    HttpResponse<byte[]> get(String path, String... headers) throws Exception {
        assertThat(service.whenFailed()).isNotDone();
        return send("GET", service.url() + path, new byte[0], headers);
    }

    HttpResponse<byte[]> post(String path, String... headers) throws Exception {
        return send("POST", service.url() + path, new byte[0], headers);
    }

    HttpResponse<byte[]> retry(String id, String json) throws Exception {
        return send(
                "POST",
                service.url() + "/api/jobs/" + id + "/retry",
                json.getBytes(StandardCharsets.UTF_8),
                "Content-Type",
                "application/json");
    }

    HttpResponse<byte[]> delete(String path, String... headers) throws Exception {
        return send("DELETE", service.url() + path, new byte[0], headers);
    }

    HttpResponse<byte[]> submit(Object json) throws Exception {
        return send(
                "POST",
                service.url() + "/api/jobs",
                json.toString().getBytes(StandardCharsets.UTF_8),
                "Content-Type",
                "application/json");
    }

    String submitTiny(int budget) throws Exception {
        HttpResponse<byte[]> response = submit(request(budget).put("casePath", "tiny"));
        assertThat(response.statusCode()).as(text(response)).isEqualTo(201);
        return json(response).path("id").asText();
    }

    HttpResponse<byte[]> upload(JsonNode request, Map<String, byte[]> files) throws Exception {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Consumer<String> write = text -> body.writeBytes(text.getBytes(StandardCharsets.UTF_8));
        write.accept("--edge\r\nContent-Disposition: form-data; name=\"request\"\r\n\r\n" + request);
        files.forEach((name, content) -> {
            write.accept(
                    "\r\n--edge\r\nContent-Disposition: form-data; name=\"case\"; filename=\"" + name + "\"\r\n\r\n");
            body.writeBytes(content);
        });
        write.accept("\r\n--edge--\r\n");
        return send(
                "POST",
                service.url() + "/api/jobs",
                body.toByteArray(),
                "Content-Type",
                "multipart/form-data; boundary=edge");
    }

    JsonNode awaitJob(String id, Predicate<JsonNode> condition) throws Exception {
        return await(
                () -> json(get("/api/jobs/" + id)),
                job -> condition.test(job) || !job.path("finishedAt").asText().isEmpty());
    }

    JsonNode awaitEnd(String id, String state) throws Exception {
        JsonNode job = awaitJob(id, never -> false);
        assertThat(job.path("state").asText()).as(job.toString()).isEqualTo(state);
        return job;
    }

    @Override
    public void close() {
        service.close();
    }
}
