package org.beamwright.core.search;

/**
 * Where a beam may move in one step.
 *
 * @param deltaDeg the greatest angle from the beam
 * @param flip whether it may also move to the opposed beam
 * @param flipDeltaDeg the greatest angle from the opposed beam
 */
public record Neighbourhood(double deltaDeg, boolean flip, double flipDeltaDeg) {
    public static final Neighbourhood ADD_DROP = new Neighbourhood(20, true, 20);
    public static final Neighbourhood ANNEALING = new Neighbourhood(180, true, 180);

    public Neighbourhood {
        Range.require("--delta", deltaDeg, 0, 180);
        Range.require("--flip-delta", flipDeltaDeg, 0, 180);
    }

    /** Tells whether a beam may move by this angle. */
    boolean holds(double angleDeg) {
        return isNear(angleDeg) || isFlipped(angleDeg);
    }

    /** Returns a move's length in grid steps. The opposed beam is one step away, like the nearest neighbours. */
    long steps(double angleDeg, double stepDeg) {
        long direct = isNear(angleDeg) ? Math.max(1, Math.round(angleDeg / stepDeg)) : Long.MAX_VALUE;
        return isFlipped(angleDeg) ? Math.min(direct, 1 + Math.round((180 - angleDeg) / stepDeg)) : direct;
    }

    private boolean isNear(double angleDeg) {
        return angleDeg <= deltaDeg + Directions.SAME_DEG;
    }

    private boolean isFlipped(double angleDeg) {
        return flip && 180 - angleDeg <= flipDeltaDeg + Directions.SAME_DEG;
    }
}
