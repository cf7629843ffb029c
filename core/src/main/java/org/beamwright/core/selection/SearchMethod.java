package org.beamwright.core.selection;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.beamwright.core.InputException;

/** The ways to choose beams. */
public enum SearchMethod {
    AUTO,
    RESPONSE_SURFACE,
    ADD_DROP,
    ANNEALING,
    EXACT,
    EQUISPACED;

    /** Reads a method's name as {@link #text()} writes it. */
    public static SearchMethod parse(String text) {
        return Arrays.stream(values())
                .filter(method -> method.text().equalsIgnoreCase(text.strip().replace('_', '-')))
                .findFirst()
                .orElseThrow(() -> new InputException("there is no search '" + text + "'; give one of "
                        + Arrays.stream(values()).map(SearchMethod::text).collect(Collectors.joining(", "))));
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
