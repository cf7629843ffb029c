package org.beamwright.core.montecarlo;

/** A particle in flight. Its position is in mm from the corner of the medium. */
final class Particle {
    double x;
    double y;
    double z;
    double u;
    double v;
    double w;
    double energyMeV;
    double weight;

    void copy(Particle other) {
        x = other.x;
        y = other.y;
        z = other.z;
        u = other.u;
        v = other.v;
        w = other.w;
        energyMeV = other.energyMeV;
        weight = other.weight;
    }

    void move(double lengthMm) {
        x += lengthMm * u;
        y += lengthMm * v;
        z += lengthMm * w;
    }

    void aim(double towardsX, double towardsY, double towardsZ) {
        double scale = 1 / Math.sqrt(towardsX * towardsX + towardsY * towardsY + towardsZ * towardsZ);
        u = towardsX * scale;
        v = towardsY * scale;
        w = towardsZ * scale;
    }

    /** Turns by a polar angle, about axes that have no singular direction. */
    void turn(double cosine, int azimuth) {
        double squared = 1 - cosine * cosine;
        double sine = squared > 0 ? Math.sqrt(squared) : 0;
        double first = sine * Dice.cos(azimuth);
        double second = sine * Dice.sin(azimuth);
        double sign = Math.copySign(1, w);
        double along = first * u + second * v;
        double kept = cosine - along / (1 + Math.abs(w));
        u = first + kept * u;
        v = second + kept * v;
        w = cosine * w - sign * along;
    }
}
