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
}
