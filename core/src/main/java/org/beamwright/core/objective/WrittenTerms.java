package org.beamwright.core.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.protocol.Penalty;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.SpatialCoefficients;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.sampling.Anatomy;
import org.beamwright.core.sampling.Region;
import org.beamwright.core.sampling.VoxelSample;

/** The terms of the penalties that a protocol writes (Aleman 2007, chapters 2 and 4). */
final class WrittenTerms {
    private static final double LEAST_COEFFICIENT = 0.001;

    private final VoxelSample sample;
    private final Anatomy anatomy;
    private final Terms terms;
    private final double[] coefficient;

    private WrittenTerms(VoxelSample sample, Terms terms) {
        this.sample = sample;
        this.anatomy = sample.anatomy();
        this.terms = terms;
        coefficient = new double[sample.voxels().length];
        Arrays.fill(coefficient, 1);
        anatomy.protocol().spatial().ifPresent(this::scaleByDistance);
    }

    static void add(VoxelSample sample, Phases phases, Terms terms) {
        WrittenTerms written = new WrittenTerms(sample, terms);
        for (int s = 0; s < sample.anatomy().goals().size(); s++) {
            written.addStructure(s, phases);
        }
    }

    private void addStructure(int structure, Phases phases) {
        StructureGoals goals = anatomy.goals().get(structure);
        for (Penalty penalty : goals.penalties()) {
            if (penalty.kind().isMean()) {
                terms.add(
                        terms.total(),
                        sample.meanRow(structure),
                        penalty.kind().side(),
                        penalty.thresholdGy(),
                        penalty.weight(),
                        penalty.power());
            } else if (phases.count() == 1 || goals.role() == Role.ORGAN) {
                Region owned = sample.ownedBy(s -> s == structure);
                addVoxels(terms.total(), owned, penalty, 0, 1 / owned.totalVoxels());
            } else if (goals.role() == Role.TARGET) {
                addTargetPhase(structure, penalty, phases);
            } else {
                addTissuePhases(structure, penalty, phases);
            }
        }
    }

    /** A target's penalty shapes its own phase, over every target still being treated, as if earlier phases were exact. */
    private void addTargetPhase(int target, Penalty penalty, Phases phases) {
        int phase = lastPhase(target, phases);
        Region treated = sample.ownedBy(s -> s == target || lastPhase(s, phases) > phase);
        addVoxels(1 << phase, treated, penalty, phases.doseBeforeGy(phase), 1 / treated.totalVoxels());
    }

    /** Each phase counts the tissue's total dose, and counts a finished target as tissue for the dose of later phases. */
    private void addTissuePhases(int tissue, Penalty penalty, Phases phases) {
        Region owned = sample.ownedBy(s -> s == tissue);
        double voxels = owned.totalVoxels();
        List<Region> finished = new ArrayList<>();
        double[] shareFromPhase = new double[phases.count()];
        for (int phase = 0; phase < phases.count() && voxels > 0; phase++) {
            for (int earlier = 0; earlier <= phase; earlier++) {
                shareFromPhase[earlier] += 1 / voxels;
            }
            int ending = phase;
            finished.add(sample.ownedBy(s -> lastPhase(s, phases) == ending));
            voxels += finished.get(phase).totalVoxels();
        }
        addVoxels(terms.total(), owned, penalty, 0, shareFromPhase[0]);
        for (int phase = 1; phase < finished.size(); phase++) {
            int laterPhases = terms.total() >> phase << phase;
            addVoxels(laterPhases, finished.get(phase - 1), penalty, phases.doseBeforeGy(phase), shareFromPhase[phase]);
        }
    }

    private int lastPhase(int structure, Phases phases) {
        return anatomy.role(structure) == Role.TARGET
                ? phases.lastPhaseOf(anatomy.goals().get(structure))
                : -1;
    }

    private void addVoxels(int phaseMask, Region region, Penalty penalty, double givenGy, double share) {
        for (int n = 0; n < region.size(); n++) {
            int row = region.rows()[n];
            double weight = penalty.weight() * share * region.voxels()[n] * coefficient[row];
            terms.add(phaseMask, row, penalty.kind().side(), penalty.thresholdGy() - givenGy, weight, penalty.power());
        }
    }

    private void scaleByDistance(SpatialCoefficients spatial) {
        List<float[]> toTumoursMm = IntStream.range(0, anatomy.goals().size())
                .filter(s ->
                        spatial.grossTumours().contains(anatomy.goals().get(s).name()))
                .mapToObj(anatomy::distancesMm)
                .toList();
        if (toTumoursMm.isEmpty()) {
            throw new InputException("the spatial coefficients need a gross tumour, and the case has none of "
                    + spatial.grossTumours() + "; name one that it has");
        }
        for (int row : sample.ownedBy(s -> spatial.allVoxels() || anatomy.role(s) == Role.TARGET)
                .rows()) {
            int voxel = sample.voxels()[row];
            double sum = 0;
            for (float[] distancesMm : toTumoursMm) {
                double distanceCm = distancesMm[voxel] / 10.0;
                sum += distanceCm == 0
                        ? Double.POSITIVE_INFINITY
                        : StrictMath.exp(-spatial.lambdaPerCm() * distanceCm)
                                + spatial.muPerCm() * distanceCm
                                + spatial.beta();
            }
            double floor = anatomy.role(anatomy.owner(voxel)) == Role.TARGET ? spatial.targetFloor() : 0;
            coefficient[row] = Math.min(1, Math.max(Math.max(LEAST_COEFFICIENT, floor), sum));
        }
    }
}
