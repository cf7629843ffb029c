package org.beamwright.core.objective;

import java.util.List;
import org.beamwright.core.dose.BeamInfluence;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.InfluenceModel;
import org.beamwright.core.dose.Truncation;
import org.beamwright.core.fluence.InfluenceMatrix;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.sampling.VoxelSample;
import org.beamwright.core.task.Workspace;

/** Some beams' dose to a sample's rows, taken from a worker's cache or computed for it. */
final class BeamMatrices {
    /** A second copy of a larger matrix could cost a worker more memory than it has. */
    private static final long MOST_JOINED_BYTES = 256 << 20;

    private final SampleKey sampleKey;
    private final VoxelSample sample;
    private final InfluenceModel model;
    private final List<BeamKey> keys;
    private final Workspace workspace;

    /** Each beam's beamlets, and the matrix that has a column for each of them in turn. */
    record Columns(List<BeamletGrid> beamlets, InfluenceMatrix influence) {}

    private record BeamKey(SampleKey sample, double beamletMm, Truncation truncation, Beam beam) {}

    private record TraceKey(SampleKey sample, Beam beam) {}

    private record JoinedKey(List<BeamKey> beams) {}

    BeamMatrices(
            SampleKey sampleKey,
            InfluenceModel model,
            double beamletMm,
            Truncation truncation,
            List<Beam> beams,
            Workspace workspace) {
        this.sampleKey = sampleKey;
        this.model = model;
        this.workspace = workspace;
        sample = sampleKey.sample(workspace);
        keys = beams.stream()
                .map(beam -> new BeamKey(sampleKey, beamletMm, truncation, beam))
                .toList();
    }

    /** Copies nothing, which suits the sets of a search, each of which takes few passes. */
    Columns beside() {
        List<BeamMatrix> matrices = workspace
                .parallel()
                .map(
                        keys.size(),
                        b -> workspace.cached(keys.get(b), BeamMatrix.class, () -> compute(b), BeamMatrix::bytes));
        return new Columns(
                matrices.stream().map(BeamMatrix::beamlets).toList(),
                InfluenceMatrix.beside(
                        matrices.stream().map(BeamMatrix::influence).toList()));
    }

    /** Copies the beams into one matrix, which pays over the thousands of passes that finish a plan. */
    Columns joined() {
        return workspace.cached(new JoinedKey(keys), Columns.class, this::join, made -> made.influence.bytes());
    }

    /** Returns a beam's full kernel at the rows, which a search never needs. */
    BeamInfluence traced(int b) {
        return workspace.cached(
                new TraceKey(sampleKey, keys.get(b).beam),
                BeamInfluence.class,
                () -> model.trace(frame(b), sample.voxels()),
                BeamInfluence::bytes);
    }

    private Columns join() {
        Columns apart = beside();
        return apart.influence.bytes() > MOST_JOINED_BYTES
                ? apart
                : new Columns(apart.beamlets, apart.influence.joined(workspace.parallel()));
    }

    private BeamMatrix compute(int b) {
        BeamKey key = keys.get(b);
        BeamFrame frame = frame(b);
        // A final plan needs the full kernel too, and so need not trace its beams a second time.
        return BeamMatrix.compute(
                sample,
                frame,
                key.beamletMm,
                beamlets -> sampleKey.voxelsPerStructure() == 0
                        ? traced(b).influence(beamlets, key.truncation)
                        : model.influence(frame, sample.voxels(), beamlets, key.truncation));
    }

    private BeamFrame frame(int b) {
        return sampleKey.planningCase().frame(keys.get(b).beam);
    }
}
