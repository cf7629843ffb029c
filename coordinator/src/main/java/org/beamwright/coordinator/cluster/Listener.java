package org.beamwright.coordinator.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.Heartbeat;
import org.beamwright.proto.v1.ResultEnvelope;

/** Follows results and heartbeats on one thread, and is the cluster's clock. */
final class Listener {
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration PROBE = Duration.ofSeconds(3);
    private static final List<TopicPartition> RESULTS = List.of(Topics.partition(Topics.RESULTS));

    private final Cluster cluster;
    private final KnownWorkers knownWorkers;
    private final Availability availability;
    private final Thread thread = Daemons.named("listener").newThread(this::serve);
    private volatile boolean stopping;
    private boolean placed;
    private long heardNanos = System.nanoTime();
    private long checkedNanos = System.nanoTime();

    Listener(Cluster cluster, KnownWorkers knownWorkers, Availability availability) {
        this.cluster = cluster;
        this.knownWorkers = knownWorkers;
        this.availability = availability;
    }

    void start() {
        thread.start();
    }

    void stop() {
        stopping = true;
        thread.interrupt();
    }

    /** Parses leniently: an envelope's version says whether it may be used. A damaged record is nobody's. */
    static <M> Optional<M> parse(ConsumerRecord<byte[], byte[]> record, Parser<M> parser) {
        try {
            return record.value() == null ? Optional.empty() : Optional.of(parser.parseFrom(record.value()));
        } catch (InvalidProtocolBufferException e) {
            return Optional.empty();
        }
    }

    private void serve() {
        try {
            Consumer<byte[], byte[]> consumer = Tails.follower(cluster.access(), Topics.RESULTS, Topics.WORKERS);
            try {
                availability.began(cluster.access().address(), System.nanoTime());
                while (!stopping) {
                    step(consumer);
                }
            } finally {
                Tails.abandon(consumer);
            }
        } catch (RuntimeException | Error e) {
            if (!stopping) {
                cluster.fail(e instanceof RuntimeException known ? known : new IllegalStateException(e.toString(), e));
            }
        }
    }

    private void step(Consumer<byte[], byte[]> consumer) {
        try {
            if (!placed) {
                place(consumer);
            }
            read(consumer);
        } catch (KafkaException e) {
            availability.trouble(e instanceof TimeoutException ? "" : KafkaAccess.rootCause(e));
            Daemons.pause(TICK.dividedBy(5));
        }
        long now = System.nanoTime();
        if (now - checkedNanos >= TICK.toNanos()) {
            checkedNanos = now;
            cluster.check(now);
        }
        cluster.dispatch();
    }

    private void place(Consumer<byte[], byte[]> consumer) {
        consumer.seekToEnd(RESULTS);
        consumer.position(RESULTS.get(0));
        // The latest heartbeats tell at once how many tasks the workers can take.
        Tails.seek(consumer, Topics.WORKERS, Instant.now().minus(Topics.HEARTBEAT_INTERVAL.plus(TICK)));
        placed = true;
        heard();
        cluster.listening();
    }

    private void read(Consumer<byte[], byte[]> consumer) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(TICK);
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.topic().equals(Topics.RESULTS)) {
                parse(record, ResultEnvelope.parser()).ifPresent(cluster::received);
            } else {
                parse(record, Heartbeat.parser())
                        .ifPresent(beat -> knownWorkers.heard(beat, System.nanoTime(), Instant.now()));
            }
        }
        if (!records.isEmpty()) {
            heard();
        } else if (System.nanoTime() - heardNanos > PROBE.toNanos()) {
            // An empty poll looks the same whether the broker is quiet or gone.
            consumer.endOffsets(RESULTS, PROBE);
            heard();
        }
    }

    private void heard() {
        heardNanos = System.nanoTime();
        availability.heardBroker(heardNanos);
    }
}
