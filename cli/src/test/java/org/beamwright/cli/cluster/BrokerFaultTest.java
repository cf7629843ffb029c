package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartitionInfo;
import org.beamwright.cli.cluster.Probe.Act;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class BrokerFaultTest {
    private static final Map<String, String> BRISK = Map.of(
            "group.share.heartbeat.interval.ms",
            "200",
            "group.share.min.heartbeat.interval.ms",
            "200",
            "broker.session.timeout.ms",
            "3000",
            "broker.heartbeat.interval.ms",
            "500");

    @Test
    void aJobOutlivesARestartOfTheBroker(@TempDir Path data, @TempDir Path marks) {
        BrokerSettings settings =
                BrokerSettings.alone(0, true, SharedBroker.LOCK).with(BRISK);
        EmbeddedBroker broker = EmbeddedBroker.lasting(settings, data);
        try (Rig rig = new Rig(broker.access())) {
            broker.access().retain(Duration.ofHours(5));
            assertThatThrownBy(() -> EmbeddedBroker.lasting(data))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("another broker");
            rig.addWorker(1);
            KafkaWorkers job = rig.job();
            CompletableFuture<byte[]> running = job.submit(Probe.marking(Act.SLEEP_ONCE, 2000, marks));
            Rig.until(() -> !Probe.starts(marks).isEmpty());
            broker.close();
            List<CompletableFuture<byte[]>> later = IntStream.range(0, 5)
                    .mapToObj(n -> job.submit(Probe.sleep(0, n)))
                    .toList();
            broker = EmbeddedBroker.lasting(settings, data);

            running.join();
            later.forEach(CompletableFuture::join);
            assertThat(job.computed()).isEqualTo(6);
            assertThat(KafkaAccess.connect(settings.address()).retention()).isEqualTo(Duration.ofHours(5));
        }
        broker.close();
    }

    @Test
    void threeBrokersReplicateAndSurviveTheLossOfOne(@TempDir Path data) throws Exception {
        List<BrokerSettings.Member> members =
                Stream.generate(() -> BrokerSettings.Member.at(0)).limit(3).toList();
        List<EmbeddedBroker> brokers = members.stream()
                .map(self -> EmbeddedBroker.lasting(
                        new BrokerSettings(self, members, true, SharedBroker.LOCK, BRISK),
                        data.resolve("" + self.port())))
                .toList();
        KafkaAccess access = KafkaAccess.connect(
                brokers.stream().map(EmbeddedBroker::address).collect(Collectors.joining(",")));
        try (Rig rig = new Rig(access);
                Admin admin = access.admin()) {
            Map<String, TopicPartitionInfo> partitions = new HashMap<>();
            admin.describeTopics(List.of(Topics.TASKS, Topics.RESULTS, Topics.VALUES, "__share_group_state"))
                    .allTopicNames()
                    .get()
                    .forEach((name, topic) ->
                            partitions.put(name, topic.partitions().get(0)));
            assertThat(partitions.values())
                    .allSatisfy(partition -> assertThat(partition.replicas()).hasSize(3));

            rig.addWorker(2);
            KafkaWorkers job = rig.job();
            List<CompletableFuture<byte[]>> results = IntStream.range(0, 40)
                    .mapToObj(n -> job.submit(Probe.sleep(50, n)))
                    .toList();
            results.get(5).join();
            brokers.get(partitions.get(Topics.TASKS).leader().id() - 1).close();
            results.forEach(CompletableFuture::join);
            assertThat(job.computed()).isEqualTo(40);
        } finally {
            Parallel.of(3).forEach(3, n -> brokers.get(n).close());
        }
    }

    @Test
    void aBrokerThatCannotWriteSaysSoAndEnds(@TempDir Path data) throws Exception {
        // A limit of 11 MB (22 MB in some shells) on each file fails a write as a full disk does, and needs no
        // privilege.
        List<String> limited = List.of("sh", "-c", "ulimit -f 22528; exec \"$@\"", "sh");
        try (Launched broker = new Launched(limited, "broker", "--port", "0", "--data", data.toString())) {
            String address = broker.awaitLine("broker ready on ").substring("broker ready on ".length());
            byte[] ballast = new byte[24 << 20];
            new SplittableRandom(1).nextBytes(ballast);
            ClusterSettings quiet = ClusterSettings.quiet(Probe.KINDS);
            try (Cluster cluster = new Cluster(
                    CompletableFuture.completedFuture(KafkaAccess.connect(address)),
                    new ClusterSettings(
                            quiet.kinds(),
                            quiet.registry(),
                            quiet.notices(),
                            quiet.timings(),
                            Optional.of(Duration.ofSeconds(4)),
                            quiet.lostAfter()))) {
                assertThatThrownBy(() -> cluster.workers("job").run(Probe.carrying(Act.ECHO, "", ballast)))
                        .hasMessageContainingAll("has not answered", "disk");
                assertThat(broker.awaitLine("the broker has stopped")).contains("cannot write to " + data.toRealPath());
                assertThat(broker.awaitExit()).isEqualTo(1);
            }
        }
    }
}
