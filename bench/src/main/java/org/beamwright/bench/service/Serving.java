package org.beamwright.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.beamwright.core.task.Workers;

/** A {@code serve} process, seen through its HTTP API. */
record Serving(Child process, String url) {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Submits the site's small case, as often as it takes, and returns the job's id. */
    String submit(String requestId, int budget, int seed) {
        String body = JSON.createObjectNode()
                .put("requestId", requestId)
                .put("casePath", SmallCase.NAME)
                .put("protocolYaml", SmallCase.PROTOCOL)
                .put("beamletMm", 10)
                .put("search", "annealing")
                .put("budget", budget)
                .put("seed", seed)
                .toString();
        return Patience.await(
                "the service to take a job",
                () -> send(request("/api/jobs")
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(body)))
                        .map(answer -> parse(answer).path("id").asText()));
    }

    /** Waits until the worklist has a job of the patient that fits. */
    JsonNode awaitPatient(String patientId, Predicate<JsonNode> condition) {
        return await(
                        "/api/worklist?search=" + patientId,
                        page -> page.path("total").asInt() > 0 && condition.test(page.at("/jobs/0")))
                .at("/jobs/0");
    }

    /** Posts to a server that this process has started, and returns its JSON. */
    static JsonNode post(String address, byte[] body) {
        return parse(send(HttpRequest.newBuilder(URI.create(address))
                        .timeout(Duration.ofMinutes(15))
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body)))
                .orElseThrow());
    }

    JsonNode awaitJob(String id, Predicate<JsonNode> condition) {
        return await("/api/jobs/" + id, job -> condition.test(job) || hasEnded(job));
    }

    JsonNode await(String path, Predicate<JsonNode> condition) {
        return Patience.await(
                path, () -> send(request(path)).map(Serving::parse).filter(condition));
    }

    byte[] get(String path) {
        return Patience.await(path, () -> send(request(path)));
    }

    /** Returns the sum of the series whose line begins so. */
    double metric(String prefix) {
        return new String(get("/metrics"), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith(prefix))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    static boolean hasStarted(JsonNode job) {
        return job.path("runs").asInt() > 0;
    }

    static boolean hasEnded(JsonNode job) {
        return !job.path("finishedAt").asText().isEmpty();
    }

    static JsonNode parse(byte[] json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url + path)).timeout(Duration.ofMinutes(5));
    }

    /** Returns nothing while the coordinator does not lead. */
    private static Optional<byte[]> send(HttpRequest.Builder request) {
        HttpResponse<byte[]> response =
                Workers.await(HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
        if (response.statusCode() >= 300 && response.statusCode() != 503) {
            throw new IllegalStateException(
                    "the service refused: " + new String(response.body(), StandardCharsets.UTF_8));
        }
        return response.statusCode() == 503 ? Optional.empty() : Optional.of(response.body());
    }
}
