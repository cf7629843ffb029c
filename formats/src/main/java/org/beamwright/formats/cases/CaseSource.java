package org.beamwright.formats.cases;

import org.beamwright.core.geometry.Grid;

/** Where a case came from, with what is needed to hand a dose back in the same terms. */
public sealed interface CaseSource {
    /** Returns the format's name, for people. */
    String format();

    /** An OpenKBP folder, whose indices refer to the uncropped grid of its files. */
    record OpenKbp(Grid fileGrid) implements CaseSource {
        @Override
        public String format() {
            return "OpenKBP";
        }
    }

    /** A source that a dose need not refer to: a matRad file or a phantom. */
    record Plain(String format) implements CaseSource {}
}
