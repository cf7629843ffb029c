package org.beamwright.core.delivery;

import java.util.Arrays;

/**
 * The beamlet fluence of one beam's apertures, and its derivative. Their variables lie in one vector: for each aperture
 * its monitor units, then the left and right tip of each row.
 */
final class ApertureFluence {
    /** A tip is blurred over this share of a column, so that the derivative does not jump at a beamlet's edge. */
    private static final double BLUR = 0.6;

    private static final int PAD = 1;

    private final LeafRows rows;
    private final double transmission;
    private final int apertures;
    private final int firstVariable;
    private final int firstBeamlet;
    private final double[] profile;

    ApertureFluence(LeafRows rows, double transmission, int apertures, int firstVariable, int firstBeamlet) {
        this.rows = rows;
        this.transmission = transmission;
        this.apertures = apertures;
        this.firstVariable = firstVariable;
        this.firstBeamlet = firstBeamlet;
        profile = new double[rows.columns() + 3];
    }

    int muVariable(int aperture) {
        return firstVariable + aperture * (1 + 2 * rows.count());
    }

    /** The right tip is the next variable. */
    int leftVariable(int aperture, int row) {
        return muVariable(aperture) + 1 + 2 * row;
    }

    void addFluence(double[] variables, double[] x) {
        for (int row = 0; row < rows.count(); row++) {
            Arrays.fill(profile, 0);
            for (int aperture = 0; aperture < apertures; aperture++) {
                double mu = variables[muVariable(aperture)];
                int left = leftVariable(aperture, row);
                profile[0] += transmission * mu;
                if (variables[left + 1] > variables[left]) {
                    addStep(variables[left], (1 - transmission) * mu);
                    addStep(variables[left + 1], (transmission - 1) * mu);
                }
            }
            for (int column = 1; column < profile.length; column++) {
                profile[column] += profile[column - 1];
            }
            rows.spread(row, profile, PAD, x, firstBeamlet);
        }
    }

    void addGradient(double[] variables, double[] beamletGradient, double[] gradient) {
        for (int row = 0; row < rows.count(); row++) {
            rows.gather(row, profile, PAD, beamletGradient, firstBeamlet);
            for (int column = profile.length - 2; column >= 0; column--) {
                profile[column] += profile[column + 1];
            }
            for (int aperture = 0; aperture < apertures; aperture++) {
                double openMu = (1 - transmission) * variables[muVariable(aperture)];
                int left = leftVariable(aperture, row);
                double opening = stepValue(variables[left]) - stepValue(variables[left + 1]);
                gradient[muVariable(aperture)] += transmission * profile[0] + (1 - transmission) * opening;
                gradient[left] += openMu * stepSlope(variables[left]);
                gradient[left + 1] -= openMu * stepSlope(variables[left + 1]);
            }
        }
    }

    /** Adds to the profile's differences a step that rises at the tip. */
    private void addStep(double tip, double height) {
        int edge = (int) (tip + 0.5);
        double early = ramp(edge - tip);
        double late = ramp(tip - edge);
        profile[PAD + edge - 1] += height * early;
        profile[PAD + edge] += height * (1 - early - late);
        profile[PAD + edge + 1] += height * late;
    }

    /** The transpose of {@link #addStep}, on the sums of the gradient from each column on. */
    private double stepValue(double tip) {
        int edge = (int) (tip + 0.5);
        double early = ramp(edge - tip);
        double late = ramp(tip - edge);
        return early * profile[PAD + edge - 1]
                + (1 - early - late) * profile[PAD + edge]
                + late * profile[PAD + edge + 1];
    }

    private double stepSlope(double tip) {
        int edge = (int) (tip + 0.5);
        double late = Math.max(0, Math.min(1, 0.5 + (tip - edge) / BLUR));
        return (1 - late) * (profile[PAD + edge] - profile[PAD + edge - 1])
                + late * (profile[PAD + edge + 1] - profile[PAD + edge]);
    }

    private static double ramp(double u) {
        double into = Math.max(0, u + BLUR / 2);
        return into >= BLUR ? u : into * into / (2 * BLUR);
    }
}
