package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.beamwright.cli.Main;
import org.beamwright.core.InputException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ConnectingTest {
    @TempDir
    Path folder;

    @Test
    void tasksRunOverTlsWithAPasswordAndTheRightsThatTheManualLists() throws Exception {
        assertThat(refusal(
                        new WorkerCommand(),
                        "--broker",
                        SharedBroker.secureAddress(),
                        "--client-properties",
                        "" + clientFile(SharedBroker.PASSWORD, true)))
                .contains("denies us a right");
        grant(
                new ResourcePattern(ResourceType.TOPIC, "beamwright.", PatternType.PREFIXED),
                AclOperation.READ,
                AclOperation.WRITE,
                AclOperation.DESCRIBE_CONFIGS);
        grant(
                new ResourcePattern(ResourceType.GROUP, Topics.WORKER_GROUP, PatternType.LITERAL),
                AclOperation.READ,
                AclOperation.DESCRIBE_CONFIGS);
        // As release 0.1.0 set a cluster up, and these rights cannot add to.
        try (Admin admin = SharedBroker.access().admin()) {
            admin.deleteTopics(List.of(Topics.DIRECTED)).all().get();
            Rig.until(() -> !admin.listTopics()
                    .names()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join()
                    .contains(Topics.DIRECTED));
        }
        KafkaAccess access = KafkaAccess.connect(
                SharedBroker.secureAddress(),
                ClientProperties.read(clientFile(SharedBroker.PASSWORD, true)),
                KafkaAccess.SERVER_HANDSHAKE);
        try (Rig rig = new Rig(access)) {
            rig.addWorker(1);
            byte[] ballast = new byte[100_000];
            assertThat(rig.job().run(Probe.carrying(Probe.Act.ECHO, "", ballast)))
                    .isEqualTo(ballast);
        } finally {
            KafkaAccess.connect(SharedBroker.access().address());
        }
    }

    @Test
    void aWrongPasswordOrAnUnknownCertificateIsRefusedWithItsCause() throws IOException {
        assertThat(refusal(
                        new WorkerCommand(),
                        "--broker",
                        SharedBroker.secureAddress(),
                        "--client-properties",
                        "" + clientFile("battery-staple", true)))
                .contains("Invalid username or password")
                .doesNotContain("battery-staple");
        assertThat(refusal(
                        new WorkerCommand(),
                        "--broker",
                        SharedBroker.secureAddress(),
                        "--client-properties",
                        "" + clientFile(SharedBroker.PASSWORD, false)))
                .contains("certification path");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ssl.truststore.location=/a/b | no security.protocol",
                "security.protocol=TLS | security.protocol",
                "security.protocol=SSL\\nssl.truststore.location=/no/such.jks | /no/such.jks",
                "client.rack=\\u00zz | no properties file"
            })
    void aFaultyClientFileIsRefused(String text, String expected) throws IOException {
        Path file = Files.writeString(folder.resolve("client.properties"), text.replace("\\n", "\n"));
        assertThat(refusal(
                        new WorkerCommand(),
                        "--broker",
                        SharedBroker.secureAddress(),
                        "--client-properties",
                        file.toString()))
                .contains(expected);
    }

    @Test
    void aBrokerThatIsNotThereOrDoesNotAnswerIsRefused() throws IOException {
        String address;
        try (ServerSocket mute = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + mute.getLocalPort();
            assertThatThrownBy(() -> KafkaAccess.connect(address, Map.of(), Duration.ofMillis(500)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll(address, "does not answer");
            assertThat(refusal(
                            new BrokerCommand(),
                            "--port",
                            "" + mute.getLocalPort(),
                            "--data",
                            folder.resolve("data").toString()))
                    .contains("cannot listen");
            assertThat(refusal(new WorkerCommand(), "--broker", address, "--metrics-port", "" + mute.getLocalPort()))
                    .contains("cannot serve metrics");
        }
        assertThat(refusal(new WorkerCommand(), "--broker", address)).contains("cannot reach", address);
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "localhost:", ":9092", "localhost:70000", "localhost:9092,", ""})
    void whatIsNoAddressIsRefused(String address) {
        assertThat(refusal(new WorkerCommand(), "--broker", address)).contains("write HOST:PORT");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1,2,3 | two ports", "1:2,3:2 | twice", "3:4,5:6 | must list this broker"})
    void aFaultyClusterIsRefused(String cluster, String expected) {
        assertThat(refusal(new BrokerCommand(), "--port", "1", "--data", folder.toString(), "--cluster", cluster))
                .contains(expected);
    }

    private static void grant(ResourcePattern resource, AclOperation... operations) throws Exception {
        try (Admin admin = SharedBroker.access().admin()) {
            for (AclOperation operation : operations) {
                AclBinding right = new AclBinding(
                        resource, new AccessControlEntry("User:planner", "*", operation, AclPermissionType.ALLOW));
                admin.createAcls(List.of(right)).all().get();
                // The broker learns of it a moment after the controller.
                Rig.until(() -> !admin.describeAcls(right.toFilter())
                        .values()
                        .toCompletionStage()
                        .toCompletableFuture()
                        .join()
                        .isEmpty());
            }
        }
    }

    private Path clientFile(String password, boolean trusting) throws IOException {
        String trust = "ssl.truststore.location=%s\r\nssl.truststore.password=%s \r\n"
                .formatted(SharedBroker.keyStore(), SharedBroker.PASSWORD);
        return Files.writeString(
                folder.resolve("client.properties"), """
                \uFEFF# As a site's other programs use it.
                security.protocol = SASL_SSL
                sasl.mechanism=PLAIN
                sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \\
                    username="planner" password="%s";
                session.timeout.ms=45000
                group.id=another
                """.formatted(password) + (trusting ? trust : ""));
    }

    static String refusal(Object command, String... arguments) {
        StringWriter err = new StringWriter();
        assertThat(Main.commandLine(command).setErr(new PrintWriter(err)).execute(arguments))
                .as(err::toString)
                .isEqualTo(2);
        return err.toString();
    }
}
