package org.beamwright.core.commissioning;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Leaves;
import org.beamwright.core.delivery.Opening;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamBasis;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.LeafLayer;

/** Warns of fields that open further from the axis than any that their beam model was measured in. */
public final class FieldSizeCheck {
    /** The fluence changes too little over this distance to be worth a warning. */
    private static final double SLACK_MM = 5;

    /** How far an opening reaches from the axis. */
    private record Reach(double xMm, double yMm) {
        static final Reach NONE = new Reach(0, 0);

        Reach or(Reach other) {
            return new Reach(Math.max(xMm, other.xMm), Math.max(yMm, other.yMm));
        }

        Reach and(Reach other) {
            return new Reach(Math.min(xMm, other.xMm), Math.min(yMm, other.yMm));
        }
    }

    private FieldSizeCheck() {}

    /** Returns a warning for each of the machine's beams that the treatment opens too wide. */
    public static List<String> warnings(Treatment treatment) {
        return treatment.machine().modes().stream()
                .flatMap(mode -> warning(
                        mode.model(),
                        treatment.machine().collimator(),
                        treatment.groups().stream()
                                .flatMap(group -> group.fields().stream())
                                .filter(field -> field.energy().equals(mode.energy()))
                                .toList())
                        .stream())
                .toList();
    }

    /** Checks fields that are all computed with one model. A model that does not know its largest field gives no warning. */
    public static Optional<String> warning(BeamModel model, Collimator collimator, Collection<Field> fields) {
        BeamBasis basis = model.basis();
        Reach reach = Reach.NONE;
        for (Field field : fields) {
            List<ControlPoint> points = field.controlPoints();
            for (int n = 1; n < points.size(); n++) {
                if (points.get(n).mu() > 0) {
                    reach = reach.or(reach(points.get(n - 1), collimator)).or(reach(points.get(n), collimator));
                }
            }
        }
        if (!basis.knowsLargestField()
                || (reach.xMm() <= basis.largestFieldXMm() / 2 + SLACK_MM
                        && reach.yMm() <= basis.largestFieldYMm() / 2 + SLACK_MM)) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "The plan opens as far from the axis as a field of %.0f x %.0f mm, but the beam model \"%s\" was measured only up to %.0f x %.0f mm. Its dose further out is assumed; commission a model with wider fields.",
                2 * reach.xMm(),
                2 * reach.yMm(),
                model.name(),
                basis.largestFieldXMm(),
                basis.largestFieldYMm()));
    }

    private static Reach reach(ControlPoint point, Collimator collimator) {
        Jaws jaws = point.jaws();
        Reach reach = within(jaws.x1Mm(), jaws.x2Mm(), jaws.y1Mm(), jaws.y2Mm());
        for (int layer = 0; layer < point.leaves().size(); layer++) {
            reach = reach.and(
                    reach(collimator.layers().get(layer), point.leaves().get(layer), jaws));
        }
        return reach;
    }

    private static Reach reach(LeafLayer layer, Leaves leaves, Jaws jaws) {
        Reach reach = Reach.NONE;
        for (int pair = 0; pair < layer.pairs(); pair++) {
            Opening opening = new Opening(
                    Math.max(jaws.x1Mm(), leaves.leftMm()[pair]),
                    Math.min(jaws.x2Mm(), leaves.rightMm()[pair]),
                    Math.max(jaws.y1Mm(), layer.edgesMm()[pair]),
                    Math.min(jaws.y2Mm(), layer.edgesMm()[pair + 1]));
            if (opening.isOpen()) {
                reach = reach.or(within(opening.leftMm(), opening.rightMm(), opening.lowMm(), opening.highMm()));
            }
        }
        return reach;
    }

    private static Reach within(double leftMm, double rightMm, double lowMm, double highMm) {
        return new Reach(Math.max(-leftMm, rightMm), Math.max(-lowMm, highMm));
    }
}
