package org.beamwright.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;

class MetricsServerTest {
    @Test
    void aPortThatIsTakenOrImpossibleIsRefusedWithTheOptionToChange() {
        try (MetricsServer first = new MetricsServer("127.0.0.1", 0)) {
            for (int port : new int[] {first.port(), 70_000}) {
                assertThatThrownBy(() -> new MetricsServer("127.0.0.1", port))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("127.0.0.1:" + port)
                        .hasMessageContaining("--metrics-port");
            }
        }
    }

    @Test
    void noProbePassesBeforeThereIsAWorker() throws Exception {
        try (MetricsServer server = new MetricsServer("127.0.0.1", 0)) {
            for (String path : new String[] {"/healthz", "/readyz", "/-/healthy"}) {
                HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                        .build();
                assertThat(HttpClient.newHttpClient()
                                .send(request, HttpResponse.BodyHandlers.discarding())
                                .statusCode())
                        .as(path)
                        .isEqualTo(503);
            }
        }
    }
}
