package org.beamwright.coordinator.http;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.WorkerStatus;
import org.beamwright.coordinator.intake.CaseLibrary;
import org.beamwright.coordinator.intake.OrthancStudies;
import org.beamwright.coordinator.service.Coordinator;
import org.beamwright.coordinator.service.JobStore;
import org.beamwright.coordinator.service.Limits;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.coordinator.service.ServiceContext;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.html.DoseViewer;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.v1.JobStatus;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** The service's HTTP server. openapi.yaml, beside the page's files, describes it. */
public final class HttpApi implements AutoCloseable {
    private static final String PAGE_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static final List<String> PAGE_FILES = List.of(
            "index.html",
            "page.css",
            "page.js",
            "dom.js",
            "worklist.js",
            "submit.js",
            "job.js",
            "replan.js",
            "compare.js",
            "chart.js",
            "icon.svg",
            "openapi.yaml");

    private static final Map<String, String> TYPES = Map.of(
            "html",
            "text/html",
            "css",
            "text/css",
            "js",
            "text/javascript",
            "svg",
            "image/svg+xml",
            "yaml",
            "application/yaml");

    private final HttpSettings settings;
    private final Coordinator coordinator;
    private final ServiceContext service;
    private final CaseLibrary library;
    private final Cluster cluster;
    private final Supplier<String> metrics;
    private final Optional<OrthancStudies> orthanc;
    private final Javalin server;

    /** Starts to listen. The metrics are in Prometheus's text format. */
    public HttpApi(
            HttpSettings settings,
            Coordinator coordinator,
            ServiceContext service,
            CaseLibrary library,
            Cluster cluster,
            Supplier<String> metrics) {
        this(settings, coordinator, service, library, cluster, metrics, Optional.empty());
    }

    /** Does the same for a service whose users may pick cases from an Orthanc. */
    @Internal
    public HttpApi(
            HttpSettings settings,
            Coordinator coordinator,
            ServiceContext service,
            CaseLibrary library,
            Cluster cluster,
            Supplier<String> metrics,
            Optional<OrthancStudies> orthanc) {
        this.orthanc = orthanc;
        this.settings = settings;
        this.coordinator = coordinator;
        this.service = service;
        this.library = library;
        this.cluster = cluster;
        this.metrics = metrics;
        // The JSON libraries take half a second to load, which would otherwise fall to the first visitor.
        Daemons.start("http-warm-up", () -> Json.of(JobStatus.getDefaultInstance()));
        server = Javalin.create(this::configure);
        try {
            server.start(settings.bind(), settings.port());
        } catch (JavalinException e) {
            throw new InputException(
                    "cannot listen on " + settings + " (" + innermostMessage(e) + "); choose another --port or --bind",
                    e);
        }
    }

    public String url() {
        String host = settings.bind().contains(":") && !settings.bind().startsWith("[")
                ? "[" + settings.bind() + "]"
                : settings.bind();
        return (settings.tls().isPresent() ? "https://" : "http://") + host + ":" + server.port();
    }

    @Override
    public void close() {
        server.stop();
    }

    private void configure(JavalinConfig config) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.jetty.modifyServletContextHandler(handler -> handler.setMaxFormKeys(Limits.CASE_FILES + 1));
        settings.tls().ifPresent(tls -> config.jetty.addConnector((jetty, http) -> secureConnector(jetty, http, tls)));

        RoutesConfig routes = config.routes;
        Set<String> open = new HashSet<>(Set.of("/healthz", "/readyz"));
        PAGE_FILES.forEach(name ->
                open.add(addFile(routes, name, () -> Objects.requireNonNull(HttpApi.class.getResourceAsStream(name)))));
        Map.of("viewer.js", DoseViewer.script(), "viewer.css", DoseViewer.style())
                .forEach((name, text) -> open.add(
                        addFile(routes, name, () -> new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)))));
        AccessCheck access = new AccessCheck(settings.tokens(), open);
        routes.before(context -> {
            context.header("Content-Security-Policy", PAGE_POLICY)
                    .header("X-Content-Type-Options", "nosniff")
                    .header("Cross-Origin-Resource-Policy", "same-origin")
                    .header("Cache-Control", "no-store");
            access.check(context);
        });
        routes.post("/api/session", access::signIn);
        routes.delete("/api/session", access::signOut);
        routes.get("/api/service", this::describe);
        routes.get(
                "/api/workers",
                context -> context.json(Map.of(
                        "workers", cluster.roster().stream().map(HttpApi::tree).toList())));
        routes.get(
                "/metrics",
                context -> context.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(metrics.get()));
        routes.get("/healthz", context -> context.result("alive\n"));
        // Left to itself, Javalin answers every HEAD with 200.
        routes.get("/readyz", this::tellReadiness);
        routes.head("/readyz", this::tellReadiness);
        new JobRoutes(coordinator::jobs, service, library).addTo(routes);
        new PlanRoutes(coordinator::jobs).addTo(routes);
        new SetupRoute(coordinator::jobs, service.planning()).addTo(routes);
        Worklist.addTo(routes, coordinator::jobs);
        OrthancRoutes.addTo(routes, coordinator::jobs, orthanc);
        addFailures(routes);
    }

    private ServerConnector secureConnector(Server jetty, HttpConfiguration plain, SSLContext tls) {
        SslContextFactory.Server factory = new SslContextFactory.Server();
        factory.setSslContext(tls);
        HttpConfiguration http = new HttpConfiguration(plain);
        // Probes and Prometheus call a pod by its address, which no certificate names.
        http.addCustomizer(new SecureRequestCustomizer(false));
        ServerConnector connector = new ServerConnector(jetty, factory, new HttpConnectionFactory(http));
        connector.setHost(settings.bind());
        connector.setPort(settings.port());
        return connector;
    }

    private void tellReadiness(Context context) {
        notReady().ifPresentOrElse(why -> context.status(503).result(why + "\n"), () -> context.result("ready\n"));
    }

    /** A full disk does not count: finished plans must stay within reach behind a load balancer. */
    private Optional<String> notReady() {
        return coordinator
                .notReady()
                .or(() -> cluster.ready() ? Optional.empty() : Optional.of("the broker does not answer"));
    }

    private void describe(Context context) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("ready", notReady().isEmpty());
        json.put(
                "trouble",
                notReady().or(service::diskTrouble).or(cluster::waitingFor).orElse(""));
        json.put("protocols", ProtocolFile.BUILT_IN);
        json.put("casePaths", library.exists());
        json.put("orthanc", orthanc.isPresent());
        json.put(
                "user",
                settings.tokens().isEmpty() ? "" : AccessCheck.actor(context).name());
        json.put("maxCaseBytes", service.limits().caseBytes());
        json.put("keepDays", service.limits().keep().toSeconds() / 86_400.0);
        json.put("intakes", coordinator.intakes());
        context.json(json);
    }

    private void addFailures(RoutesConfig routes) {
        routes.exception(InputException.class, (e, context) -> fail(context, 400, e));
        routes.exception(HttpResponseException.class, (e, context) -> fail(context, e.getStatus(), e));
        routes.exception(RefusedException.class, (e, context) -> {
            if (e.temporary()) {
                context.header("Retry-After", "5");
            }
            fail(context, statusOf(e.reason()), e);
        });
        routes.exception(Exception.class, (e, context) -> {
            service.log().accept("an HTTP request failed with " + e.getClass().getSimpleName());
            fail(context, JobStore.ranOutOfSpace(e) ? 507 : 500, e);
        });
    }

    static String innermostMessage(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? String.valueOf(failure.getMessage()) : innermostMessage(cause);
    }

    private static int statusOf(RefusedException.Reason reason) {
        return switch (reason) {
            case NO_SUCH_JOB -> 404;
            case CONFLICT -> 409;
            case TOO_LARGE -> 413;
            case QUEUE_FULL -> 429;
            case NOT_LEADING -> 503;
            case DISK_FULL -> 507;
        };
    }

    private static void fail(Context context, int status, Exception failure) {
        context.status(status)
                .json(Map.of("error", Objects.requireNonNullElse(failure.getMessage(), failure.toString())));
    }

    /** Returns the path that it is served at. */
    private static String addFile(RoutesConfig routes, String name, Supplier<InputStream> content) {
        String path = name.equals("index.html") ? "/" : "/" + name;
        String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
        routes.get(
                path, context -> context.contentType(type + "; charset=utf-8").result(content.get()));
        return path;
    }

    private static Map<String, Object> tree(WorkerStatus worker) {
        return new TreeMap<>(Map.of(
                "name",
                worker.name(),
                "threads",
                worker.threads(),
                "busy",
                worker.busy(),
                "tasksDone",
                worker.tasksDone(),
                "cacheBytes",
                worker.cacheBytes(),
                "draining",
                worker.draining(),
                "lastSeen",
                worker.lastSeen().toString()));
    }
}
