package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.beamwright.coordinator.service.JobTopics;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeadershipTest {
    @TempDir
    Path folder;

    @Test
    void aStandbyDrivesNothingUntilTheLeaderLeavesAndThenResumesItsJob() throws Exception {
        try (Rig leader = new Rig(folder, "--lease-seconds", "120");
                Rig standby = Rig.started(folder)) {
            String id = leader.submitTiny(60);
            Worker first = Rig.worker();
            leader.awaitJob(id, job -> job.path("evaluations").asInt() > 0);
            first.close();
            assertThat(standby.get("/readyz").statusCode()).isEqualTo(503);
            assertThat(Rig.send("HEAD", standby.service.url() + "/readyz", new byte[0])
                            .statusCode())
                    .isEqualTo(503);
            assertThat(standby.get("/healthz").statusCode()).isEqualTo(200);
            assertThat(Rig.text(standby.submit(Rig.request(8).put("casePath", "tiny"))))
                    .contains("standing by");
            JsonNode stalled =
                    leader.awaitJob(id, job -> job.path("stage").asText().contains("no worker"));
            assertThat(stalled.path("state").asText()).isEqualTo("RUNNING");

            leader.service.close();
            try (Worker unused = Rig.worker()) {
                JsonNode resumed = standby.awaitEnd(id, "DONE");
                JsonNode undisturbed = standby.awaitEnd(standby.submitTiny(60), "DONE");
                assertThat(resumed.path("runs").asInt()).isEqualTo(2);
                assertThat(resumed.path("replayedTasks").asInt()).isPositive();
                assertThat(resumed.path("trace")).isEqualTo(undisturbed.path("trace"));
                assertThat(dose(standby, resumed)).isEqualTo(dose(standby, undisturbed));
            }
        }
    }

    @Test
    void aFencedLeaderStepsDownAndFencesItsRivalWhenItLeadsAgain() throws Exception {
        try (Rig rig = new Rig(folder, "--lease-seconds", "3");
                Producer<byte[], byte[]> rival =
                        Rig.BROKER.access().producer(Map.of("transactional.id", "beamwright-coordinator"))) {
            Rig.await(
                    () -> rig.submit(Rig.request(8).put("casePath", "tiny").put("requestId", "fenced"))
                            .statusCode(),
                    status -> status < 300);
            String id = Submission.digest("request fenced");
            rival.initTransactions();
            rig.awaitJob(id, job -> job.path("runs").asInt() == 2);
            assertThat(rig.log.toString()).contains("can no longer write the journal");
            assertThatThrownBy(() -> {
                        rival.beginTransaction();
                        rival.send(entry(id, null)).get();
                        rival.commitTransaction();
                    })
                    .isInstanceOfAny(KafkaException.class, ExecutionException.class);
            Rig.await(() -> rig.post("/api/jobs/" + id + "/cancel").statusCode(), status -> status == 200);
        }
    }

    @Test
    void theJournalIsFlushedAtEachWrite() throws Exception {
        new Rig(folder).close();
        ConfigResource journal = new ConfigResource(ConfigResource.Type.TOPIC, JobTopics.JOURNAL);
        try (Admin admin = Rig.BROKER.access().admin()) {
            assertThat(admin.describeConfigs(List.of(journal))
                            .all()
                            .get()
                            .get(journal)
                            .get("flush.messages")
                            .value())
                    .isEqualTo("1");
        }
    }

    @Test
    void aJournalFromANewerVersionIsNotGuessedAt() throws Exception {
        new Rig(folder).close();
        try (Producer<byte[], byte[]> newer = Rig.BROKER.access().producer(Map.of())) {
            newer.send(entry(
                            "future",
                            JournalEntry.newBuilder().setVersion(2).build().toByteArray()))
                    .get();
            assertThatThrownBy(() -> {
                        try (Rig rig = Rig.started(folder)) {
                            throw rig.service.whenFailed().get(2, TimeUnit.MINUTES);
                        }
                    })
                    .hasMessageContaining("newer version");
            newer.send(entry("future", null)).get();
        }
    }

    private static ProducerRecord<byte[], byte[]> entry(String key, byte[] value) {
        return new ProducerRecord<>(JobTopics.JOURNAL, key.getBytes(StandardCharsets.UTF_8), value);
    }

    private static byte[] dose(Rig rig, JsonNode job) throws Exception {
        return rig.get("/api/jobs/" + job.path("id").asText() + "/files/dose.csv")
                .body();
    }
}
