package org.beamwright.bench.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Vec3;

/** A water cylinder with a target and a cord, in OpenKBP's format. It plans in seconds, so that faults are what takes the time. */
final class SmallCase {
    static final String NAME = "cylinder";
    static final String PROTOCOL = """
            name: cylinder
            fractions: 35
            structures:
              - name: PTV70
                role: target
                prescription: 70
                criteria: ["D95 >= 63 Gy"]
                penalties: [{under: 70, weight: 30}, {over: 72, weight: 15}]
              - {name: SpinalCord, role: organ, criteria: ["max <= 45 Gy"], penalties: [{over: 25, weight: 10}]}
              - {name: Body, role: tissue, penalties: [{over: 35, weight: 4}]}
            """;

    private static final int SIDE = 128;
    private static final int VOXEL_MM = 6;
    private static final double HALF_LENGTH_MM = 36;

    private SmallCase() {}

    /** Writes the case into a folder of its name. */
    static void write(Path cases) throws IOException {
        Path folder = Files.createDirectories(cases.resolve(NAME));
        Files.writeString(folder.resolve("voxel_dimensions.csv"), (VOXEL_MM + "\n").repeat(3));
        Predicate<Vec3> body = p -> Math.hypot(p.x(), p.y()) <= 61;
        write(folder.resolve("ct.csv"), body, "1000");
        write(folder.resolve("possible_dose_mask.csv"), body, "");
        write(
                folder.resolve("PTV70.csv"),
                p -> Math.hypot((p.x() - 6) / 1.4, p.y() + 6) <= 19 && Math.abs(p.z()) <= 13,
                "");
        write(folder.resolve("SpinalCord.csv"), p -> Math.hypot(p.x(), p.y() - 36) <= 7, "");
    }

    private static void write(Path file, Predicate<Vec3> inside, String value) throws IOException {
        Files.writeString(
                file,
                IntStream.range(0, SIDE * SIDE * SIDE)
                        .filter(index -> Math.abs(mm(index)) <= HALF_LENGTH_MM
                                && inside.test(new Vec3(mm(index / SIDE), mm(index / SIDE / SIDE), -mm(index))))
                        .mapToObj(index -> index + "," + value + "\n")
                        .collect(Collectors.joining("", ",data\n", "")));
    }

    private static double mm(int index) {
        return VOXEL_MM * (index % SIDE - SIDE / 2.0);
    }
}
