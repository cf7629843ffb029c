package org.beamwright.core.machine;

import org.beamwright.core.dose.BeamModel;

/** An energy that a machine offers, with its highest dose rate and the model of its beam. */
public record BeamMode(Energy energy, double muPerMinute, BeamModel model) {
    public BeamMode {
        Machine.require(muPerMinute >= 1 && muPerMinute <= 10_000, "dose rates of 1 to 10000 MU a minute");
    }
}
