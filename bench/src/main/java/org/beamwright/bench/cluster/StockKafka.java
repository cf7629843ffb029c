package org.beamwright.bench.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.core.InputException;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;

/** Apache Kafka's own server as a process, with no setting but those that one broker on loopback cannot do without. */
final class StockKafka implements AutoCloseable {
    private final Path folder;
    private final Process server;
    private final String address;

    StockKafka() throws IOException, InterruptedException {
        folder = Files.createTempDirectory("beamwright-kafka-");
        String controller;
        try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket second = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + first.getLocalPort();
            controller = "127.0.0.1:" + second.getLocalPort();
        }
        String settings = Files.write(
                        folder.resolve("server.properties"),
                        List.of(
                                "process.roles=broker,controller",
                                "node.id=1",
                                "listeners=PLAINTEXT://" + address + ",CONTROLLER://" + controller,
                                "controller.listener.names=CONTROLLER",
                                "controller.quorum.voters=1@" + controller,
                                "log.dirs=" + folder.resolve("data"),
                                "offsets.topic.replication.factor=1",
                                "share.coordinator.state.topic.replication.factor=1",
                                "share.coordinator.state.topic.min.isr=1"))
                .toString();
        if (java("kafka.tools.StorageTool", "format", "--cluster-id=" + Uuid.randomUuid(), "--config", settings)
                        .waitFor()
                != 0) {
            throw new IllegalStateException(
                    "Kafka did not format its folder:\n" + Files.readString(folder.resolve("log")));
        }
        server = java("kafka.Kafka", settings);
    }

    /** Waits for the server to listen. */
    KafkaAccess connect() throws IOException {
        while (server.isAlive()) {
            try {
                return KafkaAccess.connect(address, Map.of(), KafkaAccess.SERVER_HANDSHAKE);
            } catch (InputException notYet) {
                Daemons.pause(Duration.ofSeconds(1));
            }
        }
        throw new IllegalStateException("Kafka has ended:\n" + Files.readString(folder.resolve("log")));
    }

    @Override
    public void close() throws IOException {
        server.destroyForcibly().onExit().join();
        Folders.delete(folder);
    }

    private Process java(String... mainAndArguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(mainAndArguments));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }
}
