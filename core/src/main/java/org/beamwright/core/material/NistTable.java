package org.beamwright.core.material;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The tabulated figures of nist.txt. */
final class NistTable {
    private static final Map<String, double[]> ROWS = load();

    private NistTable() {}

    /** Follows a power law between the tabulated energies, and beyond them. */
    static double powerLaw(String quantity, Material material, double energyMeV) {
        double[] values = row(quantity + " " + material.label());
        double place = place(quantity, energyMeV);
        int n = Math.max(0, Math.min(values.length - 2, (int) place));
        return values[n] * StrictMath.pow(values[n + 1] / values[n], place - n);
    }

    /** Is linear in the energy's logarithm, and never negative. */
    static double logarithmic(String quantity, Material material, double energyMeV) {
        double[] values = row(quantity + " " + material.label());
        double place = place(quantity, energyMeV);
        int n = Math.max(0, Math.min(values.length - 2, (int) place));
        return Math.max(0, values[n] + (place - n) * (values[n + 1] - values[n]));
    }

    private static double place(String quantity, double energyMeV) {
        double[] energies = row(quantity + " MeV");
        int n = 0;
        while (n < energies.length - 2 && energies[n + 1] < energyMeV) {
            n++;
        }
        return n + StrictMath.log(energyMeV / energies[n]) / StrictMath.log(energies[n + 1] / energies[n]);
    }

    private static double[] row(String key) {
        return Objects.requireNonNull(ROWS.get(key), key);
    }

    private static Map<String, double[]> load() {
        try (InputStream in = Objects.requireNonNull(NistTable.class.getResourceAsStream("nist.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split(" ", -1))
                    .collect(Collectors.toMap(
                            words -> words[0] + " " + words[1],
                            words -> Arrays.stream(words)
                                    .skip(2)
                                    .mapToDouble(Double::parseDouble)
                                    .toArray()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
