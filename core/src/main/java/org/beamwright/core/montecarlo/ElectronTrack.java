package org.beamwright.core.montecarlo;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Material;

/**
 * An electron's history from its start to the point where it gives dose, with {@link Electrons}' physics, stored from that
 * point backwards. Its legs are measured in energy, so one track serves many voxels and takes its lengths from their tissues.
 */
final class ElectronTrack {
    private static final int WATER = Medium.column(Material.WATER);
    private static final int BONE = Medium.column(Material.BONE);

    /** Irrational steps that spread the tracks evenly over the share of energy lost, the azimuth and the voxel. */
    private static final double[] STRIDES = {0.6180339887498949, Math.sqrt(2), Math.sqrt(3), Math.sqrt(11), Math.sqrt(7)
    };

    /** An electron that starts below the cutoff has a first leg of no length, which a wall could not be told a share of. */
    private static final double SHORTEST_MM = 1e-3;

    /** Where it gives dose, from the voxel's centre. */
    final Vec3 endMm;

    final float photonExcessMeV;
    final int legs;

    /** Whether it ends below the cutoff. That leg is taken only from light tissue. */
    final boolean endsSlow;

    /** By leg, the direction backwards and its reciprocal, as x, y and z. */
    final float[] back;

    final float[] perBack;

    /** By leg and material, its length at unit density. */
    final float[] lengthMm;

    /**
     * By material, what the track's weight is multiplied by at its end and then at the start of each leg. These make up for
     * the material's stopping power and kerma, and for how much likelier the deflection there is in it than it was drawn.
     */
    final float[] factor;

    private record Leg(Vec3 direction, double fromMeV, double toMeV, double detour, double softOdds, double boneOdds) {
        double stopping(int material) {
            return detour * Tables.STOPPING[Tables.row((fromMeV + toMeV) / 2) + material];
        }

        /** What the electron radiates shortens its way, and gives no dose here. */
        double lengthMm(int material) {
            return (fromMeV - toMeV)
                    / (stopping(material) + Kerma.RADIATIVE_STOPPING[Tables.row((fromMeV + toMeV) / 2) + material]);
        }

        double overWater(int material) {
            return stopping(material) / stopping(WATER);
        }
    }

    /**
     * Draws tracks of equal weight.
     *
     * @param ray the photons' direction
     * @param boneShare how far from soft tissue's towards bone's the deflections are drawn; any share gives the same mean
     */
    static List<ElectronTrack> draw(int count, PrimaryBeam beam, Vec3 ray, Vec3 voxelMm, double boneShare, Dice dice) {
        double[] offsets =
                DoubleStream.generate(dice::uniform).limit(STRIDES.length).toArray();
        List<ElectronTrack> tracks = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            int index = n;
            IntToDoubleFunction place = axis -> (offsets[axis] + index * STRIDES[axis]) % 1;
            PrimaryBeam.Start start = beam.startAt((n + dice.uniform()) / count);
            Particle electron = new Particle();
            electron.aim(ray.x(), ray.y(), ray.z());
            electron.turn(start.cosine(), Dice.azimuthAt(place.applyAsDouble(1)));
            tracks.add(new ElectronTrack(
                    legs(electron, start.energyMeV(), start.energyMeV() * place.applyAsDouble(0), boneShare, dice),
                    new Vec3(
                            voxelMm.x() * (place.applyAsDouble(2) - 0.5),
                            voxelMm.y() * (place.applyAsDouble(3) - 0.5),
                            voxelMm.z() * (place.applyAsDouble(4) - 0.5)),
                    start,
                    beam));
        }
        return tracks;
    }

    private static List<Leg> legs(Particle electron, double startMeV, double endMeV, double boneShare, Dice dice) {
        List<Leg> legs = new ArrayList<>();
        double nowMeV = startMeV;
        double stepStartMeV = startMeV;
        double softOdds = 1;
        double boneOdds = 1;
        while (stepStartMeV > Electrons.CUTOFF_MEV) {
            double stepMeV = Tables.stepMeV(stepStartMeV);
            double hingeMeV = stepStartMeV - stepMeV * dice.uniform();
            legs.add(new Leg(direction(electron), nowMeV, Math.max(endMeV, hingeMeV), 1, softOdds, boneOdds));
            if (hingeMeV <= endMeV) {
                return legs;
            }
            int row = Tables.row(stepStartMeV);
            Deflection soft = Deflection.at(row + WATER);
            Deflection bone = Deflection.at(row + BONE);
            Deflection drawn = soft.towards(bone, boneShare);
            double cosine = drawn.drawCosine(dice);
            softOdds = soft.density(cosine) / drawn.density(cosine);
            boneOdds = bone.density(cosine) / drawn.density(cosine);
            electron.turn(cosine, dice.azimuth());
            nowMeV = hingeMeV;
            stepStartMeV -= stepMeV;
        }
        legs.add(new Leg(direction(electron), nowMeV, Math.max(endMeV, stepStartMeV), 1, softOdds, boneOdds));
        if (endMeV < stepStartMeV) {
            legs.add(new Leg(direction(electron), stepStartMeV, endMeV, Electrons.DETOUR, 1, 1));
        }
        return legs;
    }

    /** A step's deflections, as the {@link Tables} give them. */
    private record Deflection(double spread, double wide) {
        static Deflection at(int entry) {
            return new Deflection(Tables.SPREAD[entry], Tables.WIDE[entry]);
        }

        Deflection towards(Deflection other, double share) {
            return new Deflection(spread + share * (other.spread - spread), wide + share * (other.wide - wide));
        }

        double drawCosine(Dice dice) {
            return dice.uniform() < wide
                    ? 2 * dice.uniform() - 1
                    : 1 + spread * Dice.log(1 + dice.uniform() * StrictMath.expm1(-2 / spread));
        }

        double density(double cosine) {
            return wide / 2
                    + (1 - wide) * StrictMath.exp((cosine - 1) / spread) / (-spread * StrictMath.expm1(-2 / spread));
        }
    }

    private static Vec3 direction(Particle electron) {
        return new Vec3(electron.u, electron.v, electron.w);
    }

    private ElectronTrack(List<Leg> forwards, Vec3 endMm, PrimaryBeam.Start start, PrimaryBeam beam) {
        this.endMm = endMm;
        photonExcessMeV = (float) start.photonExcessMeV();
        legs = forwards.size();
        endsSlow = forwards.get(legs - 1).detour() > 1;
        back = new float[3 * legs];
        perBack = new float[3 * legs];
        lengthMm = new float[legs * Tables.MATERIALS];
        factor = new float[(legs + 1) * Tables.MATERIALS];
        for (int n = 0; n < legs; n++) {
            Leg leg = forwards.get(legs - 1 - n);
            setDirection(n, leg.direction().times(-1));
            for (int material = 0; material < Tables.MATERIALS; material++) {
                lengthMm[n * Tables.MATERIALS + material] = (float) Math.max(SHORTEST_MM, leg.lengthMm(material));
                double before = n == legs - 1
                        ? beam.absorption[material]
                        : forwards.get(legs - 2 - n).overWater(material);
                factor[(n + 1) * Tables.MATERIALS + material] = (float)
                        (before / leg.overWater(material) * (material == BONE ? leg.boneOdds() : leg.softOdds()));
                factor[material] = (float) forwards.get(legs - 1).overWater(material);
            }
        }
    }

    private void setDirection(int leg, Vec3 direction) {
        double[] cosines = {direction.x(), direction.y(), direction.z()};
        for (int axis = 0; axis < 3; axis++) {
            back[3 * leg + axis] = (float) cosines[axis];
            // The small offset keeps a path along a wall from being zero times infinity.
            perBack[3 * leg + axis] = (float) (1 / (cosines[axis] + 1e-20));
        }
    }
}
