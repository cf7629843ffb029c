package org.beamwright.cli.plan;

import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.cli.cluster.ClusterSession;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real broker and a worker that last as long as one class of tests. */
final class ClassCluster implements BeforeAllCallback, AfterAllCallback {
    private ClusterSession session;

    @Override
    public void beforeAll(ExtensionContext context) {
        session = new ClusterOptions().open();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        session.close();
    }

    String address() {
        return session.access().address();
    }
}
