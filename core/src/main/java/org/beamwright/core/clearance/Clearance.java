package org.beamwright.core.clearance;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;

/** Says why a beam cannot be used on a patient. It screens candidates, and is no substitute for a dry run. */
public final class Clearance {
    private static final int MOST_RAYS = 4000;
    private static final double COUCH_OVERHANG_MM = 50;
    private static final double POINT_SPACING_MM = 20;

    private final ClearanceModel model;
    private final PatientPosition position;
    private final Vec3 isocentreMm;
    private final List<CutEnd> cutEnds;
    private final List<Vec3> targetMm;
    private final List<Vec3> patientMm;
    private final List<Vec3> couchMm;
    private final List<Vec3> accessoriesMm;

    public Clearance(ClearanceModel model, PatientCase patient, int[] targetVoxels, Vec3 isocentreMm) {
        this.model = model;
        this.isocentreMm = isocentreMm;
        position = patient.position();
        Outline outline = Outline.ofPatient(patient);
        accessoriesMm = patient.accessories().isEmpty()
                ? List.of()
                : new Outline(patient.grid(), patient.accessories()::get).skinMm();
        cutEnds = Stream.of(1, -1)
                .flatMap(side -> CutEnd.find(outline, side, model).stream())
                .toList();
        int rays = Math.min(MOST_RAYS, targetVoxels.length);
        targetMm = IntStream.range(0, rays)
                .mapToObj(n -> patient.grid().centreMm(targetVoxels[(int) ((n + 0.5) * targetVoxels.length / rays)]))
                .toList();
        List<Vec3> imagedMm =
                Stream.concat(outline.skinMm().stream(), targetMm.stream()).toList();
        patientMm = Stream.concat(
                        imagedMm.stream(),
                        cutEnds.stream().flatMap(end -> end.missing().surfaceMm(POINT_SPACING_MM).stream()))
                .toList();
        couchMm = couch(Box.around(imagedMm), Box.around(patientMm)).surfaceMm(POINT_SPACING_MM);
    }

    /** Returns what is wrong with the beam, as the rest of a sentence about it, with the option that would allow it. */
    public Optional<String> objection(Beam beam) {
        if (Math.min(beam.couchDeg(), 360 - beam.couchDeg()) > model.maxCouchDeg()) {
            return Optional.of(String.format(
                    Locale.ROOT, "turns the couch by more than %.0f degrees (--max-couch)", model.maxCouchDeg()));
        }
        BeamFrame frame = BeamFrame.of(beam, position, isocentreMm);
        return collision(frame, patientMm, "patient")
                .or(() -> collision(frame, couchMm, "couch"))
                .or(() -> collision(frame, accessoriesMm, "outlined couch or accessories"))
                .or(() -> cutEntry(beam, model.cutEndPercent()));
    }

    /** Describes how the beam enters through a cut end, if it reaches more than this much of the target that way. */
    public Optional<String> cutEntry(Beam beam, double tolerancePercent) {
        Vec3 sourceMm = BeamFrame.of(beam, position, isocentreMm).sourceMm();
        for (CutEnd end : cutEnds) {
            double percent = 100.0
                    * targetMm.stream()
                            .filter(point -> end.isCrossed(sourceMm, point))
                            .count()
                    / targetMm.size();
            if (percent > tolerancePercent) {
                return Optional.of(String.format(
                        Locale.ROOT,
                        "enters through the %s cut end of the CT (z = %.0f mm) for %.1f %% of the target, where missing tissue makes the dose wrong (--cut-end-tolerance)",
                        end.name(),
                        end.zMm(),
                        Math.ceil(10 * percent) / 10));
            }
        }
        return Optional.empty();
    }

    private Optional<String> collision(BeamFrame frame, List<Vec3> obstacleMm, String name) {
        double faceMm = model.headDistanceMm() - model.marginMm();
        double radiusMm = model.headRadiusMm() + model.marginMm();
        for (Vec3 pointMm : obstacleMm) {
            Vec3 offsetMm = pointMm.minus(isocentreMm);
            double alongMm = offsetMm.dot(frame.toSource());
            if (alongMm > faceMm && offsetMm.dot(offsetMm) - alongMm * alongMm < radiusMm * radiusMm) {
                return Optional.of(String.format(
                        Locale.ROOT,
                        "would collide: the gantry head comes within %.0f mm of the %s (--head-distance, --head-radius)",
                        model.marginMm(),
                        name));
            }
        }
        return Optional.empty();
    }

    /** The couch lies centred under the imaged patient's lowest point, and is a little longer than the whole patient. */
    private Box couch(Box imaged, Box whole) {
        Vec3 across = position.fromTableTop(new Vec3(1, 0, 0));
        Vec3 up = position.fromTableTop(new Vec3(0, 0, 1));
        Vec3 centreMm = imaged.centreMm().minus(up.times((imaged.sideMm(up) + model.couchThicknessMm()) / 2));
        return Box.of(centreMm, across.times(model.couchWidthMm()), up.times(model.couchThicknessMm()))
                .withZ(whole.lowMm().z() - COUCH_OVERHANG_MM, whole.highMm().z() + COUCH_OVERHANG_MM);
    }
}
