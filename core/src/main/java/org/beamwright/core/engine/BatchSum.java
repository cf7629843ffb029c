package org.beamwright.core.engine;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.montecarlo.DoseBatch;
import org.beamwright.core.montecarlo.DoseTo;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Sectors;
import org.beamwright.core.patient.PatientCase;

/**
 * One irradiation's Monte Carlo batches, summed into parts with their tracks as weights.
 *
 * <p>A batch of fixed beams is an estimate of some of them, and goes to one part. A batch of an arc holds only some sectors, and goes to every
 * part. Its sample of the noise is added to half of the parts and taken from the others, by a row of a Hadamard matrix, so that the parts differ
 * as independent runs would.
 */
final class BatchSum {
    private static final int FEWEST_TRACKS = 4;

    /** A batch of this size takes a few seconds, so that a lost one costs little. */
    private static final int MOST_TRACKS_IN_BATCH = 1000;

    /** Fixed beams are dealt out to batches of their own, which many workers can share. Each batch sends back a whole volume. */
    private static final int MOST_HANDS = 5;

    private static final int FEWEST_TRACKS_IN_HAND = 20;

    /** What a sector costs before its first track, in tracks. */
    private static final int TRACKS_IN_SECTOR = 20;

    /** So that a rough run too keeps several workers busy. */
    private static final int FEWEST_ARC_BATCHES = 12;

    private final BeamModel model;
    private final Sectors sectors;
    private final double peakMu;
    private final float[][] sumGy;
    private int tracks;
    private long histories;

    /** A batch to be run. Its place is its part, or for an arc its row of the matrix. */
    final class Share {
        private final Sectors hand;
        private final int each;
        private final int place;

        private Share(Sectors hand, int each, int place) {
            this.hand = hand;
            this.each = each;
            this.place = place;
        }

        DoseBatch batch(PatientCase patient, List<String> decisive, boolean onLattice, long seed, int index) {
            return new DoseBatch(
                    patient,
                    model,
                    decisive,
                    onLattice,
                    hand.exposures(),
                    seed,
                    index,
                    each,
                    isArc() ? hand.sizes() : List.of());
        }

        void add(DoseBatch.Result result) {
            if (isArc()) {
                for (int part = 0; part < sumGy.length; part++) {
                    add(part, each, result.doseGy());
                    add(
                            part,
                            (float) (each * Math.sqrt(sumGy.length - 1))
                                    * (Integer.bitCount(part & place) % 2 == 0 ? 1 : -1),
                            result.noiseGy());
                }
            } else {
                add(place, each, result.doseGy());
            }
            histories += result.histories();
        }

        private void add(int part, float weight, float[] doseGy) {
            for (int n = 0; n < doseGy.length; n++) {
                sumGy[part][n] += weight * doseGy[n];
            }
        }
    }

    BatchSum(Irradiation irradiation, double sectorDeg, int parts, int voxels) {
        model = irradiation.model();
        sectors = Sectors.of(
                irradiation.exposures().stream()
                        .filter(exposure -> exposure.peakMu() > 0)
                        .toList(),
                sectorDeg);
        peakMu = sectors.exposures().stream().mapToDouble(Exposure::peakMu).sum();
        sumGy = new float[parts][voxels];
    }

    double peakMu() {
        return peakMu;
    }

    boolean isArc() {
        return sectors.areShared();
    }

    /** Returns the tracks so far, over all exposures or sectors, that one part stands for. */
    double tracksInPart() {
        return (double) tracks * sectors.count() * (isArc() ? 2.0 / sumGy.length : 1);
    }

    /** Lists the batches that give each part so many more tracks. */
    List<Share> plan(double moreTracks) {
        int parts = sumGy.length;
        if (sectors.count() == 0) {
            return List.of();
        }
        if (isArc()) {
            return planArc(moreTracks * parts, parts - 1);
        }
        int rounds = (int) Math.ceil(moreTracks / MOST_TRACKS_IN_BATCH);
        // Voxels take a half or a quarter of the tracks, which should be whole.
        int each = Math.max(FEWEST_TRACKS, 4 * (int) Math.ceil(moreTracks / (4.0 * rounds * sectors.count())));
        tracks += rounds * each;
        List<Sectors> hands = sectors.dealt(
                Math.min(MOST_HANDS, (int) Math.ceil((double) each * sectors.count() / FEWEST_TRACKS_IN_HAND)));
        return hands.stream()
                .flatMap(hand -> IntStream.range(0, rounds * parts).mapToObj(n -> new Share(hand, each, n % parts)))
                .toList();
    }

    private List<Share> planArc(double allTracks, int rows) {
        int rounds = (int) Math.ceil(allTracks / (MOST_TRACKS_IN_BATCH * sectors.count()));
        int each = 4 * (int) Math.ceil(allTracks / (8.0 * rounds * sectors.count()));
        double batches = (2.0 * each + TRACKS_IN_SECTOR) * sectors.count() / MOST_TRACKS_IN_BATCH;
        List<Sectors> hands = sectors.dealt(rows * (int) Math.ceil(Math.max(FEWEST_ARC_BATCHES, batches) / rows));
        tracks += rounds * each;
        return IntStream.range(0, rounds * hands.size())
                .mapToObj(n -> new Share(hands.get(n % hands.size()), each, 1 + n % rows))
                .toList();
    }

    /** @param voxels the patient's dose voxels */
    DoseEstimate estimate(PatientCase patient, int[] voxels, DoseTo doseTo) {
        int parts = sumGy.length;
        float[][] partsGy = new float[parts][patient.grid().size()];
        float[] doseGy = new float[patient.grid().size()];
        for (int n = 0; n < voxels.length && tracks > 0; n++) {
            int voxel = voxels[n];
            float scale = (float) (doseTo.perDoseToWater(patient.density()[voxel]) / tracks);
            for (int part = 0; part < parts; part++) {
                partsGy[part][voxel] = scale * sumGy[part][n];
                doseGy[voxel] += partsGy[part][voxel] / parts;
            }
            doseGy[voxel] = Math.max(0, doseGy[voxel]);
        }
        return new DoseEstimate(doseGy, List.of(partsGy), histories);
    }
}
