package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.beamwright.coordinator.service.JobTopics;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.JobCommand;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaClientTest {
    @TempDir
    Path folder;

    @Test
    void aClientGeneratedFromTheProtoFileSubmitsAJobAndFollowsIt() throws Exception {
        Path root = Outside.projectRoot();
        Rig.run(new ProcessBuilder(
                Outside.tool("protoc").toString(),
                "-I",
                root + "/proto/src/main/protobuf",
                "--python_out=" + folder,
                "beamwright/v1/job.proto"));
        ProcessBuilder client = new ProcessBuilder(
                Outside.pythonWith("confluent_kafka, google.protobuf").toString(),
                root + "/examples/submit_job.py",
                Rig.BROKER.access().address(),
                "tiny",
                Files.writeString(folder.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML)
                        .toString(),
                "--budget",
                "12",
                "--beamlet",
                "10");
        client.environment().put("PYTHONPATH", folder.toString());
        try (Rig rig = new Rig(folder);
                Worker unused = Rig.worker()) {
            String output = Rig.run(client);
            assertThat(output).containsSubsequence("QUEUED", "RUNNING", "DONE", "of 4 criteria met");
            Matcher id = Pattern.compile("(\\w+) DONE").matcher(output);
            assertThat(id.find()).isTrue();
            assertThat(rig.awaitEnd(id.group(1), "DONE").path("source").asText())
                    .isEqualTo("KAFKA");
        }
    }

    @Test
    void everyCommandIsAnsweredAndABadOneBlocksNoOther() throws Exception {
        JobRequest request = JobRequest.newBuilder()
                .setRequestId("by kafka")
                .setCasePath("tiny")
                .setProtocolYaml(TinyCase.PROTOCOL_YAML)
                .build();
        JobCommand submit =
                JobCommand.newBuilder().setVersion(1).setSubmit(request).build();
        UnknownFieldSet newField = UnknownFieldSet.newBuilder()
                .addField(99, UnknownFieldSet.Field.newBuilder().addVarint(1).build())
                .build();
        List<byte[]> commands = List.of(
                new byte[] {-1},
                submit.toBuilder().setVersion(2).build().toByteArray(),
                submit.toBuilder()
                        .setSubmit(request.toBuilder().setUnknownFields(newField))
                        .build()
                        .toByteArray(),
                submit.toBuilder()
                        .setSubmit(request.toBuilder().setCasePath("../data"))
                        .build()
                        .toByteArray(),
                submit.toByteArray(),
                submit.toByteArray(),
                submit.toBuilder()
                        .setCancelJobId(Submission.digest("request by kafka"))
                        .build()
                        .toByteArray());
        try (Rig unused = new Rig(folder);
                Producer<byte[], byte[]> producer = Rig.BROKER.access().producer(Map.of());
                Consumer<byte[], byte[]> consumer =
                        Rig.BROKER.access().consumer(Map.of("isolation.level", "read_committed"))) {
            consumer.assign(List.of(Topics.partition(JobTopics.EVENTS)));
            for (byte[] command : commands) {
                producer.send(new ProducerRecord<>(JobTopics.REQUESTS, command)).get();
            }
            List<JobEvent> events = new ArrayList<>();
            Rig.await(
                    () -> read(consumer, events),
                    seen -> seen.stream().anyMatch(event -> event.getJob().getState() == JobStatus.State.CANCELLED));
            assertThat(events)
                    .extracting(event ->
                            event.getKind() + " " + event.getJob().getState().getNumber())
                    .containsExactly(
                            "REFUSED 0",
                            "REFUSED 0",
                            "REFUSED 0",
                            "REFUSED 0",
                            "CHANGED 1",
                            "CHANGED 2",
                            "REPEATED 2",
                            "CHANGED 6");
            assertThat(events.toString())
                    .containsSubsequence("damaged", "command version 2", "unknown field", "--cases");
        }
    }

    private static List<JobEvent> read(Consumer<byte[], byte[]> consumer, List<JobEvent> events) throws IOException {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
            JobEvent event = JobEvent.parseFrom(record.value());
            if (event.getKind() == JobEvent.Kind.REFUSED
                    || (event.getKind() != JobEvent.Kind.PROGRESS
                            && event.getJob().getRequestId().equals("by kafka"))) {
                events.add(event);
            }
        }
        return events;
    }
}
