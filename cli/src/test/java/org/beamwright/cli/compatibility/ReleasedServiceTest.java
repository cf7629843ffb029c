package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.beamwright.cli.JavaProcess;
import org.beamwright.cli.Main;
import org.beamwright.core.Outside;
import org.beamwright.formats.plan.PlanFolder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Starts today's service on the data folder, broker and all, that the release's left when it was stopped. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReleasedServiceTest {
    @TempDir
    static Path folder;

    private static Process service;
    private static String url;

    @BeforeAll
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    static void start() throws Exception {
        Released.unpack(Released.FIRST, folder);
        Files.createDirectory(folder.resolve("cases"));
        Files.move(folder.resolve("tiny"), folder.resolve("cases/tiny"));
        // The jobs must not pass their retention as the files grow old.
        service = JavaProcess.of(
                        Main.class.getName(),
                        "serve",
                        "--data",
                        "serve",
                        "--cases",
                        "cases",
                        "--port",
                        "0",
                        "--keep-days",
                        "36500")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        url = awaitLogged("service ready on (\\S+?)/?\\R");
        awaitLogged("this coordinator (is leading)");
    }

    @AfterAll
    static void stop() {
        if (service != null) {
            service.destroyForcibly().onExit().join();
        }
    }

    @Test
    void aFinishedJobIsListedWithItsSearchAndItsFiles() throws Exception {
        JsonNode job = awaitDone("finished");

        assertThat(job.path("runs").asInt()).isEqualTo(1);
        assertThat(job.path("criteriaTotal").asInt()).isEqualTo(6);
        assertThat(job.path("trace")).hasSize(6);
        assertThat(get("/api/jobs/" + job.path("id").asText() + "/files/plan.json"))
                .isEqualTo(Released.json(planOf(job).resolve("plan.json")));
        assertThat(PlanFolder.open(planOf(job)).summary().beams()).hasSize(3);
    }

    @Test
    void aJobThatWasRunningIsResumed() throws Exception {
        JsonNode job = awaitDone("running");

        assertThat(job.path("runs").asInt()).isEqualTo(2);
        assertThat(PlanFolder.open(planOf(job)).summary().beams()).hasSize(4);
    }

    @Test
    void aQueuedJobIsPlannedAsItWasOrdered() throws Exception {
        JsonNode job = awaitDone("queued");

        assertThat(job.path("runs").asInt()).isEqualTo(1);
        PlanFolder plan = PlanFolder.open(planOf(job));
        assertThat(plan.summary().anglesText()).isEqualTo("30, 150, 270");
        assertThat(plan.settings().search().seed()).isEqualTo(9);
        assertThat(plan.settings().beamletMm()).isEqualTo(10);
        assertThat(plan.summary().criteria().get(0).value()).as("D95 of PTV70").isBetween(60.0, 75.0);
    }

    @Test
    void theReleasesPythonClientRunsUnchanged() throws Exception {
        Path generated = Files.createDirectories(folder.resolve("generated/beamwright/v1"))
                .getParent()
                .getParent();
        Files.copy(Released.FIRST.resolve("job.proto"), generated.resolve("beamwright/v1/job.proto"));
        Released.run(new ProcessBuilder(
                        Outside.tool("protoc").toString(), "-I.", "--python_out=.", "beamwright/v1/job.proto")
                .directory(generated.toFile()));
        ProcessBuilder client = new ProcessBuilder(
                Outside.pythonWith("confluent_kafka, google.protobuf").toString(),
                Released.FIRST.resolve("submit_job.py").toString(),
                awaitLogged("the Kafka broker is at (\\S+)\\R"),
                "tiny",
                folder.resolve("protocol.yaml").toString(),
                "--budget",
                "12",
                "--beamlet",
                "10");
        client.environment().put("PYTHONPATH", generated.toString());

        assertThat(Released.run(client)).containsSubsequence("QUEUED", "RUNNING", "DONE", "of 6 criteria met");
    }

    private static Path planOf(JsonNode job) {
        return folder.resolve("serve/jobs/" + job.path("id").asText() + "/plan");
    }

    private static JsonNode awaitDone(String label) throws Exception {
        JsonNode ended = await(() -> get("/api/jobs")
                .path("jobs")
                .valueStream()
                .filter(job -> job.path("label").asText().equals(label))
                .filter(job -> !job.path("finishedAt").asText().isEmpty())
                .findFirst());
        assertThat(ended.path("state").asText()).as("%s", ended).isEqualTo("DONE");
        return get("/api/jobs/" + ended.path("id").asText());
    }

    private static String awaitLogged(String pattern) throws Exception {
        return await(() -> Pattern.compile(pattern).matcher(log()).results().findFirst())
                .group(1);
    }

    private static <T> T await(Callable<Optional<T>> look) throws Exception {
        Optional<T> seen = look.call();
        while (seen.isEmpty()) {
            assertThat(service.isAlive()).as("%s", log()).isTrue();
            Thread.sleep(200);
            seen = look.call();
        }
        return seen.get();
    }

    private static String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    private static JsonNode get(String path) throws IOException {
        try (InputStream body = URI.create(url + path).toURL().openStream()) {
            return Released.JSON.readTree(body);
        }
    }
}
