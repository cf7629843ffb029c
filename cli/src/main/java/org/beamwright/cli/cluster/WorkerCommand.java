package org.beamwright.cli.cluster;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.InputException;
import org.beamwright.core.fluence.kernel.KernelWarmUp;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.worker.MetricsServer;
import org.beamwright.worker.Worker;
import org.beamwright.worker.WorkerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code beamwright worker}. */
@Command(
        name = "worker",
        sortOptions = false,
        description = "Runs a stateless worker. On SIGTERM or Ctrl-C it finishes the tasks in hand and leaves.",
        footer = {"%nExample:", "  beamwright worker --broker localhost:9092 --metrics-port 9400"})
public final class WorkerCommand implements Runnable {
    private final TaskKinds kinds;

    @Option(
            names = "--broker",
            paramLabel = "HOST:PORT",
            required = true,
            description = "The Kafka cluster; several brokers with commas.")
    private String broker;

    @Mixin
    private ClientProperties clientProperties;

    @Option(names = "--threads", paramLabel = "N", description = "Tasks to run at once (default: one for each core).")
    private int threads =
            Math.min(WorkerSettings.MAX_THREADS, Runtime.getRuntime().availableProcessors());

    @Option(
            names = "--cache-mb",
            paramLabel = "MB",
            description = "The most that cached beams may take (default: a quarter of the heap).")
    private @Nullable Integer cacheMb;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "What the web page calls it (default: host and process id).")
    private @Nullable String name;

    @Option(
            names = "--metrics-port",
            paramLabel = "N",
            description = "Serve /metrics, /healthz and /readyz on this port.")
    private @Nullable Integer metricsPort;

    @Option(
            names = "--metrics-host",
            paramLabel = "HOST",
            description = "The address to serve them on (default: 127.0.0.1).")
    private String metricsHost = BrokerSettings.LOOPBACK;

    @Option(
            names = "--drain-seconds",
            paramLabel = "S",
            description = "How long to go on with its tasks once told to stop (default: 300).")
    private int drainSeconds = 300;

    @Spec
    private CommandSpec spec;

    public WorkerCommand() {
        this(StandardKinds.all());
    }

    /** Makes a worker for other kinds of task, such as a benchmark's. */
    public WorkerCommand(TaskKinds kinds) {
        this.kinds = kinds;
    }

    @Override
    public void run() {
        WorkerSettings settings = settings();
        KernelWarmUp.start();
        try (MetricsServer metrics = metricsPort == null ? null : new MetricsServer(metricsHost, metricsPort)) {
            KafkaAccess access = clientProperties.connect(broker, KafkaAccess.SERVER_HANDSHAKE);
            PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
            new JvmMemoryMetrics().bindTo(registry);
            Worker worker = new Worker(access, kinds, settings, registry, this::log);
            if (metrics != null) {
                metrics.serve(worker, registry);
            }
            String where =
                    metrics == null ? "" : ", metrics at http://" + metricsHost + ":" + metrics.port() + "/metrics";
            Shutdown.awaitSignal(
                    new CompletableFuture<>(),
                    () -> {
                        spec.commandLine()
                                .getOut()
                                .println("worker ready: " + settings.name() + ", " + threads
                                        + (threads == 1 ? " thread" : " threads") + ", broker " + access.address()
                                        + where);
                        spec.commandLine().getOut().flush();
                    },
                    () -> drain(worker));
        }
    }

    private WorkerSettings settings() {
        long heapMb = Runtime.getRuntime().maxMemory() >> 20;
        if (cacheMb != null && (cacheMb < 0 || cacheMb >= heapMb)) {
            throw new InputException(
                    "--cache-mb must be at least 0 and less than the heap of " + heapMb + " MB, not " + cacheMb);
        }
        if (drainSeconds < 0) {
            throw new InputException("--drain-seconds cannot be negative");
        }
        WorkerSettings settings =
                WorkerSettings.of(Objects.requireNonNullElseGet(name, WorkerSettings::hostAndProcess), threads);
        return cacheMb == null ? settings : new WorkerSettings(settings.name(), threads, (long) cacheMb << 20);
    }

    private void drain(Worker worker) {
        log("draining: finishing the tasks in hand");
        worker.drain(Duration.ofSeconds(drainSeconds));
        log("stopped after " + worker.tasksDone() + " tasks");
    }

    private void log(String message) {
        spec.commandLine().getErr().println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + message);
        spec.commandLine().getErr().flush();
    }
}
