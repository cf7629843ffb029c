package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.coordinator.http.TlsFiles;
import org.beamwright.coordinator.http.TokenFile;
import org.beamwright.core.InputException;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** HTTPS and named tokens, with OpenSSL's certificates and curl as the client. */
class AccessTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"rsa:2048", "ed25519"})
    void eachHolderIsNamedInTheAuditTrailOverHttps(String keyKind) throws Exception {
        certify(keyKind, "own");
        Path tokens = Files.writeString(folder.resolve("tokens.yaml"), """
                version: 1
                tokens:
                  - {name: physics, token: "0123456789012345678901"}
                  - {name: Ward 7, token: the-token-of-the-ward}
                """);
        try (Rig rig = new Rig(
                folder,
                List.of(
                        "--tokens",
                        tokens.toString(),
                        "--tls-certificate",
                        folder + "/own.pem",
                        "--tls-key",
                        folder + "/own.key"))) {
            String url = rig.service.url();
            assertThat(url).startsWith("https://127.0.0.1:");
            Rig.await(() -> curl("--head", url + "/readyz"), answer -> answer.contains(" 200"));
            assertThat(curl("--head", url + "/healthz")).contains(" 200");
            assertThat(curl("--head", url + "/api/jobs")).contains(" 401");
            assertThat(curl(
                            "--include",
                            "-X",
                            "POST",
                            "--oauth2-bearer",
                            "the-token-of-the-ward",
                            url + "/api/session"))
                    .contains("HttpOnly", "Secure");

            String id = Rig.JSON
                    .readTree(curl(
                            "--oauth2-bearer",
                            "the-token-of-the-ward",
                            "--json",
                            Rig.request(8).put("casePath", "tiny").toString(),
                            url + "/api/jobs"))
                    .path("id")
                    .asText();
            curl("--oauth2-bearer", "0123456789012345678901", "-X", "POST", url + "/api/jobs/" + id + "/cancel");
            JsonNode trail = Rig.JSON
                    .readTree(curl("--oauth2-bearer", "0123456789012345678901", url + "/api/audit"))
                    .path("entries");
            assertThat(trail)
                    .extracting(entry -> entry.path("who").asText() + " "
                            + entry.path("action").asText())
                    .containsExactly("Ward 7 submitted", "physics cancelled");
        }
    }

    @Test
    void aKeyOfAnotherCertificateAndTokensThatRepeatAreRefused() throws Exception {
        certify("ed25519", "own");
        certify("ed25519", "other");
        assertThatThrownBy(() -> TlsFiles.read(folder.resolve("own.pem"), folder.resolve("other.key")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("another certificate's key");
        assertThatThrownBy(() -> TlsFiles.read(folder.resolve("own.key"), folder.resolve("own.pem")))
                .hasMessageContaining("no PEM certificate");
        Path tokens = Files.writeString(
                folder.resolve("tokens.yaml"),
                "tokens: [{name: a, token: 0123456789abcdef}, {name: b, token: 0123456789abcdef}]");
        assertThatThrownBy(() -> TokenFile.read(tokens))
                .hasMessageContaining("repeats")
                .hasMessageNotContaining("0123456789abcdef");
    }

    private void certify(String keyKind, String name) throws Exception {
        Rig.run(new ProcessBuilder(
                        Outside.tool("openssl").toString(),
                        "req",
                        "-x509",
                        "-newkey",
                        keyKind,
                        "-nodes",
                        "-subj",
                        "/CN=test",
                        "-addext",
                        "subjectAltName=IP:127.0.0.1",
                        "-keyout",
                        name + ".key",
                        "-out",
                        name + ".pem")
                .directory(folder.toFile()));
    }

    private String curl(String... arguments) throws Exception {
        return Rig.run(new ProcessBuilder(Stream.concat(
                        Stream.of(
                                Outside.tool("curl").toString(),
                                "--silent",
                                "--show-error",
                                "--noproxy",
                                "*",
                                "--cacert",
                                folder + "/own.pem"),
                        Stream.of(arguments))
                .toList()));
    }
}
