package org.beamwright.proto.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.clients.consumer.ShareConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;

/** A Kafka cluster that answers and has Beamwright's topics. Makes clients with the user's TLS and SASL settings. */
public final class KafkaAccess {
    /** How long a broker that accepts connections has to answer, when somebody is waiting for the command. */
    public static final Duration HANDSHAKE = Duration.ofSeconds(10);

    /** The same for a server, which may be starting beside many others on a busy machine. */
    public static final Duration SERVER_HANDSHAKE = Duration.ofSeconds(45);

    /** Settings that a site's usual client file may hold for other programs, and that would break ours. */
    private static final Set<String> NOT_THE_USERS = Set.of(
            "group.id",
            "group.instance.id",
            "group.protocol",
            "group.remote.assignor",
            "auto.offset.reset",
            "enable.auto.commit",
            "isolation.level",
            "partition.assignment.strategy",
            "interceptor.classes",
            "session.timeout.ms",
            "heartbeat.interval.ms",
            "transactional.id",
            "client.id");

    private final String address;
    private final Map<String, Object> common = new HashMap<>();
    private volatile Duration retention = Topics.DEFAULT_RETENTION;

    private KafkaAccess(String address, Map<String, String> clientProperties) {
        this.address = address;
        common.put("metric.reporters", "");
        common.put("enable.metrics.push", false);
        common.putAll(clientProperties);
        common.keySet().removeAll(NOT_THE_USERS);
        common.put("bootstrap.servers", address);
    }

    public static KafkaAccess connect(String address) {
        return connect(address, Map.of(), HANDSHAKE);
    }

    /**
     * Checks that the cluster answers and creates what it lacks.
     *
     * @throws InputException if it cannot be reached, does not let us in, or is silent for the handshake's time
     */
    public static KafkaAccess connect(String address, Map<String, String> clientProperties, Duration handshake) {
        BrokerAddress brokers = BrokerAddress.parse(address);
        brokers.requireListening();
        KafkaAccess access = new KafkaAccess(brokers.text(), clientProperties);
        access.administer(setup -> {
            setup.requireShareGroups(handshake);
            access.retention = setup.prepare(Map.of());
        });
        return access;
    }

    /** Sets up a broker that this process has just started, with further topics in the same request. */
    public static KafkaAccess prepareOwn(String address, Map<String, Map<String, String>> furtherTopics) {
        return prepareOwn(address, Map.of(), furtherTopics);
    }

    /** Does the same for a broker that asks for a login, which the client properties hold. */
    @Internal
    public static KafkaAccess prepareOwn(
            String address, Map<String, String> clientProperties, Map<String, Map<String, String>> furtherTopics) {
        Map<String, String> settings = new HashMap<>(Map.of("retry.backoff.ms", "20", "reconnect.backoff.ms", "20"));
        settings.putAll(clientProperties);
        KafkaAccess access = new KafkaAccess(address, settings);
        access.administer(setup -> access.retention = setup.prepare(furtherTopics));
        return access;
    }

    public String address() {
        return address;
    }

    /** Returns how long the cluster keeps cases, tasks and results. */
    public Duration retention() {
        return retention;
    }

    /** Changes, for the whole cluster, how long cases, tasks and results are kept. */
    public void retain(Duration time) {
        administer(setup -> setup.retain(time));
        retention = time;
    }

    /** Creates those of the topics that are missing, with one partition and as many replicas as suit the cluster. */
    public void createTopics(Map<String, Map<String, String>> settingsByName) {
        administer(setup -> setup.createTopics(settingsByName));
    }

    public Admin admin() {
        return Admin.create(common);
    }

    public Producer<byte[], byte[]> producer(Map<String, ?> overrides) {
        Map<String, Object> settings = with(Map.of("acks", "all", "linger.ms", 0), overrides);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Returns a consumer that is in no group unless the overrides name one. */
    public Consumer<byte[], byte[]> consumer(Map<String, ?> overrides) {
        Map<String, Object> settings = with(
                Map.of("auto.offset.reset", "earliest", "enable.auto.commit", false, "allow.auto.create.topics", false),
                overrides);
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** Returns a member of the workers' share group that holds one task at a time. */
    public ShareConsumer<byte[], byte[]> taskConsumer() {
        Map<String, Object> settings = with(
                Map.of(
                        "group.id",
                        Topics.WORKER_GROUP,
                        "share.acknowledgement.mode",
                        "explicit",
                        "share.acquire.mode",
                        "record_limit",
                        "max.poll.records",
                        1,
                        "fetch.min.bytes",
                        1,
                        // A member does not poll while it finishes a task that it has acknowledged early.
                        "max.poll.interval.ms",
                        Integer.MAX_VALUE,
                        // A worker that stops waits out its open fetch.
                        "fetch.max.wait.ms",
                        500),
                Map.of());
        ShareConsumer<byte[], byte[]> consumer =
                new KafkaShareConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.subscribe(List.of(Topics.TASKS));
        return consumer;
    }

    private Map<String, Object> with(Map<String, ?> defaults, Map<String, ?> overrides) {
        Map<String, Object> settings = new HashMap<>(common);
        settings.putAll(defaults);
        settings.putAll(overrides);
        return settings;
    }

    private void administer(java.util.function.Consumer<ClusterSetup> work) {
        Admin admin = adminOrRefuse();
        try {
            work.accept(new ClusterSetup(admin));
        } catch (AuthenticationException e) {
            throw refusal("did not let us in (" + rootCause(e) + "); check --client-properties", e);
        } catch (AuthorizationException e) {
            throw refusal("denies us a right (" + e.getMessage() + "); docs/cluster.md lists those needed", e);
        } catch (TimeoutException e) {
            throw refusal(
                    "accepts connections but does not answer; check that it is Kafka, that its advertised"
                            + " addresses can be reached from here, and that --client-properties has its TLS and SASL settings",
                    e);
        } catch (KafkaException e) {
            throw new IllegalStateException("the Kafka broker at " + address + " failed: " + rootCause(e), e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private Admin adminOrRefuse() {
        try {
            return admin();
        } catch (KafkaException e) {
            throw new InputException("Kafka cannot use the settings in --client-properties: " + rootCause(e), e);
        }
    }

    private InputException refusal(String what, KafkaException cause) {
        return new InputException("the Kafka broker at " + address + " " + what, cause);
    }

    /** Returns the innermost message of Kafka's own: its outer ones say only that a client could not be made. */
    public static String rootCause(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause == null || cause.getMessage() == null) {
            return String.valueOf(failure.getMessage());
        }
        return cause instanceof KafkaException || cause.getCause() instanceof KafkaException
                ? rootCause(cause)
                : failure.getMessage() + ": " + cause.getMessage();
    }
}
