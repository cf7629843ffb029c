package org.beamwright.cli.physics;

import org.beamwright.core.montecarlo.Batches;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a number of histories, which people write as 1e8. */
final class Histories implements ITypeConverter<Long> {
    private static final long FEWEST = 10_000;

    @Override
    public Long convert(String text) {
        double count = Decimals.parse(text);
        if (!(count >= FEWEST && count <= Batches.MOST_HISTORIES)) {
            throw new TypeConversionException(Words.quote(text) + " must be a number from 1e4 to 1e11");
        }
        return Math.round(count);
    }
}
