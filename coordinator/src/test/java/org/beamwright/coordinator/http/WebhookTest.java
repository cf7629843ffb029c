package org.beamwright.coordinator.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.beamwright.coordinator.service.Desk;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.core.Outside;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class WebhookTest {
    private record Post(String signature, byte[] body) {}

    @Test
    void aMessageIsSignedAsOpenSslSignsItAndOneThatIsRejectedHoldsUpNoOther(@TempDir Path folder) throws Exception {
        String openssl = Outside.tool("openssl").toString();
        BlockingQueue<Post> posts = new LinkedBlockingQueue<>();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", exchange -> {
            posts.add(new Post(
                    exchange.getRequestHeaders().getFirst("X-Beamwright-Signature"),
                    exchange.getRequestBody().readAllBytes()));
            exchange.sendResponseHeaders(422, -1);
            exchange.close();
        });
        receiver.start();
        try (Desk desk = new Desk(folder)) {
            Thread sender = new Webhook(
                            "http://127.0.0.1:" + receiver.getAddress().getPort(), Optional.of("key"), line -> {})
                    .start(desk::jobs);
            desk.pass(Duration.ofHours(1));
            for (int n = 0; n < 2; n++) {
                String id = desk.jobs()
                        .submit(
                                Submission.of(JobStatus.Source.HTTP, JobRequest.getDefaultInstance(), ""),
                                draft -> draft.add("case.mat", new ByteArrayInputStream(new byte[1])))
                        .job()
                        .getId();
                desk.nextStarted().end().completeExceptionally(new InputException("Doe.dcm is damaged"));
                Post post = posts.take();
                assertThat(new String(post.body(), StandardCharsets.UTF_8))
                        .contains(id, "FAILED")
                        .doesNotContain("Doe");
                Process digest = new ProcessBuilder(
                                openssl,
                                "dgst",
                                "-sha256",
                                "-hmac",
                                "key",
                                "-r",
                                Files.write(folder.resolve("body"), post.body()).toString())
                        .start();
                assertThat(post.signature())
                        .isEqualTo(
                                "sha256=" + new String(digest.getInputStream().readNBytes(64), StandardCharsets.UTF_8));
            }
            sender.interrupt();
        } finally {
            receiver.stop(0);
        }
    }
}
