package org.beamwright.core.phantom;

import static org.beamwright.core.phantom.Shape.at;
import static org.beamwright.core.phantom.Shape.ellipsoid;
import static org.beamwright.core.phantom.Shape.tube;

import java.util.List;
import java.util.Map;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.phantom.Phantom.Tissue;

/**
 * An invented adult with a tumour of the left tonsil, one involved node, and elective nodes on both sides of the neck.
 * Lengths are in mm from the oropharynx: x to the left, y to posterior, z to the head.
 */
final class HeadAndNeck {
    private static final Shape CRANIUM = ellipsoid(at(0, 0, 92), at(75, 95, 72));
    private static final Shape BRAIN = CRANIUM.grown(-12).minus(ellipsoid(at(0, -70, 35), at(90, 75, 48)));

    private static final Shape BODY = CRANIUM.blended(ellipsoid(at(0, -28, 18), at(68, 70, 62)), 20)
            .blended(tube(57, at(0, 14, 30), at(0, 14, -160)), 18)
            .blended(ellipsoid(at(0, 22, -150), at(165, 72, 62)), 30)
            .blended(tube(8, at(0, -92, 66), at(0, -106, 40)), 10);

    private static final Shape CORD = tube(5, at(0, 28, 42), at(0, 27, -20), at(0, 31, -70), at(0, 44, -140));
    private static final Shape BRAINSTEM = tube(7, at(0, 28, 46), at(0, 24, 66))
            .blended(ellipsoid(at(0, 19, 82), at(14, 13, 22)), 8)
            .minus(CORD);
    private static final Shape LEFT_PAROTID =
            ellipsoid(at(54, 3, 24), at(12, 18, 27)).within(BODY.grown(-3));
    private static final Shape LEFT_SUBMANDIBULAR =
            ellipsoid(at(27, -36, -27), at(10, 14, 14)).within(BODY.grown(-3));
    private static final Shape MANDIBLE = tube(
                    7, at(0, -77, -12), at(20, -69, -11), at(36, -48, -5), at(45, -24, 2), at(48, -22, 48))
            .blended(tube(5, at(0, -80, 0), at(20, -72, 1), at(35, -50, 6), at(45, -33, 30)), 8)
            .onBothSides();

    private static final Shape AIRWAY = ellipsoid(at(0, -12, 8), at(11, 6, 42))
            .blended(tube(7, at(0, -13, -30), at(0, -22, -60), at(0, -16, -95), at(0, -2, -140)), 6)
            .blended(tube(4, at(5, -18, 44), at(6, -60, 48), at(5, -90, 42)).onBothSides(), 5)
            .plus(ellipsoid(at(26, -60, 50), at(12, 15, 14)).onBothSides());

    private static final Shape ALLOWED_FOR_TARGETS =
            BODY.grown(-10).minus(CORD.plus(BRAINSTEM).grown(15));

    private static final Shape BOOST = ellipsoid(at(17, -24, 2), at(21, 21, 25))
            .blended(ellipsoid(at(33, 2, -16), at(14, 16, 20)), 14)
            .within(ALLOWED_FOR_TARGETS);
    private static final Shape ELECTIVE = tube(14, at(29, 0, 16), at(33, 7, -20), at(32, 8, -55), at(36, 6, -80))
            .blended(tube(10, at(36, 22, -5), at(36, 24, -65)), 12)
            .onBothSides()
            .blended(BOOST.grown(6), 8)
            .within(ALLOWED_FOR_TARGETS);

    private static final Shape VERTEBRAL_BODIES =
            tube(10, at(0, 9, 36), at(0, 8, -20), at(0, 12, -70), at(0, 24, -140));
    private static final Shape DISCS = (x, y, z) -> Math.abs(Math.IEEEremainder(z + 0.2 * y, 18)) - 2;
    private static final Shape SPINE = VERTEBRAL_BODIES
            .blended(CORD.grown(8), 6)
            .blended(tube(4, at(0, 48, 20), at(0, 47, -20), at(0, 53, -70), at(0, 66, -140)), 8)
            .minus(CORD.grown(3))
            .minus(DISCS);
    private static final Shape SKULL = CRANIUM.grown(-6)
            .within(BRAIN.grown(6))
            .minus(BRAIN)
            .minus(CORD.plus(BRAINSTEM).grown(4));
    private static final Shape MAXILLA = tube(5, at(0, -82, 22), at(20, -73, 23), at(28, -48, 25))
            .plus(tube(4, at(30, -76, 56), at(52, -56, 56), at(60, -22, 56)))
            .onBothSides();
    private static final Shape CLAVICLES =
            tube(7, at(18, -26, -122), at(70, -12, -116), at(110, 14, -118)).onBothSides();

    private static final List<Tissue> TISSUES = List.of(
            new Tissue(BODY.grown(-7), 1.05),
            new Tissue(BRAIN, 1.03),
            new Tissue(LEFT_PAROTID.onBothSides(), 0.99),
            new Tissue(SPINE, 1.35),
            new Tissue(SKULL.plus(MAXILLA).plus(CLAVICLES), 1.55),
            new Tissue(MANDIBLE, 1.65),
            new Tissue(AIRWAY, 0.0012));

    static final Phantom PHANTOM = new Phantom(
            new Grid(79, 59, 76, at(-156, -124, -128), at(4, 4, 4)),
            BODY,
            List.of(
                    Map.entry("PTV70", BOOST),
                    Map.entry("PTV50", ELECTIVE),
                    Map.entry("SpinalCord", CORD),
                    Map.entry("Brainstem", BRAINSTEM),
                    Map.entry("Parotid_L", LEFT_PAROTID),
                    Map.entry("Parotid_R", LEFT_PAROTID.mirrored()),
                    Map.entry("Submandibular_L", LEFT_SUBMANDIBULAR),
                    Map.entry("Submandibular_R", LEFT_SUBMANDIBULAR.mirrored()),
                    Map.entry("Mandible", MANDIBLE)),
            TISSUES);

    private HeadAndNeck() {}
}
