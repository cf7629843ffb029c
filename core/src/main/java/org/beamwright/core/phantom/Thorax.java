package org.beamwright.core.phantom;

import static org.beamwright.core.phantom.Shape.at;
import static org.beamwright.core.phantom.Shape.ellipsoid;
import static org.beamwright.core.phantom.Shape.trunk;
import static org.beamwright.core.phantom.Shape.tube;

import java.util.List;
import java.util.Map;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.phantom.Phantom.Tissue;

/** An invented adult with a tumour at the root of the right lung. Lengths are in mm from the carina: x to the left, y to posterior, z to the head. */
final class Thorax {
    private static final Shape BODY = trunk(5, 160, 108);
    private static final Shape RIB_CAGE = trunk(5, 138, 88);
    private static final Shape CORD = tube(5, at(0, 68, 130), at(0, 74, 0), at(0, 70, -170));
    private static final Shape VERTEBRAE = tube(15, at(0, 42, 130), at(0, 48, 0), at(0, 44, -170))
            .blended(CORD.grown(8), 6)
            .minus(CORD.grown(3));
    private static final Shape OESOPHAGUS = tube(7, at(2, 16, 130), at(4, 21, 0), at(10, 17, -120));
    private static final Shape HEART = ellipsoid(at(18, -34, -66), at(58, 44, 46));
    private static final Shape AIRWAY = tube(7, at(0, -4, 130), at(0, 2, 0))
            .plus(tube(5, at(0, 2, 0), at(32, 6, -22)).onBothSides());
    private static final Shape TUMOUR =
            ellipsoid(at(-56, 6, 4), at(21, 19, 23)).blended(ellipsoid(at(-30, -6, 8), at(10, 10, 12)), 12);
    private static final Shape LIVER = ellipsoid(at(-50, 0, -170), at(95, 90, 62));
    private static final Shape LEFT_CAVITY =
            ellipsoid(at(76, 10, -35), at(56, 80, 128)).within(RIB_CAGE.grown(-4));
    private static final Shape NOT_LUNG =
            HEART.plus(VERTEBRAE).grown(4).plus(LIVER).plus(TUMOUR);
    private static final Shape LEFT_LUNG = LEFT_CAVITY.minus(NOT_LUNG);
    private static final Shape RIGHT_LUNG = LEFT_CAVITY.mirrored().minus(NOT_LUNG);

    /** They slope down towards the breastbone. */
    private static final Shape RIBS =
            RIB_CAGE.grown(7).minus(RIB_CAGE).within((x, y, z) -> Math.abs(Math.IEEEremainder(z - 0.35 * y, 30)) - 6);

    static final Phantom PHANTOM = new Phantom(
            new Grid(85, 59, 68, at(-168, -112, -156), at(4, 4, 4)),
            BODY,
            List.of(
                    Map.entry("PTV", TUMOUR.grown(10)),
                    Map.entry("GTV", TUMOUR),
                    Map.entry("SpinalCord", CORD),
                    Map.entry("Esophagus", OESOPHAGUS),
                    Map.entry("Heart", HEART),
                    Map.entry("Lung_L", LEFT_LUNG),
                    Map.entry("Lung_R", RIGHT_LUNG)),
            List.of(
                    new Tissue(BODY.grown(-8), 1.05),
                    new Tissue(LEFT_LUNG.plus(RIGHT_LUNG), 0.26),
                    new Tissue(VERTEBRAE.plus(RIBS), 1.35),
                    new Tissue(AIRWAY, 0.0012)));

    private Thorax() {}
}
