package org.beamwright.cli.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code beamwright broker}. */
@Command(
        name = "broker",
        description = "Runs the embedded Kafka broker alone, on loopback, until it is stopped.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  beamwright broker --port 9092 --data broker-data",
            "  beamwright broker --port 9092 --data one --cluster 9092:9192,9093:9193,9094:9194"
        })
public final class BrokerCommand implements Runnable {
    private static final Pattern MEMBER = Pattern.compile("(\\d{1,5}):(\\d{1,5})");
    private static final int MAX_LOCK_SECONDS = 60;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port for clients; 0 takes a free one (default: 9092).")
    private int port = 9092;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "Where tasks and results last between runs.")
    private Path data;

    @Option(
            names = "--cluster",
            paramLabel = "PORT:PORT",
            split = ",",
            description =
                    "Be one of several brokers: the client and controller ports of all, in the same order for each.")
    private List<String> cluster = new ArrayList<>();

    @Option(
            names = "--lock-seconds",
            paramLabel = "S",
            description = "How long a frozen worker keeps its task (default: 15).")
    private long lockSeconds = BrokerSettings.DEFAULT_LOCK.toSeconds();

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        BrokerSettings settings = settings();
        EmbeddedBroker broker = EmbeddedBroker.lasting(settings, data);
        if (settings.members().size() > 1) {
            spec.commandLine().getErr().println("waiting for the other brokers of the cluster");
        }
        Shutdown.awaitSignal(
                broker.whenFailed(),
                () -> {
                    spec.commandLine().getOut().println("broker ready on " + broker.address());
                    spec.commandLine().getOut().flush();
                },
                broker::close);
    }

    private BrokerSettings settings() {
        if (lockSeconds < 1 || lockSeconds > MAX_LOCK_SECONDS) {
            throw new InputException("--lock-seconds must be 1 to " + MAX_LOCK_SECONDS + ", not " + lockSeconds);
        }
        Duration lock = Duration.ofSeconds(lockSeconds);
        if (cluster.isEmpty()) {
            return BrokerSettings.alone(port, true, lock);
        }
        List<BrokerSettings.Member> members =
                cluster.stream().map(BrokerCommand::member).toList();
        long ports = members.stream()
                .flatMap(member -> Stream.of(member.port(), member.controllerPort()))
                .distinct()
                .count();
        if (ports < 2L * members.size()) {
            throw new InputException("--cluster names a port twice; each broker needs two of its own");
        }
        BrokerSettings.Member self = members.stream()
                .filter(member -> member.port() == port)
                .findFirst()
                .orElseThrow(() -> new InputException("--cluster must list this broker too, as " + port + ":PORT"));
        return new BrokerSettings(self, members, true, lock, Map.of());
    }

    private static BrokerSettings.Member member(String text) {
        Matcher ports = MEMBER.matcher(text.strip());
        if (ports.matches()) {
            int client = Integer.parseInt(ports.group(1));
            int controller = Integer.parseInt(ports.group(2));
            if (Math.min(client, controller) >= 1 && Math.max(client, controller) <= 65_535) {
                return new BrokerSettings.Member(client, controller);
            }
        }
        throw new InputException(
                "--cluster has '" + text + "'; write each broker's two ports, as in 9092:9192,9093:9193,9094:9194");
    }
}
