package org.beamwright.core.objective;

public final class Knobs {
    private Knobs() {}

    public static double get(String name, double value) {
        return Double.parseDouble(System.getProperty(name, "" + value));
    }
}
