package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.beamwright.core.Outside;

/** A real Orthanc on free ports. It cannot be bound to an address, so it is told to serve loopback only. */
final class LocalOrthanc implements AutoCloseable {
    final int dicomPort = freePort();
    private final int httpPort = freePort();
    final String url = "http://127.0.0.1:" + httpPort;

    private final Path program = Outside.tool("Orthanc");
    private Optional<Process> process = Optional.empty();

    LocalOrthanc() throws IOException {}

    /** Starts it on the database in this folder, in place of any that runs. */
    LocalOrthanc start(Path database) throws Exception {
        close();
        Path config = Files.writeString(
                Files.createDirectories(database).resolve("orthanc.json"),
                Rig.JSON.writeValueAsString(Map.of(
                        "HttpPort",
                        httpPort,
                        "DicomPort",
                        dicomPort,
                        "StorageDirectory",
                        database.toString(),
                        "IndexDirectory",
                        database.toString(),
                        "RemoteAccessAllowed",
                        false,
                        "DicomAlwaysAllowStore",
                        false,
                        "DicomAlwaysAllowEcho",
                        false,
                        "DicomCheckModalityHost",
                        true,
                        "DicomModalities",
                        Map.of("test", List.of("STORESCU", "127.0.0.1", 104)))));
        Path log = database.resolve("orthanc.log");
        process = Optional.of(new ProcessBuilder(program.toString(), config.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
        Rig.await(() -> Files.readString(log), text -> text.contains("Orthanc has started"));
        return this;
    }

    void upload(List<Path> files) throws Exception {
        for (Path file : files) {
            assertThat(Rig.send("POST", url + "/instances", Files.readAllBytes(file))
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    JsonNode series() throws Exception {
        return Rig.json(Rig.send("GET", url + "/series?expand", new byte[0]));
    }

    @Override
    public void close() {
        process.ifPresent(running -> running.destroyForcibly().onExit().join());
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
