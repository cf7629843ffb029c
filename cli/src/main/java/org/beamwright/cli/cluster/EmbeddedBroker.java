package org.beamwright.cli.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.jspecify.annotations.Nullable;

/** A real Kafka broker in this process, on loopback. Making one returns at once; it starts on a thread of its own. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final Duration STOP_LIMIT = Duration.ofSeconds(30);

    private final BrokerSettings settings;
    private final DataFolder folder;
    private final Map<String, String> clientProperties;
    private final CompletableFuture<KafkaAccess> ready = new CompletableFuture<>();
    private final CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopWanted = new CompletableFuture<>();
    private final Thread atExit = new Thread(this::discardAtExit);
    private final Thread life;
    private volatile @Nullable KafkaServer server;

    private EmbeddedBroker(BrokerSettings settings, DataFolder folder, Map<String, String> clientProperties) {
        this.clientProperties = clientProperties;
        this.settings = settings;
        this.folder = folder;
        if (!settings.lasting()) {
            Runtime.getRuntime().addShutdownHook(atExit);
        }
        life = Daemons.start("broker", this::live);
    }

    /** Starts a broker on a free port whose data goes when it does. */
    public static EmbeddedBroker temporary() {
        return temporary(BrokerSettings.alone(0, false, BrokerSettings.DEFAULT_LOCK));
    }

    /**
     * Starts a temporary broker that does not write down which tasks are done, which saves two requests for each. It would hand
     * them all out again if it were ever left without a worker, so it suits only a command whose worker lasts as long as it does.
     */
    static EmbeddedBroker forOneCommand() {
        return temporary(BrokerSettings.alone(0, false, BrokerSettings.DEFAULT_LOCK)
                .with(Map.of("group.share.persister.class.name", "")));
    }

    /** Starts a broker on a free port that finds in the folder whatever it held last time. */
    public static EmbeddedBroker lasting(Path data) {
        return lasting(BrokerSettings.alone(0, true, BrokerSettings.DEFAULT_LOCK), data);
    }

    static EmbeddedBroker temporary(BrokerSettings settings) {
        return new EmbeddedBroker(
                settings, DataFolder.temporary(Path.of(System.getProperty("java.io.tmpdir"))), Map.of());
    }

    /** Starts a lasting broker that lets in only this process and those who can read its folder. */
    static EmbeddedBroker withPassword(Path data) {
        BrokerLogin login = new BrokerLogin();
        return lasting(
                BrokerSettings.alone(0, true, BrokerSettings.DEFAULT_LOCK).with(login.brokerProperties()),
                data,
                login.clientProperties());
    }

    static EmbeddedBroker lasting(BrokerSettings settings, Path data) {
        return lasting(settings, data, Map.of());
    }

    private static EmbeddedBroker lasting(BrokerSettings settings, Path data, Map<String, String> clientProperties) {
        settings.self().requireFree();
        String role =
                "broker " + settings.nodeId() + " of " + settings.members().size();
        return new EmbeddedBroker(settings, DataFolder.lasting(data, role), clientProperties);
    }

    /** Waits until the broker answers and has its topics. */
    public KafkaAccess access() {
        return Workers.await(ready);
    }

    /** Waits likewise, and returns HOST:PORT. */
    public String address() {
        return access().address();
    }

    CompletableFuture<KafkaAccess> whenReady() {
        return ready;
    }

    /** Completes with the reason if the broker cannot go on, as when its disk is full. */
    CompletableFuture<RuntimeException> whenFailed() {
        return failure;
    }

    /** Stops the broker and waits until its ports and its folder are free. */
    @Override
    public void close() {
        stopWanted.complete(true);
        // One that waits for the rest of its cluster would wait for minutes, and has nothing to save.
        boolean waitingForOthers = !ready.isDone() && settings.members().size() > 1;
        Daemons.join(life, System.nanoTime() + (waitingForOthers ? 0 : STOP_LIMIT.toNanos()));
    }

    private void live() {
        try {
            folder.keepLogin(clientProperties);
            KafkaServer started = new KafkaServer(settings, folder.logs(), this::diskFailed);
            server = started;
            try {
                started.start();
                ready.complete(
                        KafkaAccess.prepareOwn(settings.address(), clientProperties, BrokerSettings.internalTopics()));
                stopWanted.join();
            } finally {
                started.stop();
            }
        } catch (RuntimeException | Error e) {
            fail(new IllegalStateException("the broker did not start: " + KafkaAccess.rootCause(e), e));
        } finally {
            folder.release();
            Shutdown.forget(atExit);
        }
    }

    private void diskFailed() {
        fail(new IllegalStateException("the broker has stopped: " + folder.trouble()));
    }

    private void fail(RuntimeException reason) {
        ready.completeExceptionally(reason);
        failure.complete(reason);
    }

    /** Nobody wants the data, so there is no need to wait for Kafka to save it. */
    private void discardAtExit() {
        KafkaServer running = server;
        if (running != null) {
            running.disown();
        }
        folder.release();
    }
}
