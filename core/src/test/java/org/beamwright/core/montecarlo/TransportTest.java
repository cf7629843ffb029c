package org.beamwright.core.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.beamwright.core.Outside;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.material.Interactions;
import org.beamwright.core.material.Material;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransportTest {
    private static final Map<String, Float> DENSITIES =
            Map.of("air", 0.001205f, "lung", 0.3f, "adipose", 0.95f, "water", 1f, "muscle", 1.05f, "bone", 1.92f);

    /** Sums all that is left, by voxel. */
    private static final class Sum implements Tally {
        final double[] voxelMeV;

        Sum(int voxels) {
            voxelMeV = new double[voxels];
        }

        @Override
        public void add(int voxel, double xMm, double yMm, double energyMeV) {
            voxelMeV[voxel] += energyMeV;
        }

        @Override
        public float[] scores(long histories) {
            throw new UnsupportedOperationException();
        }

        double totalMeV() {
            return Arrays.stream(voxelMeV).sum();
        }
    }

    private static List<double[]> rows(String file) throws IOException {
        return Files.readAllLines(Outside.shared("data/materials/" + file)).stream()
                .filter(line -> Character.isDigit(line.charAt(0)))
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private static Medium cube(double sideMm, float... layers) {
        return new Medium(new Grid(1, 1, layers.length, Vec3.ZERO, new Vec3(sideMm, sideMm, sideMm)), layers);
    }

    private static Particle downwards(Particle particle, double xyMm, double zMm, double energyMeV) {
        particle.x = xyMm;
        particle.y = xyMm;
        particle.z = zMm;
        particle.aim(0, 0, 1);
        particle.energyMeV = energyMeV;
        particle.weight = 1;
        return particle;
    }

    @Test
    void energyIsLeftOrEscapesInEveryTissue() {
        Grid grid = new Grid(12, 9, 15, Vec3.ZERO, new Vec3(4, 7, 3));
        float[] density = new float[grid.size()];
        Random random = new Random(1);
        for (int voxel = 0; voxel < density.length; voxel++) {
            density[voxel] = new float[] {0, 0.3f, 0.95f, 1, 1.05f, 2.5f}[random.nextInt(6)];
        }
        Sum sum = new Sum(grid.size());
        Transport transport = new Transport(new Medium(grid, density), sum, new Dice(1, 0));
        double sentMeV = 0;
        for (int n = 0; n < 200_000; n++) {
            // Some start along the walls between voxels.
            Particle particle = downwards(
                    new Particle(), n % 2 == 0 ? 28 : 60 * random.nextDouble(), -5, 0.01 + 9.9 * random.nextDouble());
            particle.weight = 0.5 + random.nextDouble();
            sentMeV += particle.energyMeV * particle.weight;
            transport.history(particle, n % 5 == 0 ? Emitter.Kind.ELECTRON : Emitter.Kind.PHOTON);
        }
        assertThat(sum.totalMeV() + transport.escapedMeV()).isCloseTo(sentMeV, withinPercentage(1e-8));
        assertThat(sum.totalMeV()).isGreaterThan(0.05 * sentMeV);
        assertThat(Arrays.stream(sum.voxelMeV).min().orElseThrow()).isNotNegative();
    }

    @ParameterizedTest
    @ValueSource(strings = {"air", "lung", "adipose", "water", "muscle", "bone"})
    void attenuationAndCollisionKermaAreNists(String name) throws IOException {
        float density = Objects.requireNonNull(DENSITIES.get(name));
        for (double[] row : rows("nist_mu_muen_" + name + ".csv")) {
            if (!List.of(0.06, 0.2, 1.25, 3.0, 8.0).contains(row[0])) {
                continue;
            }
            // A denser layer far below makes Woodcock tracking reject most of its stops.
            double sideMm = 400 / (row[1] * density);
            Medium medium = cube(sideMm, density, 2 * density);
            Sum sum = new Sum(2);
            Transport transport = new Transport(medium, sum, new Dice(2, 0));
            int histories = 250_000;
            double pathMm = 0;
            Particle photon = new Particle();
            for (int n = 0; n < histories; n++) {
                int voxel = transport.fly(downwards(photon, sideMm / 2, sideMm / 3, row[0]));
                pathMm += photon.z - sideMm / 3;
                transport.interact(photon, voxel);
            }
            // Secondary photons are not followed, so what is left is collision kerma.
            double attenuation = 10 * histories / (pathMm * density);
            double absorption = attenuation * sum.totalMeV() / (histories * row[0]);
            assertThat(attenuation).as("attenuation at %s MeV", row[0]).isCloseTo(row[1], withinPercentage(1));
            assertThat(absorption).as("kerma at %s MeV", row[0]).isCloseTo(row[2], withinPercentage(1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"air", "water"})
    void stoppingPowersAreEstars(String name) throws IOException {
        Material material = Material.valueOf(name.toUpperCase(Locale.ROOT));
        for (double[] row : rows("estar_" + name + ".csv")) {
            if (row[0] > LinacSource.HIGHEST_MEV) {
                break;
            }
            assertThat(Interactions.collisionStopping(material, row[0])).isCloseTo(row[1], withinPercentage(0.5));
            assertThat(Interactions.radiativeStopping(material, row[0])).isCloseTo(row[2], withinPercentage(2));
        }
    }

    @Test
    void electronsRadiateEstarsYield() throws IOException {
        double[] row = rows("estar_water.csv").stream()
                .filter(r -> r[0] == 6)
                .findFirst()
                .orElseThrow();
        Sum sum = new Sum(1);
        Electrons electrons = new Electrons(cube(1000, 1), sum, new Dice(3, 0), new Bank());
        for (int n = 0; n < 100_000; n++) {
            electrons.follow(downwards(new Particle(), 500, 500, 6));
        }
        assertThat(1 - sum.totalMeV() / 600_000).isCloseTo(row[5], withinPercentage(5));
    }

    /** Fano's theorem: where electrons start in proportion to mass, the dose is the same at any density. */
    @Test
    void doseInEquilibriumDoesNotDependOnDensity() {
        float[] layers = new float[80];
        Arrays.fill(layers, 0.7f);
        Arrays.fill(layers, 37, 43, 0.06f);
        Medium medium = Medium.layers(1e4, layers);
        Sum sum = new Sum(layers.length);
        Dice dice = new Dice(4, 0);
        Electrons electrons = new Electrons(medium, sum, dice, new Bank());
        for (int n = 0; n < 800_000; n++) {
            Particle electron = downwards(new Particle(), 5e3, 25 + 30 * dice.uniform(), 1);
            electron.weight = layers[(int) electron.z];
            electron.turn(2 * dice.uniform() - 1, dice.azimuth());
            electrons.follow(electron);
        }
        for (int layer = 33; layer < 47; layer++) {
            assertThat(sum.voxelMeV[layer] / layers[layer]).isCloseTo(800_000.0 / 30, withinPercentage(2));
        }
    }

    @Test
    void turningKeepsTheLengthAndGivesTheAngle() {
        Dice dice = new Dice(5, 0);
        Particle particle = downwards(new Particle(), 0, 0, 1);
        for (int n = 0; n < 1000; n++) {
            Vec3 before = new Vec3(particle.u, particle.v, particle.w);
            double cosine = n == 0 ? -1 : 2 * dice.uniform() - 1;
            particle.turn(cosine, dice.azimuth());
            Vec3 after = new Vec3(particle.u, particle.v, particle.w);
            assertThat(after.length()).isCloseTo(1, within(1e-7));
            assertThat(after.dot(before)).isCloseTo(cosine, within(1e-7));
        }
    }
}
