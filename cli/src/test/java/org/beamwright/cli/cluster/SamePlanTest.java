package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.cli.Main;
import org.beamwright.cli.plan.PlanCommand;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.TinyCase;
import org.beamwright.proto.kafka.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class SamePlanTest {
    private static final int BUDGET = 30;

    @TempDir
    Path folder;

    @Test
    void thePlanIsTheSameEmbeddedOnOneWorkerOnTwoAndWhenOneIsKilled() throws Exception {
        Path patient = TinyCase.writeOpenKbp(Files.createDirectory(folder.resolve("case")));
        Files.writeString(folder.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML);
        String broker = "--broker=" + SharedBroker.access().address();
        try (Launched first = Launched.worker();
                Rig rig = new Rig(SharedBroker.access())) {
            plan(patient, "embedded", "--threads=2");
            plan(patient, "one", broker);
            try (Launched second = Launched.worker();
                    Consumer<byte[], byte[]> watcher = SharedBroker.access().consumer(Map.of())) {
                Rig.until(() -> takesTasks(second, rig.job()));
                plan(patient, "two", broker);

                TopicPartition results = Topics.partition(Topics.RESULTS);
                long halfWay = watcher.endOffsets(List.of(results)).get(results) + BUDGET / 2;
                CompletableFuture<Void> disturbed = CompletableFuture.runAsync(() -> plan(patient, "killed", broker));
                Rig.until(() -> disturbed.isDone()
                        || watcher.endOffsets(List.of(results)).get(results) >= halfWay);
                first.signal("KILL");
                assertThat(disturbed).isNotDone();
                disturbed.join();
            }
        }
        assertThat(summary("embedded").at("/search/evaluations").asInt()).isEqualTo(BUDGET);
        for (String other : List.of("one", "two", "killed")) {
            assertThat(summary(other)).as(other).isEqualTo(summary("embedded"));
            assertThat(folder.resolve(other).resolve("dose.csv"))
                    .hasSameBinaryContentAs(folder.resolve("embedded/dose.csv"));
        }
    }

    private static boolean takesTasks(Launched worker, KafkaWorkers job) {
        return Stream.of("a", "b").map(label -> job.submit(Probe.sleep(100, label))).toList().stream()
                .map(result -> Probe.text(result.join()))
                .toList()
                .stream()
                .anyMatch(text -> text.endsWith("@" + worker.pid()));
    }

    private void plan(Path patient, String name, String where) {
        StringWriter text = new StringWriter();
        int status = Main.commandLine(new PlanCommand())
                .setOut(new PrintWriter(text))
                .setErr(new PrintWriter(text))
                .execute(
                        patient.toString(),
                        "--protocol=" + folder.resolve("tiny.yaml"),
                        "--beams=3",
                        "--beamlet=10",
                        "--budget=" + BUDGET,
                        "--out=" + folder.resolve(name),
                        where);
        assertThat(status).as(text::toString).isZero();
    }

    /** Returns plan.json without what may differ: the times and the command line. */
    private JsonNode summary(String name) throws IOException {
        JsonNode summary = new ObjectMapper()
                .readTree(folder.resolve(name).resolve("plan.json").toFile());
        for (String varying : List.of("seconds", "command")) {
            summary.findParents(varying).forEach(parent -> ((ObjectNode) parent).remove(varying));
        }
        return summary;
    }
}
