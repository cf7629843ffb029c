package org.beamwright.core.phantom;

import static org.beamwright.core.phantom.Shape.at;
import static org.beamwright.core.phantom.Shape.ellipsoid;
import static org.beamwright.core.phantom.Shape.trunk;
import static org.beamwright.core.phantom.Shape.tube;

import java.util.List;
import java.util.Map;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.phantom.Phantom.Tissue;

/** An invented adult with cancer of the prostate. Lengths are in mm from its middle: x to the left, y to posterior, z to the head. */
final class Pelvis {
    private static final Shape BODY = trunk(0, 172, 106);
    private static final Shape PROSTATE = ellipsoid(at(0, 0, 0), at(24, 19, 22));
    private static final Shape BLADDER =
            ellipsoid(at(0, -22, 48), at(42, 36, 33)).minus(PROSTATE);
    private static final Shape RECTUM = tube(13, at(0, 30, -48), at(0, 35, -10), at(0, 42, 25), at(0, 54, 60))
            .minus(PROSTATE);
    private static final Shape LEFT_FEMORAL_HEAD = ellipsoid(at(88, -2, 14), at(24, 24, 24));
    private static final Shape FEMURS = LEFT_FEMORAL_HEAD
            .blended(tube(14, at(92, 0, 10), at(126, 10, -24), at(116, 6, -130)), 8)
            .onBothSides();

    /** The pubic bone, the ischium and the ilium of each side, and the sacrum. */
    private static final Shape HIP_BONES = tube(9, at(4, -46, -4), at(36, -42, 4), at(62, -16, 24))
            .plus(tube(11, at(62, 14, 14), at(56, 32, -38)))
            .plus(ellipsoid(at(84, 10, 78), at(13, 48, 42)))
            .onBothSides()
            .plus(tube(13, at(0, 74, 40), at(0, 80, 80), at(0, 62, 120)));

    static final Phantom PHANTOM = new Phantom(
            new Grid(91, 57, 51, at(-180, -112, -92), at(4, 4, 4)),
            BODY,
            List.of(
                    Map.entry("PTV", PROSTATE.grown(7)),
                    Map.entry("Prostate", PROSTATE),
                    Map.entry("Rectum", RECTUM),
                    Map.entry("Bladder", BLADDER),
                    Map.entry("Femur_Head_L", LEFT_FEMORAL_HEAD),
                    Map.entry("Femur_Head_R", LEFT_FEMORAL_HEAD.mirrored())),
            List.of(
                    new Tissue(BODY.grown(-16), 1.05),
                    new Tissue(BLADDER, 1.01),
                    new Tissue(FEMURS.plus(HIP_BONES), 1.33)));

    private Pelvis() {}
}
