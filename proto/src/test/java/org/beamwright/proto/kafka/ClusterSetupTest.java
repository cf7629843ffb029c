package org.beamwright.proto.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;

class ClusterSetupTest {
    @Test
    void kafka41IsRefusedEvenWithItsPreviewOfShareGroups() {
        // 27 is 4.1-IV1, the newest that Kafka 4.1 supports, and 29 is 4.2-IV1.
        assertThatThrownBy(() -> ClusterSetup.requireVersions(1, 27))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("renew");
        assertThatThrownBy(() -> ClusterSetup.requireVersions(0, 29)).hasMessageContaining("share.version=1");
        ClusterSetup.requireVersions(1, 29);
    }
}
