package org.beamwright.worker;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.beamwright.core.InputException;
import org.beamwright.proto.kafka.Daemons;

/** Serves a worker's /metrics, /healthz and /readyz. */
public final class MetricsServer implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("metrics"));

    /** Takes the port, so that a wrong one is refused before the worker takes a task. */
    public MetricsServer(String host, int port) {
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot serve metrics on " + host + ":" + port + " (" + e.getMessage()
                            + "); choose another --metrics-port or --metrics-host",
                    e);
        }
        server.setExecutor(threads);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public void serve(Worker worker, PrometheusMeterRegistry registry) {
        server.createContext("/", exchange -> {
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> reply(exchange, 200, registry.scrape());
                case "/healthz" -> check(exchange, worker.healthy(), "a thread has died\n");
                case "/readyz" -> check(exchange, worker.ready(), "draining, or the broker does not answer\n");
                default -> reply(exchange, 404, "try /metrics, /healthz or /readyz\n");
            }
        });
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static void check(HttpExchange exchange, boolean passes, String otherwise) throws IOException {
        reply(exchange, passes ? 200 : 503, passes ? "ok\n" : otherwise);
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(status, head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }
}
