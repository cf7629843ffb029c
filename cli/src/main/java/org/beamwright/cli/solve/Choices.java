package org.beamwright.cli.solve;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.beamwright.core.fluence.SolverSettings;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Enum constants as they are typed: first-order for FIRST_ORDER. */
abstract class Choices<E extends Enum<E>> implements ITypeConverter<E>, Iterable<String> {
    private final List<E> constants;

    Choices(E[] constants) {
        this.constants = List.of(constants);
    }

    static String text(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public E convert(String typed) {
        return constants.stream()
                .filter(constant -> text(constant).equalsIgnoreCase(typed))
                .findFirst()
                .orElseThrow(
                        () -> new TypeConversionException("'" + typed + "' is not one of " + String.join(", ", this)));
    }

    @Override
    public Iterator<String> iterator() {
        return constants.stream().map(Choices::text).iterator();
    }

    static final class Methods extends Choices<SolverSettings.Method> {
        Methods() {
            super(SolverSettings.Method.values());
        }
    }

    static final class WarmStarts extends Choices<SolverSettings.WarmStart> {
        WarmStarts() {
            super(SolverSettings.WarmStart.values());
        }
    }
}
