package org.beamwright.core.machine;

import java.math.BigDecimal;

/** One of a linac's photon beams, as a plan names it. */
public record Energy(double megavolts, boolean flattened) {
    public static final Energy FLATTENED_6MV = new Energy(6, true);

    public Energy {
        Machine.require(megavolts >= 1 && megavolts <= 50, "energies of 1 to 50 MV");
    }

    /** Returns, for instance, "6 MV" or "10 MV unflattened". */
    public String text() {
        return BigDecimal.valueOf(megavolts).stripTrailingZeros().toPlainString()
                + (flattened ? " MV" : " MV unflattened");
    }
}
