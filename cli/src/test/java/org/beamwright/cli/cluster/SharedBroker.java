package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.beamwright.proto.kafka.KafkaAccess;

/** The one broker that tests share. It has a short lock, Kafka's fewest record locks, and a second listener that asks for TLS, a password and rights. */
final class SharedBroker {
    static final Duration LOCK = Duration.ofSeconds(2);
    static final String PASSWORD = "correct-horse";

    private static final Path KEYS = keys();
    private static final int SECURE_PORT = BrokerSettings.Member.at(0).port();
    private static final EmbeddedBroker BROKER = start();

    private SharedBroker() {}

    static KafkaAccess access() {
        return BROKER.access();
    }

    static String secureAddress() {
        BROKER.access();
        return "127.0.0.1:" + SECURE_PORT;
    }

    /** Holds the broker's key and its self-signed certificate, so it serves as a trust store too. */
    static Path keyStore() {
        return KEYS;
    }

    private static EmbeddedBroker start() {
        BrokerSettings plain = BrokerSettings.alone(0, false, LOCK);
        return EmbeddedBroker.temporary(plain.with(Map.of(
                "group.share.partition.max.record.locks",
                "100",
                "listeners",
                plain.kafkaProperties(KEYS).get("listeners") + ",SASL_SSL://127.0.0.1:" + SECURE_PORT,
                "listener.security.protocol.map",
                "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_planner=\"" + PASSWORD + "\";",
                "ssl.keystore.type",
                "PKCS12",
                "ssl.keystore.location",
                KEYS.toString(),
                "ssl.keystore.password",
                PASSWORD)));
    }

    private static Path keys() {
        try {
            Path store = Files.createTempFile("broker", ".p12");
            Files.delete(store);
            store.toFile().deleteOnExit();
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-dname",
                            "CN=test",
                            "-ext",
                            "san=ip:127.0.0.1",
                            "-keystore",
                            store.toString(),
                            "-storepass",
                            PASSWORD)
                    .start();
            assertThat(keytool.waitFor()).isZero();
            return store;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
