package org.beamwright.worker;

import com.sun.net.httpserver.HttpExchange;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Executors;
import org.beamwright.core.InputException;
import org.beamwright.proto.kafka.Daemons;
import org.jspecify.annotations.Nullable;

/** Serves a worker's /metrics by Prometheus's exporter, and its /healthz and /readyz beside it. */
public final class MetricsServer implements AutoCloseable {
    /** The exporter wants its registry before the worker has one, so this forwards to the worker's. */
    private final PrometheusRegistry exported = new PrometheusRegistry();

    private final HTTPServer server;
    private volatile @Nullable Worker served;

    /** Takes the port, so that a wrong one is refused before the worker takes a task. */
    public MetricsServer(String host, int port) {
        try {
            // The exporter's own health route would pass whatever state the worker is in.
            server = HTTPServer.builder()
                    .hostname(host)
                    .port(port)
                    .registry(exported)
                    .executorService(Executors.newCachedThreadPool(Daemons.named("metrics")))
                    .registerHealthHandler(false)
                    .defaultHandler(this::answerProbe)
                    .buildAndStart();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot serve metrics on " + host + ":" + port + " (" + e.getMessage()
                            + "); choose another --metrics-port or --metrics-host",
                    e);
        }
    }

    public int port() {
        return server.getPort();
    }

    public void serve(Worker worker, PrometheusMeterRegistry registry) {
        MultiCollector workersMetrics = registry.getPrometheusRegistry()::scrape;
        exported.register(workersMetrics);
        served = worker;
    }

    @Override
    public void close() {
        server.close();
    }

    private void answerProbe(HttpExchange exchange) throws IOException {
        Worker worker = served;
        if (worker == null) {
            reply(exchange, 503, "the worker is starting\n");
            return;
        }
        switch (exchange.getRequestURI().getPath()) {
            case "/healthz" -> check(exchange, worker.healthy(), "a thread has died\n");
            case "/readyz" -> check(exchange, worker.ready(), "draining, or the broker does not answer\n");
            default -> reply(exchange, 404, "try /metrics, /healthz or /readyz\n");
        }
    }

    private static void check(HttpExchange exchange, boolean passes, String otherwise) throws IOException {
        reply(exchange, passes ? 200 : 503, passes ? "ok\n" : otherwise);
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(status, head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }
}
