package org.beamwright.coordinator.intake;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.coordinator.service.AuditTrail;
import org.beamwright.coordinator.service.Intake;
import org.beamwright.coordinator.service.JobTopics;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.proto.Payload;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.JobCommand;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/** Carries out the commands on the requests topic, in order. One that is read twice finds its job the second time. */
public final class KafkaIntake implements Intake {
    private static final int VERSION = 1;
    private static final int MAX_ECHOED_LENGTH = 200;
    private static final TopicPartition PARTITION = Topics.partition(JobTopics.REQUESTS);

    private final Consumer<byte[], byte[]> consumer;
    private final CaseLibrary library;

    public KafkaIntake(KafkaAccess access, CaseLibrary library) {
        consumer = access.consumer(Map.of("isolation.level", "read_committed", "fetch.max.wait.ms", 1000));
        consumer.assign(List.of(PARTITION));
        this.library = library;
    }

    @Override
    public void poll(Jobs jobs) throws IOException {
        long next = jobs.cursor(JobTopics.REQUESTS);
        if (next > 0) {
            consumer.seek(PARTITION, next);
        } else {
            consumer.seekToBeginning(List.of(PARTITION));
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(2))) {
            carryOut(record.value() == null ? ByteString.EMPTY : ByteString.copyFrom(record.value()), jobs);
            jobs.moveCursor(JobTopics.REQUESTS, record.offset() + 1);
        }
    }

    @Override
    public void close() {
        Tails.abandon(consumer);
    }

    private void carryOut(ByteString bytes, Jobs jobs) throws IOException {
        try {
            JobCommand command = new Payload(bytes).as(JobCommand.parser());
            if (Integer.compareUnsigned(command.getVersion(), VERSION) > 0) {
                throw UnreadableMessageException.newer("command version " + command.getVersion());
            }
            switch (command.getActionCase()) {
                case SUBMIT -> submit(command.getSubmit(), jobs);
                case CANCEL_JOB_ID ->
                    jobs.audit()
                            .record(
                                    AuditTrail.Actor.of(JobStatus.Source.KAFKA),
                                    AuditTrail.Action.CANCELLED,
                                    jobs.cancel(command.getCancelJobId()).getId(),
                                    "");
                case ACTION_NOT_SET ->
                    throw new InputException("the command has no action; set submit or cancel_job_id");
            }
        } catch (RefusedException e) {
            if (e.temporary()) {
                throw e;
            }
            refuse(bytes, e, jobs);
        } catch (InputException | UnreadableMessageException e) {
            refuse(bytes, e, jobs);
        }
    }

    private void submit(JobRequest request, Jobs jobs) throws IOException {
        if (request.getRequestId().isEmpty() || request.getCasePath().isEmpty()) {
            throw new InputException("a request on Kafka needs a request_id and a case_path; set both");
        }
        Jobs.Receipt receipt = jobs.submit(
                Submission.of(JobStatus.Source.KAFKA, request, request.getCasePath()),
                draft -> library.copy(request.getCasePath(), draft));
        if (receipt.repeated()) {
            jobs.announce(JobEvent.Kind.REPEATED, receipt.job());
        }
    }

    private static void refuse(ByteString bytes, RuntimeException reason, Jobs jobs) {
        JobCommand command = asFarAsReadable(bytes);
        jobs.announce(
                JobEvent.Kind.REFUSED,
                JobStatus.newBuilder()
                        .setSource(JobStatus.Source.KAFKA)
                        .setId(shortened(command.getCancelJobId()))
                        .setRequestId(shortened(command.getSubmit().getRequestId()))
                        .setReason(String.valueOf(reason.getMessage()))
                        .build());
    }

    private static JobCommand asFarAsReadable(ByteString bytes) {
        try {
            return JobCommand.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            return JobCommand.getDefaultInstance();
        }
    }

    private static String shortened(String text) {
        return text.substring(0, Math.min(text.length(), MAX_ECHOED_LENGTH));
    }
}
