package org.beamwright.cli;

import org.beamwright.core.Release;
import org.beamwright.core.fluence.KernelChoice;
import picocli.CommandLine;

/** The answer to {@code --version}. */
final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {
            "beamwright " + Release.VERSION,
            "Java " + Runtime.version() + "; " + KernelChoice.warning().orElse("vector kernels")
        };
    }
}
