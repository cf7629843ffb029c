package org.beamwright.cli.options;

import org.beamwright.core.engine.DoseMethod;
import picocli.CommandLine.Option;

/** The kind of dose, for every command that runs Monte Carlo on tissue. */
public final class DoseToOption {
    @Option(
            names = "--dose-to",
            paramLabel = "KIND",
            description =
                    "What Monte Carlo gives the dose to: water (default), or medium, which is each voxel's own tissue.")
    private String doseTo = "water";

    /** Refuses an unknown engine, and one that cannot give this dose. */
    public DoseMethod by(String engine) {
        return DoseMethod.named(engine, doseTo);
    }
}
