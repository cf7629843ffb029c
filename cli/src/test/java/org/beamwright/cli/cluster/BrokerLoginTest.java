package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import org.beamwright.core.InputException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class BrokerLoginTest {
    @Test
    void aBrokerWithAPasswordServesItsOwnerAndNoOneElse(@TempDir Path folder) throws IOException {
        try (EmbeddedBroker broker = EmbeddedBroker.withPassword(folder)) {
            String address = broker.address();
            Path login = folder.resolve("client.properties");
            assertThat(Files.getPosixFilePermissions(login)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
            Map<String, String> settings = ClientProperties.read(login);
            try (Rig rig = new Rig(KafkaAccess.connect(address, settings, KafkaAccess.SERVER_HANDSHAKE))) {
                rig.addWorker(1);
                assertThat(Probe.text(rig.job().run(Probe.sleep(0, "in")))).startsWith("in");
            }
            assertThatThrownBy(() -> KafkaAccess.connect(address, Map.of(), Duration.ofSeconds(2)))
                    .isInstanceOf(InputException.class);
            assertThatThrownBy(() -> KafkaAccess.connect(
                            address, new BrokerLogin().clientProperties(), KafkaAccess.SERVER_HANDSHAKE))
                    .hasMessageContaining("did not let us in");
        }
    }
}
