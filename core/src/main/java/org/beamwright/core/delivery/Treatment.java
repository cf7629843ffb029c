package org.beamwright.core.delivery;

import java.util.List;
import java.util.function.UnaryOperator;
import org.beamwright.core.geometry.Vec3;

/** All that a linac needs to deliver a course, and so all that its dose depends on besides the patient. */
public record Treatment(Vec3 isocentreMm, Mlc mlc, List<FractionGroup> groups) {
    public Treatment {
        groups = List.copyOf(groups);
    }

    /** Returns the treatment with every segment's monitor units scaled, but kept at the MLC's least or above. */
    public Treatment scaled(double factor) {
        UnaryOperator<Field> scale = field -> new Field(
                field.beam(),
                field.jaws(),
                field.segments().stream()
                        .map(s -> new Segment(
                                Math.max(mlc.minSegmentMu(), Math.floor(s.mu() * factor * 1000) / 1000),
                                s.leftMm(),
                                s.rightMm()))
                        .toList());
        return new Treatment(
                isocentreMm,
                mlc,
                groups.stream()
                        .map(g -> new FractionGroup(
                                g.fractions(), g.fields().stream().map(scale).toList()))
                        .toList());
    }
}
