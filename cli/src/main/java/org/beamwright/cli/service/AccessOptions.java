package org.beamwright.cli.service;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.beamwright.coordinator.http.HttpSettings;
import org.beamwright.coordinator.http.TlsFiles;
import org.beamwright.coordinator.http.TokenFile;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.TextFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the service listens, and whom it lets in. */
final class AccessOptions {
    @Option(names = "--port", paramLabel = "N", description = "The HTTP port; 0 takes a free one (default: 8080).")
    private int port = 8080;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The address to listen on (default: 127.0.0.1). Any but loopback needs a token.")
    private String bind = "127.0.0.1";

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that callers must show. " + HttpSettings.TOKEN_VARIABLE + " does too.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--tokens",
            paramLabel = "FILE",
            description = "Holds a named token for each person or system, for the audit trail.")
    private @Nullable Path namedTokens;

    @Option(
            names = "--tls-certificate",
            paramLabel = "PEM",
            description = "Serve HTTPS with this certificate and its chain.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "The certificate's private key.")
    private @Nullable Path key;

    HttpSettings settings() {
        if ((certificate == null) != (key == null)) {
            throw new InputException("HTTPS needs both --tls-certificate and --tls-key; add the other");
        }
        return new HttpSettings(
                bind,
                port,
                tokenFile == null
                        ? ServeCommand.variable(HttpSettings.TOKEN_VARIABLE)
                        : Optional.of(TextFile.read(tokenFile, 4096).strip()),
                namedTokens == null ? Map.of() : TokenFile.read(namedTokens),
                certificate == null || key == null ? Optional.empty() : Optional.of(TlsFiles.read(certificate, key)));
    }
}
