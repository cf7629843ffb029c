package org.beamwright.cli.physics;

import org.beamwright.core.montecarlo.Batches;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How many histories a command simulates, which people write as 1e8. */
final class HistoriesOption {
    private static final long FEWEST = 10_000;

    @Option(
            names = "--histories",
            paramLabel = "N",
            converter = Count.class,
            description = "For Monte Carlo, such as 2e7 (default: ${DEFAULT-VALUE}).")
    private long histories;

    HistoriesOption(long usual) {
        histories = usual;
    }

    long value() {
        return histories;
    }

    static final class Count implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            double count = Decimals.parse(text);
            if (!(count >= FEWEST && count <= Batches.MOST_HISTORIES)) {
                throw new TypeConversionException(Words.quote(text) + " must be a number from 1e4 to 1e11");
            }
            return Math.round(count);
        }
    }
}
