package org.beamwright.core.engine;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.beamwright.core.InputException;
import org.beamwright.core.montecarlo.DoseTo;

/** The dose that a plan is corrected to, judged by and exported with. */
public record DoseMethod(Engine engine, DoseTo doseTo) {
    public static final DoseMethod MONTE_CARLO = new DoseMethod(Engine.MONTE_CARLO, DoseTo.WATER);
    public static final DoseMethod PENCIL_BEAM = new DoseMethod(Engine.PENCIL_BEAM, DoseTo.WATER);

    public DoseMethod {
        if (engine == Engine.PENCIL_BEAM && doseTo != DoseTo.WATER) {
            throw new InputException(
                    "the pencil beam gives only the dose to water; use the engine monte-carlo for the dose to medium");
        }
    }

    /** Takes "monte-carlo" or "pencil-beam", and "water" or "medium", in any case. */
    public static DoseMethod named(String engine, String doseTo) {
        return new DoseMethod(
                named("engine", engine, Engine.values(), Engine::text),
                named("kind of dose", doseTo, DoseTo.values(), DoseTo::text));
    }

    private static <T> T named(String what, String name, T[] choices, Function<T, String> text) {
        return Arrays.stream(choices)
                .filter(choice -> text.apply(choice).equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new InputException("no " + what + " is called \"" + name.replaceAll("\\p{Cc}", " ")
                        + "\"; use " + Arrays.stream(choices).map(text).collect(Collectors.joining(" or "))));
    }

    /** Returns, for instance, "Monte Carlo, dose to water". */
    public String text() {
        return (engine == Engine.MONTE_CARLO ? "Monte Carlo" : "Pencil beam") + ", dose to " + doseTo.text();
    }
}
