package org.beamwright.cli.cluster;

import org.beamwright.proto.kafka.KafkaAccess;

class EmbeddedClusterTest extends ClusterSuite {
    @Override
    KafkaAccess access() {
        return SharedBroker.access();
    }
}
