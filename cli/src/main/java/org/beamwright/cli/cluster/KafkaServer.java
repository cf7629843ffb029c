package org.beamwright.cli.cluster;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A Kafka broker and controller in this process. All use of Kafka's internal API is here. */
final class KafkaServer {
    private static final Set<KafkaServer> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        // Kafka answers a failed disk by halting the process. We would rather say why, and clean up.
        Exit.Procedure tell = (status, message) -> RUNNING.forEach(server -> server.onFatalError.run());
        Exit.setHaltProcedure(tell);
        Exit.setExitProcedure(tell);
    }

    private final KafkaRaftServer server;
    private final Runnable onFatalError;

    /** Formats the folder if it is new. */
    KafkaServer(BrokerSettings settings, Path logs, Runnable onFatalError) {
        this.onFatalError = onFatalError;
        format(settings, logs);
        server = new KafkaRaftServer(new KafkaConfig(settings.kafkaProperties(logs), false), Time.SYSTEM);
    }

    /** Returns once clients can connect, which in a cluster takes a majority of its brokers. */
    void start() {
        RUNNING.add(this);
        server.startup();
    }

    /** From now on nothing that happens to its files is an error. */
    void disown() {
        RUNNING.remove(this);
    }

    void stop() {
        disown();
        server.shutdown();
        server.awaitShutdown();
    }

    private static void format(BrokerSettings settings, Path logs) {
        // Each broker of a cluster must come to the same id by itself.
        UUID id = UUID.nameUUIDFromBytes(("beamwright" + settings.members().size()).getBytes(StandardCharsets.UTF_8));
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(settings.nodeId())
                    .setClusterId(new Uuid(id.getMostSignificantBits(), id.getLeastSignificantBits()).toString())
                    .setReleaseVersion(MetadataVersion.latestProduction())
                    .setControllerListenerName("CONTROLLER")
                    .setMetadataLogDirectory(logs.toString())
                    .addDirectory(logs.toString())
                    .setIgnoreFormatted(true)
                    .run();
        } catch (Exception e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
    }
}
