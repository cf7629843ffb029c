package org.beamwright.coordinator.cluster;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import org.beamwright.proto.kafka.Topics;

/** Knows whether the broker and the workers are there, and tells the user while tasks wait for either. */
final class Availability {
    private static final long SILENCE_NANOS = KnownWorkers.SILENCE.toNanos();
    /** Time for every running worker to have sent a heartbeat. */
    private static final long ALL_HEARD_NANOS =
            Topics.HEARTBEAT_INTERVAL.multipliedBy(3).dividedBy(2).toNanos();

    private static final long REMINDER_NANOS = Duration.ofSeconds(30).toNanos();

    private final ClusterSettings settings;
    private final KnownWorkers knownWorkers;
    private String address = "";
    private String trouble = "";
    private long heardNanos;
    private OptionalLong answeringSinceNanos = OptionalLong.empty();
    private String told = "";
    private long toldNanos;

    Availability(ClusterSettings settings, KnownWorkers knownWorkers) {
        this.settings = settings;
        this.knownWorkers = knownWorkers;
    }

    synchronized void began(String brokerAddress, long nowNanos) {
        address = brokerAddress;
        heardNanos = nowNanos;
    }

    synchronized void heardBroker(long nowNanos) {
        if (!brokerAnswers(nowNanos)) {
            answeringSinceNanos = OptionalLong.of(nowNanos);
        }
        heardNanos = nowNanos;
        trouble = "";
    }

    synchronized void trouble(String message) {
        trouble = message;
    }

    synchronized boolean brokerAnswers(long nowNanos) {
        return answeringSinceNanos.isPresent() && nowNanos - heardNanos < SILENCE_NANOS;
    }

    synchronized Optional<String> obstacle(long nowNanos) {
        if (address.isEmpty()) {
            return Optional.of("the broker is starting");
        }
        if (nowNanos - heardNanos >= SILENCE_NANOS) {
            return Optional.of(
                    "the broker at " + address + " does not answer" + (trouble.isEmpty() ? "" : " (" + trouble + ")"));
        }
        if (nowNanos - answeringSinceNanos.orElse(nowNanos) >= ALL_HEARD_NANOS && knownWorkers.threads() == 0) {
            return Optional.of("no worker is connected; start one with `beamwright worker --broker " + address + "`");
        }
        return Optional.empty();
    }

    /** Tells what has changed. Returns the reason to fail all jobs, once the broker has been silent for too long. */
    synchronized Optional<RuntimeException> check(long nowNanos, int backlog) {
        String obstacle = backlog == 0 ? "" : obstacle(nowNanos).orElse("");
        if (!obstacle.isEmpty() && (!obstacle.equals(told) || nowNanos - toldNanos >= REMINDER_NANOS)) {
            settings.notices().accept("waiting: " + obstacle);
            toldNanos = nowNanos;
        } else if (obstacle.isEmpty() && !told.isEmpty() && backlog > 0) {
            settings.notices().accept("the wait is over");
        }
        told = obstacle;
        return settings.patience()
                .filter(patience -> backlog > 0 && nowNanos - heardNanos > patience.toNanos())
                .map(patience -> new IllegalStateException("the Kafka broker at " + address + " has not answered for "
                        + patience.toSeconds() + " s; check that it runs and that its disk is not full"));
    }
}
