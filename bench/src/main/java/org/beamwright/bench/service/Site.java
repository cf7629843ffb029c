package org.beamwright.bench.service;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.coordinator.service.JobTopics;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.Payload;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobStatus;

/** Brokers, two workers and coordinators on loopback, with their data in one folder. Closing it kills them all. */
final class Site implements AutoCloseable {
    static final int COORDINATOR_HEAP_MB = 192;
    private static final int HEAP_MB = 512;

    private final Path folder;
    private final List<Integer> ports;
    private final List<Child> all = new CopyOnWriteArrayList<>();
    private final Map<Integer, Child> brokers = new HashMap<>();
    private final Thread hook = new Thread(() -> all.forEach(Child::kill));

    Site(Path folder, int brokerCount) throws IOException {
        this.folder = folder;
        SmallCase.write(Files.createDirectories(folder.resolve("cases")));
        ports = freePorts(2 * brokerCount);
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Starts the brokers that are not running. They keep their ports and their data. */
    void startBrokers() {
        String members = IntStream.range(0, brokerCount())
                .mapToObj(n -> ports.get(n) + ":" + ports.get(brokerCount() + n))
                .collect(Collectors.joining(","));
        for (int port : ports.subList(0, brokerCount())) {
            brokers.computeIfAbsent(
                    port,
                    absent -> start(
                            HEAP_MB,
                            "broker",
                            "--port",
                            absent.toString(),
                            "--data",
                            folder.resolve("broker-" + absent).toString(),
                            "--cluster",
                            members,
                            "--lock-seconds",
                            "5"));
        }
        brokers.values().forEach(broker -> broker.awaitLine("broker ready"));
    }

    /** Waits until every replica is in step, and returns what kills the broker that then leads the topic. */
    Runnable aimAtBrokerOf(String topic) {
        try (Admin admin = KafkaAccess.connect(address()).admin()) {
            Set<String> topics = await(
                    admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
            Map<String, TopicDescription> described = Patience.await(
                    "the replicas",
                    () -> Optional.of(await(admin.describeTopics(topics).allTopicNames()))
                            .filter(each -> each.values().stream()
                                    .flatMap(one -> one.partitions().stream())
                                    .allMatch(partition -> partition.isr().size() == brokerCount())));
            int port = Objects.requireNonNull(described.get(topic))
                    .partitions()
                    .get(0)
                    .leader()
                    .port();
            return () -> Objects.requireNonNull(brokers.remove(port)).kill();
        }
    }

    Child startWorker() {
        Child worker = start(HEAP_MB, "worker", "--broker", address(), "--threads", "1");
        worker.awaitLine("worker ready");
        return worker;
    }

    /** Every coordinator has the same data folder. */
    Serving startCoordinator(String... options) {
        Stream<String> usual = Stream.of(
                "serve",
                "--broker",
                address(),
                "--port",
                "0",
                "--data",
                data().toString(),
                "--cases",
                folder.resolve("cases").toString(),
                "--lease-seconds",
                "5",
                "--engine",
                "pencil-beam");
        Child process = start(
                COORDINATOR_HEAP_MB, Stream.concat(usual, Stream.of(options)).toArray(String[]::new));
        return new Serving(process, process.awaitLine("service ready on"));
    }

    Path data() {
        return folder.resolve("data");
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Starts an outside program, which is killed with the rest. */
    Child startProgram(String... command) {
        Child child = new Child(folder.resolve(all.size() + "-" + command[0] + ".log"), List.of(command));
        all.add(child);
        return child;
    }

    /** Returns how often each job has been announced as done. */
    Map<String, Integer> doneEvents() {
        Map<String, Integer> counts = new HashMap<>();
        TopicPartition partition = Topics.partition(JobTopics.EVENTS);
        try (Consumer<byte[], byte[]> consumer =
                KafkaAccess.connect(address()).consumer(Map.of("isolation.level", "read_committed"))) {
            consumer.assign(List.of(partition));
            // A commit reaches readers a moment after it is acknowledged.
            Daemons.pause(Duration.ofSeconds(1));
            while (consumer.position(partition)
                    < Objects.requireNonNull(
                            consumer.endOffsets(List.of(partition)).get(partition))) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(200))) {
                    JobEvent event = new Payload(ByteString.copyFrom(record.value())).as(JobEvent.parser());
                    if (event.getKind() == JobEvent.Kind.CHANGED
                            && event.getJob().getState() == JobStatus.State.DONE) {
                        counts.merge(event.getJob().getId(), 1, Integer::sum);
                    }
                }
            }
        }
        return counts;
    }

    @Override
    public void close() {
        all.forEach(Child::kill);
        Runtime.getRuntime().removeShutdownHook(hook);
    }

    private int brokerCount() {
        return ports.size() / 2;
    }

    private String address() {
        return ports.subList(0, brokerCount()).stream()
                .map(port -> "127.0.0.1:" + port)
                .collect(Collectors.joining(","));
    }

    private Child start(int heapMb, String... arguments) {
        Child child = new Child(folder.resolve(all.size() + "-" + arguments[0] + ".log"), heapMb, List.of(arguments));
        all.add(child);
        return child;
    }

    private static <T> T await(KafkaFuture<T> result) {
        return Workers.await(result.toCompletionStage().toCompletableFuture());
    }

    static List<Integer> freePorts(int count) throws IOException {
        Set<Integer> found = new LinkedHashSet<>();
        while (found.size() < count) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                found.add(socket.getLocalPort());
            }
        }
        return List.copyOf(found);
    }
}
