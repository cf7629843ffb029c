package org.beamwright.core;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/** A water cylinder with two nested targets and a cord behind them: small enough to plan in about a second. */
public final class TinyCase {
    /** The same as {@link #protocol()}, as a file holds it. */
    public static final String PROTOCOL_YAML = """
            name: tiny
            fractions: 35
            structures:
              - name: PTV70
                role: target
                prescription: 70
                criteria: ["D95 >= 63 Gy"]
                penalties: [{under: 70, weight: 30}, {over: 72, weight: 15}]
              - name: PTV56
                role: target
                prescription: 56
                criteria: ["D95 >= 50 Gy"]
                penalties: [{under: 56, weight: 20}, {over: 64, weight: 4}]
              - {name: SpinalCord, role: organ, criteria: ["max <= 45 Gy"], penalties: [{over: 25, weight: 10}]}
              - {name: Body, role: tissue, criteria: ["max <= 80 Gy"], penalties: [{over: 35, weight: 4}]}
            """;

    private static final double VOXEL_MM = 6;
    private static final Grid GRID =
            new Grid(23, 23, 13, new Vec3(-66, -66, -36), new Vec3(VOXEL_MM, VOXEL_MM, VOXEL_MM));

    private TinyCase() {}

    /** Returns PTV70, PTV56, SpinalCord and Body, on about 4,000 voxels of 6 mm. */
    public static PatientCase patient() {
        Structure body = where("Body", p -> Math.hypot(p.x(), p.y()) <= 61);
        float[] density = new float[GRID.size()];
        IntStream.of(body.voxels()).forEach(voxel -> density[voxel] = 1);
        return new PatientCase(
                GRID,
                density,
                PatientPosition.HFS,
                List.of(
                        where("PTV70", p -> p.minus(new Vec3(6, -6, 0)).length() <= 13),
                        where("PTV56", p -> Math.hypot(p.x() / 1.4, p.y() + 6) <= 19 && Math.abs(p.z()) <= 13),
                        where("SpinalCord", p -> Math.hypot(p.x(), p.y() - 36) <= 7),
                        body));
    }

    /** Returns a protocol with both criteria and written penalties. */
    public static Protocol protocol() {
        return new Protocol(
                "tiny",
                35,
                List.of(
                        target(
                                "PTV70",
                                70,
                                63,
                                penalty(Penalty.Kind.UNDER, 70, 30),
                                penalty(Penalty.Kind.OVER, 72, 15)),
                        target("PTV56", 56, 50, penalty(Penalty.Kind.UNDER, 56, 20), penalty(Penalty.Kind.OVER, 64, 4)),
                        limited("SpinalCord", Role.ORGAN, 45, penalty(Penalty.Kind.OVER, 25, 10)),
                        limited("Body", Role.TISSUE, 80, penalty(Penalty.Kind.OVER, 35, 4))),
                0,
                Optional.empty());
    }

    /** Returns the protocol with criteria only, so that the planner finds the penalties. */
    public static Protocol criteriaOnly() {
        return protocol()
                .withStructures(protocol().structures().stream()
                        .map(goals -> goals.withPenalties(List.of()))
                        .toList());
    }

    /** Writes the patient as an OpenKBP case, and returns the folder. */
    public static Path writeOpenKbp(Path folder) throws IOException {
        Files.createDirectories(folder);
        Files.writeString(folder.resolve("voxel_dimensions.csv"), (VOXEL_MM + "\n").repeat(3));
        for (Structure structure : patient().structures()) {
            boolean body = structure.name().equals("Body");
            writeSparse(folder.resolve((body ? "possible_dose_mask" : structure.name()) + ".csv"), structure, "");
            if (body) {
                writeSparse(folder.resolve("ct.csv"), structure, "1000.0");
            }
        }
        return folder;
    }

    private static void writeSparse(Path file, Structure structure, String value) throws IOException {
        Files.writeString(
                file,
                IntStream.of(structure.voxels())
                        .map(voxel -> 16384 * (52 + GRID.j(voxel)) + 128 * (52 + GRID.i(voxel)) + 70 - GRID.k(voxel))
                        .sorted()
                        .mapToObj(index -> index + "," + value + "\n")
                        .collect(Collectors.joining("", ",data\n", "")));
    }

    private static Structure where(String name, Predicate<Vec3> inside) {
        return Structure.ofMask(
                name,
                IntStream.range(0, GRID.size())
                        .filter(voxel -> inside.test(GRID.centreMm(voxel)))
                        .toArray());
    }

    private static StructureGoals target(String name, double prescriptionGy, double d95Gy, Penalty... penalties) {
        return new StructureGoals(
                name,
                List.of(),
                Role.TARGET,
                false,
                prescriptionGy,
                StructureGoals.COVERAGE,
                List.of(new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, d95Gy)),
                List.of(penalties));
    }

    private static StructureGoals limited(String name, Role role, double maxGy, Penalty penalty) {
        return new StructureGoals(
                name,
                List.of(),
                role,
                false,
                0,
                StructureGoals.CRITICAL,
                List.of(new Criterion(Criterion.Metric.MAX, 0, false, maxGy)),
                List.of(penalty));
    }

    private static Penalty penalty(Penalty.Kind kind, double thresholdGy, double weight) {
        return new Penalty(kind, thresholdGy, weight, 2);
    }
}
