package org.beamwright.cli.plan;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.core.TinyCase;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.plan.PlanFolder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A broker, a tiny case and a first plan of it, for the tests of the plan command. */
abstract class TinyPlans {
    @TempDir
    static Path shared;

    @RegisterExtension
    static final ClassCluster CLUSTER = new ClassCluster();

    static Path tiny;
    static Path protocol;
    static Path first;
    static Call firstCall;

    @TempDir
    Path folder;

    @BeforeAll
    static void planOnce() throws IOException {
        tiny = TinyCase.writeOpenKbp(shared.resolve("tiny"));
        protocol = Files.writeString(shared.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML);
        first = shared.resolve("first");
        firstCall = plan(tiny, first, "--beams", 3, "--budget", 8, "--export-problem")
                .succeeded();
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
        return CLUSTER.address();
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
