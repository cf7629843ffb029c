package org.beamwright.coordinator.service;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.beamwright.core.Internal;
import org.beamwright.proto.v1.JobStatus;

/** Who did what to which job, as lines of JSON that are only ever added to. It names jobs, never patients. */
@Internal
public final class AuditTrail {
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The page asks for an open job again and again, which is one look. */
    private static final Duration ONE_LOOK = Duration.ofMinutes(10);

    public enum Action {
        SUBMITTED,
        OPENED,
        CANCELLED,
        RETRIED,
        DELETED
    }

    /** A token's name and the address that it was shown from, or a part of the service with no address. */
    public record Actor(String name, String address) {
        public static Actor of(JobStatus.Source source) {
            return new Actor(JobMetrics.word(source) + " intake", "");
        }
    }

    private record Look(Actor actor, String job, String detail) {}

    private final ServiceContext context;
    private final Map<Look, Instant> recentLooks = new HashMap<>();

    AuditTrail(ServiceContext context) {
        this.context = context;
    }

    /** Returns once the line is on the disk. If it cannot be written, the log gets it, so that plans stay within reach. */
    public synchronized void record(Actor actor, Action action, String job, String detail) {
        Instant now = context.clock().instant();
        recentLooks.values().removeIf(time -> time.plus(ONE_LOOK).isBefore(now));
        if (action == Action.OPENED && recentLooks.putIfAbsent(new Look(actor, job, detail), now) != null) {
            return;
        }
        String line = JSON.createObjectNode()
                .put("version", VERSION)
                .put("time", Scheduler.text(now))
                .put("who", actor.name)
                .put("address", actor.address)
                .put("action", JobMetrics.word(action))
                .put("job", job)
                .put("detail", detail)
                .toString();
        try {
            Files.writeString(
                    context.data().auditFile(),
                    line + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND,
                    StandardOpenOption.DSYNC);
        } catch (IOException e) {
            context.log()
                    .accept("the audit trail cannot be written (" + e.getClass().getSimpleName() + "), and lacks "
                            + line);
        }
    }

    /** Returns the last entries, oldest first: of one job, or with an empty id of all. */
    public List<JsonNode> last(int count, String job) throws IOException {
        Path file = context.data().auditFile();
        if (!Files.exists(file)) {
            return List.of();
        }
        Deque<String> lines = new ArrayDeque<>();
        try (BufferedReader reader =
                new BufferedReader(new InputStreamReader(Files.newInputStream(file), StandardCharsets.UTF_8))) {
            reader.lines()
                    .filter(line -> job.isEmpty() || line.contains("\"job\":\"" + job + "\""))
                    .forEach(line -> {
                        lines.add(line);
                        if (lines.size() > count) {
                            lines.remove();
                        }
                    });
        }
        return lines.stream().flatMap(line -> parse(line).stream()).toList();
    }

    /** A line that a full disk cut short runs into the next, which is still whole. */
    private static Optional<JsonNode> parse(String line) {
        try {
            return Optional.of(JSON.readTree(line.substring(Math.max(0, line.lastIndexOf("{\"version\"")))))
                    .filter(JsonNode::isObject);
        } catch (JsonProcessingException cutShort) {
            return Optional.empty();
        }
    }
}
