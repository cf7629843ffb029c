package org.beamwright.core.commissioning;

import java.util.Arrays;
import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.LinacSource;
import org.beamwright.core.montecarlo.Batches;
import org.beamwright.core.montecarlo.Tank;
import org.beamwright.core.tank.TankDoses;
import org.beamwright.core.tank.WaterTank;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Makes the beam model of a flattened 6 MV linac. The same inputs give the same model with any number of workers. */
public record Commissioning(String name, Measurements measured, long histories, long seed) {
    public static final long FEWEST_HISTORIES = 1_000_000;

    /** A depth dose that is missed by this much belongs to another kind of beam. */
    private static final double HOPELESS = 0.05;

    public Commissioning {
        BeamModel.checkName(name);
        if (histories < FEWEST_HISTORIES || histories > Batches.MOST_HISTORIES) {
            throw new InputException("commissioning needs 1e6 to 1e11 histories, not " + histories);
        }
    }

    public Commissioned run(Workers workers, Progress progress) {
        progress.stage("simulating rays in water");
        RayKernels kernels = RayKernels.simulate(histories, seed, workers, progress);
        progress.stage("tuning the source");
        SourceTuner.Tuned tuned = new SourceTuner(new OpenField(kernels), measured).tune();
        LinacSource source = rounded(tuned.source());
        progress.stage("fitting the kernel");
        KernelFitter.Fitted fitted = new KernelFitter(kernels, source).fit(workers);
        BeamModel model = new BeamModel(name, source, fitted.kernel());
        List<Agreement> scans =
                measured.scans().stream().map(scan -> compare(model, scan)).toList();
        for (Agreement scan : scans) {
            if (scan.scan().direction() == Scan.Direction.DEPTH
                    ? scan.largestDifference() > HOPELESS
                    : scan.passRate() < 0.5) {
                throw new InputException("no flattened 6 MV beam matches the scan \""
                        + scan.scan().label() + "\" (at best, " + scan.summary()
                        + "); check its energy, field size and SSD");
            }
        }
        return new Commissioned(
                model,
                tuned.shape().topMeV(),
                tuned.shape().filtration(),
                fitted.depthDose(),
                fitted.penumbras(),
                scans,
                measured.points().stream().map(point -> compare(model, point)).toList());
    }

    private static Agreement compare(BeamModel model, Scan scan) {
        List<Double> depthsMm = scan.direction() == Scan.Direction.DEPTH ? List.of() : List.of(scan.depthMm());
        return Agreement.of(
                scan, WaterTank.byPencilBeam(new Tank(scan.fieldMm(), scan.ssdMm(), List.of(), depthsMm), model));
    }

    private static Commissioned.Point compare(BeamModel model, PointDose point) {
        double doseGy = onAxisGy(model, point.fieldMm(), point);
        return new Commissioned.Point(
                point, point.absolute() ? doseGy : doseGy / onAxisGy(model, PointDose.REFERENCE_FIELD_MM, point));
    }

    private static double onAxisGy(BeamModel model, double fieldMm, PointDose point) {
        TankDoses tank = WaterTank.byPencilBeam(new Tank(fieldMm, point.ssdMm(), List.of(), List.of()), model);
        return point.depthMm().isPresent() ? tank.onAxisGy(point.depthMm().getAsDouble()) : tank.peakGy();
    }

    private static LinacSource rounded(LinacSource source) {
        return new LinacSource(
                source.energyEdgesMeV(),
                source.radiusStepMm(),
                source.photons().stream()
                        .map(row ->
                                Arrays.stream(row).map(KernelFitter::rounded).toArray())
                        .toList(),
                KernelFitter.rounded(source.blurXMm()),
                KernelFitter.rounded(source.blurYMm()),
                source.headScatter().stream()
                        .map(halo -> new LinacSource.Halo(KernelFitter.rounded(halo.share()), halo.sigmaMm()))
                        .toList(),
                KernelFitter.rounded(source.electronsPerMm2Mu()));
    }
}
