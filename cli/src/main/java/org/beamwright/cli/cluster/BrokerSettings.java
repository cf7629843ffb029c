package org.beamwright.cli.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;

/**
 * What one embedded broker is to be.
 *
 * @param members every broker of the cluster, this one included, in the same order for each
 * @param lasting false for a broker that serves one command and whose data nobody will want again
 * @param lock how long a frozen worker keeps a task
 * @param overrides further settings of Kafka's
 */
record BrokerSettings(
        Member self, List<Member> members, boolean lasting, Duration lock, Map<String, String> overrides) {
    static final String LOOPBACK = "127.0.0.1";
    static final Duration DEFAULT_LOCK = Duration.ofSeconds(15);

    /** A broker's two ports on loopback: one for clients, and one for the brokers' agreement among themselves. */
    record Member(int port, int controllerPort) {
        /** Takes a free port in place of 0. */
        static Member at(int port) {
            try (ServerSocket clients = bind(port);
                    ServerSocket controller = bind(0)) {
                return new Member(clients.getLocalPort(), controller.getLocalPort());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        void requireFree() {
            try {
                bind(port).close();
                bind(controllerPort).close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static ServerSocket bind(int port) throws IOException {
            ServerSocket socket = new ServerSocket();
            try {
                socket.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
                return socket;
            } catch (IOException | IllegalArgumentException e) {
                socket.close();
                throw new InputException(
                        "the broker cannot listen on port " + port + " (" + e.getMessage() + "); choose another", e);
            }
        }
    }

    static BrokerSettings alone(int port, boolean lasting, Duration lock) {
        Member self = Member.at(port);
        return new BrokerSettings(self, List.of(self), lasting, lock, Map.of());
    }

    BrokerSettings with(Map<String, String> others) {
        return new BrokerSettings(self, members, lasting, lock, others);
    }

    int nodeId() {
        return members.indexOf(self) + 1;
    }

    String address() {
        return LOOPBACK + ":" + self.port();
    }

    /** Kafka would make these on first use, and the first task would wait seconds for them. */
    static Map<String, Map<String, String>> internalTopics() {
        String segmentBytes = Integer.toString(16 << 20);
        return Map.of(
                "__consumer_offsets", Map.of("cleanup.policy", "compact", "segment.bytes", segmentBytes),
                "__share_group_state",
                        Map.of("cleanup.policy", "delete", "retention.ms", "-1", "segment.bytes", segmentBytes));
    }

    Map<String, String> kafkaProperties(Path logs) {
        Map<String, Object> all = new TreeMap<>();
        all.put("log.dirs", logs);
        addIdentity(all);
        addReplication(all);
        addShareGroups(all);
        addThrift(all);
        addTiming(all);
        all.putAll(overrides);
        return all.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().toString()));
    }

    private void addIdentity(Map<String, Object> all) {
        all.put("process.roles", "broker,controller");
        all.put("node.id", nodeId());
        all.put("listeners", "PLAINTEXT://" + address() + ",CONTROLLER://" + LOOPBACK + ":" + self.controllerPort());
        all.put("controller.listener.names", "CONTROLLER");
        all.put(
                "controller.quorum.voters",
                IntStream.range(0, members.size())
                        .mapToObj(n ->
                                (n + 1) + "@" + LOOPBACK + ":" + members.get(n).controllerPort())
                        .collect(Collectors.joining(",")));
        all.put("auto.create.topics.enable", false);
    }

    private void addReplication(Map<String, Object> all) {
        int replicas = Math.min(3, members.size());
        int inSync = replicas / 2 + 1;
        all.put("default.replication.factor", replicas);
        all.put("min.insync.replicas", inSync);
        all.put("offsets.topic.replication.factor", replicas);
        all.put("offsets.topic.num.partitions", 1);
        for (String log : List.of("share.coordinator.state.topic", "transaction.state.log")) {
            all.put(log + ".replication.factor", replicas);
            all.put(log + ".min.isr", inSync);
            all.put(log + ".num.partitions", 1);
        }
    }

    private void addShareGroups(Map<String, Object> all) {
        // A new worker waits up to one heartbeat for its first task; an idle one pays for each.
        int heartbeatMillis = lasting ? 2000 : 200;
        all.put("group.share.heartbeat.interval.ms", heartbeatMillis);
        all.put("group.share.min.heartbeat.interval.ms", heartbeatMillis);
        all.put("group.share.assignment.interval.ms", 0);
        all.put("group.share.assignor.offload.enable", false);
        all.put("group.share.record.lock.duration.ms", lock.toMillis());
        all.put("group.share.min.record.lock.duration.ms", 1000);
        // Kafka's greatest values: worker threads, and how far the queue may run ahead of a long task.
        all.put("group.share.max.size", 1000);
        all.put("group.share.partition.max.record.locks", 10_000);
        all.put("group.share.max.partition.max.record.locks", 10_000);
        all.put("group.initial.rebalance.delay.ms", 0);
        all.put("group.coordinator.append.linger.ms", 0);
        all.put("share.coordinator.append.linger.ms", 0);
    }

    /** Kafka's defaults suit a large machine with thousands of partitions. */
    private void addThrift(Map<String, Object> all) {
        all.put("num.network.threads", lasting ? 2 : 1);
        all.put("num.io.threads", lasting ? 4 : 2);
        all.put("background.threads", 2);
        all.put("group.coordinator.threads", 1);
        all.put("group.coordinator.background.threads", 1);
        all.put("log.cleaner.dedupe.buffer.size", 2 << 20);
        all.put("log.index.size.max.bytes", 1 << 20);
        all.put("log.segment.bytes", 256 << 20);
        all.put("metadata.max.idle.interval.ms", 0);
        all.put("metric.reporters", "");
    }

    private void addTiming(Map<String, Object> all) {
        // A broker that was killed is replaced, or may come back, only when its session has run out.
        all.put("broker.session.timeout.ms", lasting ? 6000 : 3_600_000);
        all.put("broker.heartbeat.interval.ms", 1000);
        all.put("initial.broker.registration.timeout.ms", 600_000);
        all.put("controlled.shutdown.enable", members.size() > 1);
        if (members.size() == 1) {
            all.put("controller.quorum.append.linger.ms", 0);
        }
    }
}
