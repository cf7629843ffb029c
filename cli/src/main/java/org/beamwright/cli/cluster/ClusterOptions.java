package org.beamwright.cli.cluster;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.worker.WorkerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that needs workers. */
public final class ClusterOptions {
    /** Long enough for a broker to restart; a command that somebody waits for should not wait for ever. */
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final int MAX_RETENTION_HOURS = 24 * 365;

    @Option(
            names = "--broker",
            paramLabel = "HOST:PORT",
            description = "Use this Kafka cluster and its workers. Without it, a broker and workers run embedded.")
    private @Nullable String broker;

    @Mixin
    private ClientProperties clientProperties = new ClientProperties();

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads of the embedded worker (default: one for each core).")
    private @Nullable Integer threads;

    @Option(
            names = "--retention-hours",
            paramLabel = "H",
            description = "Set how long the cluster keeps cases, tasks and results (a new cluster: 72).")
    private @Nullable Integer retentionHours;

    @Option(
            names = "--record-times",
            paramLabel = "FILE",
            description = "Write each task's time to a CSV file for `capacity`.")
    private @Nullable Path timesFile;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    /** Connects to --broker, or refuses it. Without one, returns at once while a temporary broker and its worker start. */
    public ClusterSession open() {
        return open(EmbeddedBroker::forOneCommand, false, new CompositeMeterRegistry());
    }

    /** Does the same for a service: the embedded broker keeps its data in the folder, and a lost broker is waited for. */
    public ClusterSession openService(Path brokerData, MeterRegistry registry) {
        return open(() -> EmbeddedBroker.lasting(brokerData), true, registry);
    }

    /** Does the same with an embedded broker that asks its clients for a password. */
    @Internal
    public ClusterSession openGuardedService(Path brokerData, MeterRegistry registry) {
        return open(() -> EmbeddedBroker.withPassword(brokerData), true, registry);
    }

    private ClusterSession open(Supplier<EmbeddedBroker> embedded, boolean lasting, MeterRegistry registry) {
        check();
        WorkerSettings worker = WorkerSettings.of(
                "embedded",
                Objects.requireNonNullElse(
                        threads,
                        Math.min(
                                WorkerSettings.MAX_THREADS, Runtime.getRuntime().availableProcessors())));
        TimesFile times = new TimesFile(Optional.ofNullable(timesFile));
        ClusterSettings settings = new ClusterSettings(
                StandardKinds.all(),
                registry,
                this::tell,
                times::add,
                lasting ? Optional.empty() : Optional.of(PATIENCE),
                ClusterSettings.LOST_AFTER);
        if (broker != null) {
            return ClusterSession.remote(
                    retaining(clientProperties.connect(
                            broker, lasting ? KafkaAccess.SERVER_HANDSHAKE : KafkaAccess.HANDSHAKE)),
                    settings,
                    times);
        }
        return ClusterSession.embedded(embedded.get(), lasting, this::retaining, worker, settings, times);
    }

    private void check() {
        if (broker == null && clientProperties.given()) {
            throw new InputException("--client-properties is for an outside cluster; name it with --broker HOST:PORT");
        }
        if (broker != null && threads != null) {
            throw new InputException(
                    "--threads is for the embedded worker; with --broker, give it to `beamwright worker`");
        }
        if (retentionHours != null && (retentionHours < 1 || retentionHours > MAX_RETENTION_HOURS)) {
            throw new InputException(
                    "--retention-hours must be 1 to " + MAX_RETENTION_HOURS + ", not " + retentionHours);
        }
    }

    private KafkaAccess retaining(KafkaAccess access) {
        if (retentionHours != null) {
            access.retain(Duration.ofHours(retentionHours));
        }
        return access;
    }

    private void tell(String notice) {
        if (command != null) {
            command.commandLine().getErr().println("beamwright: " + notice);
            command.commandLine().getErr().flush();
        }
    }
}
