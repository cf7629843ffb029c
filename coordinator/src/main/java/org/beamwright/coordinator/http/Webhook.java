package org.beamwright.coordinator.http;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.v1.JobStatus;

/** Posts each job's status to an address when the job ends: at least once, in order, and across restarts. */
@Internal
public final class Webhook {
    public static final String SECRET_VARIABLE = "BEAMWRIGHT_WEBHOOK_SECRET";

    private static final String CURSOR = "webhook";
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final Duration REST = Duration.ofMillis(500);
    private static final Duration LONGEST_REST = Duration.ofMinutes(1);

    /** Answers that fault this one message, which must not hold up the later ones for ever. */
    private static final Set<Integer> REJECTIONS = Set.of(400, 409, 413, 422);

    private final URI address;
    private final Optional<String> secret;
    private final Consumer<String> log;
    private final long beganMicros = micros(Instant.now());

    /** With a secret, each message is signed. */
    public Webhook(String url, Optional<String> secret, Consumer<String> log) {
        address = parse(url);
        this.secret = secret;
        this.log = log;
    }

    /** Delivers, while the coordinator leads, until the thread that it returns is interrupted. */
    public Thread start(Supplier<Jobs> leading) {
        return Daemons.start("webhook", () -> {
            Duration rest = REST;
            try {
                while (true) {
                    rest = deliverOrWait(leading, rest);
                    Daemons.pause(rest);
                }
            } catch (CancellationException stopped) {
                // The next leader goes on from the cursor.
            }
        });
    }

    private Duration deliverOrWait(Supplier<Jobs> leading, Duration lastRest) {
        try {
            deliver(leading.get());
            if (!lastRest.equals(REST)) {
                log.accept("the webhook works again");
            }
            return REST;
        } catch (RefusedException notLeading) {
            return REST;
        } catch (IOException e) {
            if (lastRest.equals(REST)) {
                // The rest of the address often is a secret.
                log.accept("the webhook at " + address.getHost() + " fails (" + e.getMessage() + "), and is retried");
            }
            return Collections.min(List.of(lastRest.multipliedBy(2), LONGEST_REST));
        }
    }

    private void deliver(Jobs jobs) throws IOException {
        if (jobs.cursor(CURSOR) == 0) {
            jobs.moveCursor(CURSOR, beganMicros);
        }
        long delivered = jobs.cursor(CURSOR);
        for (JobStatus job : jobs.list().stream()
                .filter(each -> Jobs.hasEnded(each) && endMicros(each) > delivered)
                .sorted(Comparator.comparingLong(Webhook::endMicros))
                .toList()) {
            post(job);
            jobs.moveCursor(CURSOR, endMicros(job));
        }
    }

    private void post(JobStatus job) throws IOException {
        ObjectNode message =
                JsonNodeFactory.instance.objectNode().put("version", 1).put("event", "job ended");
        // A reason may quote the case's file names, and this leaves the service.
        message.set("job", Json.of(job).without("reason"));
        byte[] body = message.toString().getBytes(StandardCharsets.UTF_8);
        HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
        try {
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setInstanceFollowRedirects(false);
            connection.setRequestProperty("Content-Type", "application/json");
            secret.ifPresent(
                    key -> connection.setRequestProperty("X-Beamwright-Signature", "sha256=" + signature(key, body)));
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body);
            }
            int status = connection.getResponseCode();
            if (REJECTIONS.contains(status)) {
                log.accept("job " + job.getId() + ": the webhook rejected its end with status " + status);
            } else if (status / 100 != 2) {
                throw new IOException("status " + status);
            }
        } finally {
            connection.disconnect();
        }
    }

    private static String signature(String key, byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.getBytes(StandardCharsets.UTF_8), mac.getAlgorithm()));
            return HexFormat.of().formatHex(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java has HMAC-SHA256", e);
        }
    }

    private static long endMicros(JobStatus job) {
        return micros(Instant.parse(job.getFinishedAt()));
    }

    private static long micros(Instant time) {
        return ChronoUnit.MICROS.between(Instant.EPOCH, time);
    }

    private static URI parse(String url) {
        InputException refusal = new InputException(
                "--webhook must be an http or https address without a login, such as https://host/path");
        try {
            URI uri = new URI(url);
            if (url.matches("(?i)https?://.+")
                    && uri.getHost() != null
                    && uri.getUserInfo() == null
                    && uri.getPort() <= 65_535) {
                return uri;
            }
        } catch (URISyntaxException e) {
            refusal.addSuppressed(e);
        }
        throw refusal;
    }
}
