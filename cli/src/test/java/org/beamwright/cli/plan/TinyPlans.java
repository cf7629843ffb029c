package org.beamwright.cli.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.cli.cluster.ClusterSession;
import org.beamwright.core.TinyCase;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.plan.PlanFolder;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Plans the tiny case through one real broker. */
/** A broker, a tiny case and a first plan of it, for the tests of the plan command. */
abstract class TinyPlans {
    @TempDir
    static Path shared;

    static ClusterSession session;
    static Path tiny;
    static Path protocol;
    static Path first;
    static Call firstCall;

    @TempDir
    Path folder;

    @BeforeAll
    static void planOnce() throws IOException {
        session = new ClusterOptions().open();
        tiny = TinyCase.writeOpenKbp(shared.resolve("tiny"));
        protocol = Files.writeString(shared.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML);
        first = shared.resolve("first");
        firstCall = plan(tiny, first, "--beams", 3, "--budget", 8, "--export-problem")
                .succeeded();
    }

    @AfterAll
    static void stop() {
        session.close();
    }

    static Call plan(Path patient, Path out, Object... more) {
        return Call.of(Stream.concat(
                        Stream.of(
                                "plan",
                                patient,
                                "--protocol",
                                protocol,
                                "--out",
                                out,
                                "--broker",
                                broker(),
                                "--engine=pencil-beam"),
                        Stream.of(more))
                .toArray());
    }

    static String broker() {
        return session.access().address();
    }

    static String isocentreMovedBy(double xMm) {
        Vec3 usual = PlanFolder.open(first).treatment().isocentreMm();
        return (usual.x() + xMm) + "," + usual.y() + "," + usual.z();
    }

    Path copyOfFirst() throws IOException {
        Path copy = folder.resolve("copy");
        try (Stream<Path> files = Files.walk(first)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(first.relativize(file)));
            }
        }
        return copy;
    }
}
