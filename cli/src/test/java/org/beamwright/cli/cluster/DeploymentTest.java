package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.beamwright.cli.Main;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks as much of deploy/ as can be checked without containers. */
@Timeout(300)
class DeploymentTest {
    private static final Path DEPLOY = Outside.projectRoot().resolve("deploy");
    private static final String TOKEN = "a-token-for-this-test";
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final YAMLMapper YAML = new YAMLMapper();

    private final HttpClient http = HttpClient.newHttpClient();

    @TempDir
    Path folder;

    @Test
    void eachAlertFiresOnItsFaultAndNoneOnAHealthyService() throws Exception {
        promtool("check", "config", "--syntax-only", "prometheus.yaml");
        promtool("test", "rules", "alerts-test.yaml");
        assertThat(Files.readString(DEPLOY.resolve("prometheus/alerts-test.yaml")))
                .contains(YAML.readTree(DEPLOY.resolve("prometheus/alerts.yaml").toFile())
                        .findValuesAsText("alert"));
    }

    @ParameterizedTest
    @CsvSource({
        "compose.yaml, /services/coordinator/command",
        "compose.yaml, /services/worker/command",
        "kubernetes/coordinator.yaml, /spec/template/spec/containers/0/args",
        "kubernetes/worker.yaml, /spec/template/spec/containers/0/args"
    })
    void aContainersArgumentsParse(String file, String pointer) throws IOException {
        String[] arguments =
                YAML.convertValue(YAML.readTree(DEPLOY.resolve(file).toFile()).at(pointer), String[].class);
        assertThat(Main.commandLine(Main.class)
                        .parseArgs(arguments)
                        .subcommand()
                        .hasMatchedOption("--broker"))
                .isTrue();
    }

    @Test
    void composeBuildsNoTagTwiceAndMountsWhatItsProgramsRead() throws IOException {
        JsonNode services =
                YAML.readTree(DEPLOY.resolve("compose.yaml").toFile()).path("services");
        assertThat(services.findValuesAsText("image")).doesNotHaveDuplicates();
        assertThat(services.findValues("volumes").stream()
                        .flatMap(JsonNode::valueStream)
                        .map(JsonNode::asText)
                        .filter(mount -> mount.startsWith(".")))
                .isNotEmpty()
                .allSatisfy(mount -> assertThat(DEPLOY.resolve(mount.substring(0, mount.indexOf(':'))))
                        .exists());
        assertThat(services.at("/prometheus/volumes/0").asText()).startsWith("./prometheus:/etc/prometheus:");
        assertThat(DEPLOY.resolve(services.at("/prometheus/command/0").asText().replace("--config.file=/etc/", "")))
                .isRegularFile();
    }

    @Test
    void theMonitorsAreSelectedAndSelectTheirPodsAndAMissingMetricIsAnError() throws IOException {
        List<JsonNode> monitors = YAML.readerFor(JsonNode.class)
                .<JsonNode>readValues(
                        DEPLOY.resolve("kubernetes/monitoring.yaml").toFile())
                .readAll();
        assertThat(monitors).hasSize(2).allSatisfy(monitor -> {
            JsonNode pod = YAML.readTree(DEPLOY.resolve(
                                    "kubernetes/" + monitor.at("/metadata/name").asText() + ".yaml")
                            .toFile())
                    .at("/spec/template");
            assertThat(monitor.at("/metadata/labels/release").asText()).isNotEmpty();
            assertThat(monitor.at("/spec/selector/matchLabels")).isEqualTo(pod.at("/metadata/labels"));
            assertThat(monitor.at("/spec/podMetricsEndpoints/0/port"))
                    .isEqualTo(pod.at("/spec/containers/0/ports/0/name"));
        });
        assertThat(YAML.readTree(DEPLOY.resolve("kubernetes/scaling.yaml").toFile())
                        .at("/spec/triggers/0/metadata/ignoreNullValues")
                        .textValue())
                .isEqualTo("false");
    }

    @Test
    void theManualsTokensHaveNoNewline() throws Exception {
        Outside.tool("openssl");
        List<String> recipes = Pattern.compile("(openssl rand [^>\\n]*)>\\S*token")
                .matcher(Files.readString(DEPLOY.resolveSibling("docs/deployment.md")))
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(recipes).hasSize(2);
        for (String recipe : recipes) {
            assertThat(new String(
                            new ProcessBuilder("sh", "-c", recipe)
                                    .start()
                                    .getInputStream()
                                    .readAllBytes(),
                            StandardCharsets.UTF_8))
                    .matches("[0-9a-f]{48}");
        }
    }

    @Test
    void prometheusAnswersEveryQueryAfterARealJob() throws Exception {
        Path prometheus = Outside.tool("prometheus");
        Path token = Files.writeString(folder.resolve("token"), TOKEN);
        try (Launched worker = Launched.worker("--metrics-port", "0");
                Launched service = serve(token)) {
            String line = worker.awaitLine("worker ready");
            URI coordinator =
                    URI.create(service.awaitLine("service ready on ").substring("service ready on ".length()));
            Path settings = settings(token, coordinator, URI.create(line.substring(line.indexOf("http://"))));
            String address = "127.0.0.1:" + BrokerSettings.Member.at(0).port();
            try (Launched server = Launched.program(List.of(
                    prometheus.toString(),
                    "--config.file=" + settings,
                    "--storage.tsdb.path=" + folder.resolve("series"),
                    "--web.listen-address=" + address))) {
                server.awaitLine("Server is ready");
                Rig.until(() -> values(address, "sum(up)").contains(2.0));
                submit(coordinator);
                Rig.until(() -> values(address, "sum(beamwright_job_latency_seconds_count)")
                        .contains(1.0));

                List<String> queries = JSON.readTree(
                                DEPLOY.resolve("grafana/dashboard.json").toFile())
                        .findValuesAsText("expr");
                assertThat(queries)
                        .isNotEmpty()
                        .allSatisfy(query -> assertThat(values(address, query.replace("$__rate_interval", "5m")))
                                .as(query)
                                .anyMatch(Double::isFinite));
                String rules = Files.readString(DEPLOY.resolve("prometheus/alerts.yaml"))
                        + Files.readString(DEPLOY.resolve("kubernetes/scaling.yaml"));
                assertThat(Pattern.compile("beamwright_\\w+")
                                .matcher(rules)
                                .results()
                                .map(MatchResult::group))
                        .isNotEmpty()
                        .allSatisfy(metric ->
                                assertThat(values(address, metric)).as(metric).isNotEmpty());
            }
        }
    }

    private Launched serve(Path token) throws IOException {
        TinyCase.writeOpenKbp(Files.createDirectories(folder.resolve("cases/tiny")));
        return new Launched(
                "serve",
                "--broker=" + SharedBroker.access().address(),
                "--port=0",
                "--engine=pencil-beam",
                "--token-file=" + token,
                "--data=" + folder.resolve("data"),
                "--cases=" + folder.resolve("cases"),
                "--watch=" + Files.createDirectory(folder.resolve("incoming")),
                "--rules=" + DEPLOY.resolveSibling("examples/rules.yaml"));
    }

    /** Returns the deployed settings, pointed at this test's processes and at nothing else. */
    private Path settings(Path token, URI coordinator, URI worker) throws IOException {
        ObjectNode settings = (ObjectNode)
                YAML.readTree(DEPLOY.resolve("prometheus/prometheus.yaml").toFile());
        settings.withObject("/global").put("scrape_interval", "1s");
        settings.putArray("rule_files")
                .add(DEPLOY.resolve("prometheus/alerts.yaml").toString());
        settings.withObject("/scrape_configs/0/authorization").put("credentials_file", token.toString());
        for (JsonNode job : settings.get("scrape_configs")) {
            URI target = job.has("authorization") ? coordinator : worker;
            ((ObjectNode) job)
                    .retain("job_name", "authorization")
                    .putArray("static_configs")
                    .addObject()
                    .putArray("targets")
                    .add(target.getAuthority());
        }
        return Files.writeString(folder.resolve("prometheus.yaml"), YAML.writeValueAsString(settings));
    }

    private void submit(URI coordinator) throws Exception {
        String job = JSON.writeValueAsString(Map.of(
                "casePath", "tiny", "protocolYaml", TinyCase.PROTOCOL_YAML, "beams", 2, "budget", 3, "beamletMm", 15));
        HttpResponse<String> answer = http.send(
                HttpRequest.newBuilder(coordinator.resolve("/api/jobs"))
                        .header("Authorization", "Bearer " + TOKEN)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(job))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
    }

    private List<Double> values(String prometheus, String query) {
        URI uri = URI.create(
                "http://" + prometheus + "/api/v1/query?query=" + URLEncoder.encode(query, StandardCharsets.UTF_8));
        HttpResponse<String> answer = http.sendAsync(
                        HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                .join();
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        try {
            return JSON.readTree(answer.body()).findValues("value").stream()
                    .map(sample -> sample.get(1).asDouble(Double.NaN))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void promtool(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Outside.tool("promtool").toString());
        Process process = new ProcessBuilder(command)
                .directory(DEPLOY.resolve("prometheus").toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
