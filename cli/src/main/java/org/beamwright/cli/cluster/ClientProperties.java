package org.beamwright.cli.cluster;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.TextFile;
import org.beamwright.proto.kafka.KafkaAccess;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that gives Kafka's clients their TLS and SASL settings. */
final class ClientProperties {
    private static final long MAX_BYTES = 1 << 20;

    @Option(
            names = "--client-properties",
            paramLabel = "FILE",
            description = "A standard Kafka client file with the TLS and SASL settings for --broker.")
    private @Nullable Path file;

    boolean given() {
        return file != null;
    }

    KafkaAccess connect(String address, Duration handshake) {
        return KafkaAccess.connect(address, file == null ? Map.of() : read(file), handshake);
    }

    static Map<String, String> read(Path file) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(TextFile.read(file, MAX_BYTES)));
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    file + " is no properties file (" + e.getMessage() + "); write a backslash as two", e);
        }
        Map<String, String> settings = new TreeMap<>();
        properties
                .stringPropertyNames()
                .forEach(name -> settings.put(name, properties.getProperty(name).strip()));
        boolean secured =
                settings.keySet().stream().anyMatch(name -> name.startsWith("ssl.") || name.startsWith("sasl."));
        if (secured && !settings.containsKey("security.protocol")) {
            // Kafka would ignore the rest and send the case in the clear.
            throw new InputException(file + " has TLS or SASL settings but no security.protocol; add"
                    + " security.protocol=SASL_SSL, or SSL for TLS alone");
        }
        return settings;
    }
}
