package org.beamwright.bench.dose;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.DoseVoxels;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.MonteCarloEngine;
import org.beamwright.core.montecarlo.Batches;
import org.beamwright.core.montecarlo.DoseTo;
import org.beamwright.core.montecarlo.Simulation;
import org.beamwright.core.montecarlo.VoxelSimulation;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.VoxelBox;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.text.Decimals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** How much sooner the planner's Monte Carlo reaches a given noise than plain histories do, and whether it gives the same dose. */
@Command(
        name = "efficiency",
        description =
                "Compares the planner's Monte Carlo with plain histories on finished plans: 1 / (variance x time) and the mean dose in each target.",
        footer = {"", "Example:", "  beamwright bench efficiency out/pt_1 out/lung"})
public final class EfficiencyBench implements Runnable {
    private static final int PLAIN_BATCHES = 8;
    private static final double NOISE = 0.005;

    @Parameters(arity = "1..*", paramLabel = "PLAN_DIR", description = "Folders that plan wrote.")
    private List<Path> folders = List.of();

    @Option(
            names = "--histories",
            paramLabel = "N",
            description = "Plain histories for each plan (default: ${DEFAULT-VALUE}).")
    private long histories = 60_000_000;

    /** One engine's dose on the patient's grid. */
    private record Timed(DoseEstimate dose, double seconds) {
        static Timed of(Supplier<DoseEstimate> simulate) {
            long began = System.nanoTime();
            DoseEstimate dose = simulate.get();
            return new Timed(dose, (System.nanoTime() - began) / 1e9);
        }

        double noise(int[] voxels) {
            return dose.rmsErrorGy(voxels) / dose.meanGy(voxels);
        }

        double efficiency(int[] voxels) {
            return 1 / (noise(voxels) * noise(voxels) * seconds);
        }

        String text(int[] voxels) {
            return Decimals.fixed(100 * noise(voxels), 2) + " % in " + Decimals.fixed(seconds, 1) + " s";
        }
    }

    @Override
    public void run() {
        System.out.println(
                "| Plan | Target | Plain histories | Planner's | Gain | Difference of the means |\n|---|---|---|---|--:|--:|");
        for (Path folder : folders) {
            PlanFolder plan = PlanFolder.open(folder);
            try (LocalWorkers workers = new LocalWorkers(Parallel.allCores().threads())) {
                Timed plain = Timed.of(() -> plain(plan, workers));
                Timed own = Timed.of(() -> DoseEstimate.total(new MonteCarloEngine(
                                plan.patient(),
                                plan.protocol(),
                                plan.model(),
                                DoseTo.WATER,
                                MonteCarloEngine.Purpose.VERIFYING,
                                1,
                                workers,
                                Progress.SILENT)
                        .to(NOISE)
                        .phases(plan.treatment(), plan.patient().position())));
                for (StructureGoals target : plan.protocol().targets()) {
                    int[] voxels = target.in(plan.patient()).voxels();
                    System.out.println("| "
                            + String.join(
                                    " | ",
                                    plan.name(),
                                    target.name(),
                                    plain.text(voxels),
                                    own.text(voxels),
                                    Decimals.fixed(own.efficiency(voxels) / plain.efficiency(voxels), 0) + "x",
                                    Decimals.fixed(
                                                    100
                                                            * (own.dose().meanGy(voxels)
                                                                            / plain.dose()
                                                                                    .meanGy(voxels)
                                                                    - 1),
                                                    2)
                                            + " %")
                            + " |");
                }
            }
        }
    }

    private DoseEstimate plain(PlanFolder plan, Workers workers) {
        PatientCase patient = plan.patient();
        VoxelBox box = VoxelBox.around(DoseVoxels.of(patient), patient.grid(), 0);
        float[] density = new float[box.grid().size()];
        for (int voxel = 0; voxel < density.length; voxel++) {
            density[voxel] = patient.density()[box.outer(voxel)];
        }
        Treatment treatment = plan.treatment();
        Simulation simulation = new VoxelSimulation(
                box.grid(),
                density,
                plan.model().source(),
                treatment.groups().stream()
                        .flatMap(group -> treatment.exposures(group, patient.position()))
                        .toList());
        float[] meanGy = new float[patient.grid().size()];
        List<float[]> partsGy = new ArrayList<>();
        for (double[] boxGy : Batches.inGroups(simulation, 1, histories, PLAIN_BATCHES, workers, Progress.SILENT)) {
            float[] partGy = new float[meanGy.length];
            for (int voxel = 0; voxel < boxGy.length; voxel++) {
                partGy[box.outer(voxel)] = (float) boxGy[voxel];
                meanGy[box.outer(voxel)] += (float) boxGy[voxel] / PLAIN_BATCHES;
            }
            partsGy.add(partGy);
        }
        return new DoseEstimate(meanGy, partsGy, histories);
    }
}
