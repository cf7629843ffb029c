import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.*;
import org.beamwright.core.patient.*;
import org.beamwright.core.planning.*;
import org.beamwright.core.protocol.*;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.*;

public class Example {
    static final Grid GRID = new Grid(27, 27, 15, new Vec3(-65, -65, -35), new Vec3(5, 5, 5));

    public static void main(String[] args) {
        Structure body = where("Body", p -> Math.hypot(p.x(), p.y()) < 60);
        Structure target = where("PTV", p -> p.length() < 18);
        Structure cord = where("Cord", p -> Math.hypot(p.x(), p.y() - 30) < 6);
        float[] density = new float[GRID.size()];
        IntStream.of(body.voxels()).forEach(voxel -> density[voxel] = 1);
        PatientCase patient = new PatientCase(GRID, density, PatientPosition.HFS, List.of(target, cord, body));

        Protocol protocol = new Protocol("example", 30, List.of(
                goals("PTV", Role.TARGET, 60, 2, new Criterion(Criterion.Metric.DOSE_AT_PERCENT, 95, true, 57)),
                goals("Cord", Role.ORGAN, 0, 1, new Criterion(Criterion.Metric.MAX, 0, false, 25)),
                goals("Body", Role.TISSUE, 0, 1, new Criterion(Criterion.Metric.MAX, 0, false, 69))),
                0, Optional.empty());
        PlanSettings settings = PlanSettings.defaults().withSearch(SearchSettings.defaults().withBudget(12));

        try (LocalWorkers workers = new LocalWorkers(2)) {
            Plan plan = Planner.plan(patient, protocol, BeamModel.builtIn(), settings, workers, Progress.SILENT).plan();
            plan.beams().forEach(beam -> System.out.println("gantry " + beam.gantryDeg()));
            plan.criteria().forEach(c -> System.out.println(c.structure() + " " + c.criterion().text() + ": " + c.met()));
        }
    }

    static Structure where(String name, Predicate<Vec3> inside) {
        return Structure.ofMask(name, IntStream.range(0, GRID.size()).filter(v -> inside.test(GRID.centreMm(v))).toArray());
    }

    static StructureGoals goals(String name, Role role, double prescriptionGy, int priority, Criterion criterion) {
        return new StructureGoals(name, List.of(), role, false, prescriptionGy, priority, List.of(criterion), List.of());
    }
}
