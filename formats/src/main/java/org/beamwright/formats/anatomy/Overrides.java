package org.beamwright.formats.anatomy;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.StructureNames;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Densities that the user gives to ROIs by name, in g/cm³. An empty one asks for the CT's own. */
@Internal
public final class Overrides {
    private static final Pattern NUMBERED = Pattern.compile("(.*)#(\\d{1,4})");

    private Overrides() {}

    /** Gives the densities to a patient whose structures are masks on its own grid. The smaller of two structures wins. */
    public static PatientCase applied(
            PatientCase patient, Map<String, OptionalDouble> overrides, Consumer<String> warnings) {
        if (overrides.isEmpty()) {
            return patient;
        }
        List<Structure> structures = patient.structures();
        Map<Integer, OptionalDouble> found =
                byPlace(overrides, structures.stream().map(Structure::name).toList());
        float[] density = patient.density().clone();
        for (int roi : found.keySet().stream()
                .sorted(Comparator.comparingInt(n -> -structures.get(n).voxels().length))
                .toList()) {
            OptionalDouble given = Objects.requireNonNull(found.get(roi));
            for (int voxel : structures.get(roi).voxels()) {
                density[voxel] = given.isPresent()
                        ? Math.max(Densities.AIR_DENSITY, (float) given.getAsDouble())
                        : patient.density()[voxel];
            }
            warnings.accept(describe(structures.get(roi).name(), given, "--override"));
        }
        return new PatientCase(patient.grid(), density, patient.position(), structures);
    }

    static String describe(String name, OptionalDouble density, String source) {
        return "Applied "
                + (density.isPresent()
                        ? Decimals.significant(density.getAsDouble(), 3) + " g/cm3"
                        : "the CT's own density")
                + " to " + Words.quote(name) + " (" + source + ")";
    }

    /** Returns the densities by their ROIs' places among the names. */
    static Map<Integer, OptionalDouble> byPlace(Map<String, OptionalDouble> overrides, List<String> names) {
        Map<Integer, OptionalDouble> found = new TreeMap<>();
        overrides.forEach((typed, density) -> {
            int place = place(typed, names);
            if (found.put(place, density) != null) {
                throw new InputException("--override names " + Words.quote(names.get(place)) + " twice; keep one");
            }
        });
        return found;
    }

    private static int place(String typed, List<String> names) {
        Matcher numbered = NUMBERED.matcher(typed);
        boolean counts = !names.contains(typed) && numbered.matches();
        String name = counts ? numbered.group(1) : typed;
        int[] places = Stream.<Predicate<String>>of(
                        name::equals,
                        other -> Words.key(other).equals(Words.key(name)),
                        other -> StructureNames.same(other, name))
                .map(fits -> IntStream.range(0, names.size())
                        .filter(n -> fits.test(names.get(n)))
                        .toArray())
                .filter(fitting -> fitting.length > 0)
                .findFirst()
                .orElseThrow(() -> new InputException("--override names " + Words.quote(name)
                        + ", which is no ROI of the case; " + Words.printable(Words.suggest(name, names))));
        int choice = counts ? Integer.parseInt(numbered.group(2)) : places.length == 1 ? 1 : 0;
        if (choice < 1 || choice > places.length) {
            throw new InputException("--override names " + Words.quote(name) + ", which fits " + places.length
                    + " of the case's ROIs; choose one as " + Words.quote(name + "#1")
                    + ", counting in the order of inspect");
        }
        return places[choice - 1];
    }
}
