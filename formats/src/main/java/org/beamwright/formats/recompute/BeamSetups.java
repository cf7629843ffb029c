package org.beamwright.formats.recompute;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.beamwright.core.commissioning.FieldSizeCheck;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.PatientPosition;
import org.beamwright.core.machine.BeamMode;
import org.beamwright.core.machine.BuiltInBeams;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;
import org.beamwright.core.recompute.Calibration;
import org.beamwright.core.recompute.PlannedBeam;
import org.beamwright.formats.dicom.ImportedBeam;
import org.beamwright.formats.dicom.ImportedPlan;
import org.beamwright.formats.machine.MachineMatcher;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Gives each of a plan's beams a collimator and a beam model, and keeps a list of all that this assumes. */
final class BeamSetups {

    /** A dose point this near the isocentre is the isocentre, written with other digits. */
    private static final double SAME_POINT_MM = 0.1;

    private final ImportedPlan plan;
    private final Linac linac;
    private final Consumer<String> warnings;
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Map<BeamModel, Double> outputs = new HashMap<>();
    private final Map<List<Object>, Machine> machines = new HashMap<>();

    /** A beam as the plan has it and as it is computed, with how long it takes at the machine's top speeds. */
    record Setup(ImportedBeam source, PlannedBeam planned, double seconds) {}

    BeamSetups(ImportedPlan plan, Linac linac, Consumer<String> warnings) {
        this.plan = plan;
        this.linac = linac;
        this.warnings = warnings;
    }

    List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    /** Returns the beam's own obstacles, and what the linac lacks for it. */
    List<String> obstacles(ImportedBeam beam) {
        List<String> obstacles = new ArrayList<>(beam.obstacles());
        if (beam.energy().isPresent() && linac.model(energy(beam)).isEmpty()) {
            obstacles.add("an energy with no beam model, " + energy(beam).text() + ", where "
                    + linac.machine()
                            .map(machine -> "the machine has "
                                    + texts(machine.modes().stream().map(BeamMode::energy)))
                            .orElse("those built in are " + texts(BuiltInBeams.energies().stream()))
                    + " (`beamwright commission` makes one for --beam-model)");
        }
        if (linac.machine().isPresent()
                && beam.path().isPresent()
                && layersOf(
                                linac.machine().get().collimator(),
                                beam.path().get().leafEdgesMm())
                        .isEmpty()) {
            obstacles.add("other leaves than the machine "
                    + Words.quote(linac.machine().get().name()));
        }
        return obstacles;
    }

    /** Takes beams that have no obstacle, and the position for any that states none. */
    List<Setup> of(List<ImportedBeam> chosen, Supplier<PatientPosition> position) {
        List<Setup> setups = chosen.stream()
                .map(beam -> setup(beam, beam.position().orElseGet(position)))
                .toList();
        setups.stream()
                .map(Setup::planned)
                .collect(Collectors.groupingBy(
                        beam -> List.of(beam.model(), beam.collimator()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(alike -> FieldSizeCheck.warning(
                                alike.get(0).model(),
                                alike.get(0).collimator(),
                                alike.stream().map(PlannedBeam::field).toList())
                        .ifPresent(warnings));
        linac.models().stream()
                .filter(model -> setups.stream()
                        .noneMatch(setup -> setup.planned().model().equals(model)))
                .forEach(model -> warnings.accept(
                        "The beam model " + Words.quote(model.name()) + " is not used, since no beam is of "
                                + BuiltInBeams.energyOf(model).text()));
        return setups;
    }

    private Setup setup(ImportedBeam beam, PatientPosition position) {
        ImportedBeam.BeamPath path = beam.path().orElseThrow();
        Energy energy = energy(beam);
        if (!beam.energy().orElseThrow().equals(energy)) {
            warnings.accept("The beams of " + beam.radiation() + " are computed as " + energy.text() + " (--energy)");
        }
        BeamModel model = linac.model(energy).orElseThrow();
        Machine machine = machines.computeIfAbsent(
                List.of(
                        energy,
                        path.leafEdgesMm().stream().map(Arrays::toString).toList()),
                alike -> machine(path.leafEdgesMm(), energy, model));
        Field field = new Field(energy, path.points());
        return new Setup(
                beam,
                new PlannedBeam(
                        field,
                        beam.share().fractions(),
                        position,
                        path.isocentreMm(),
                        machine.collimator(),
                        model,
                        outputs.computeIfAbsent(model, this::output),
                        beam.share()
                                .dosePointMm()
                                .map(mm -> mm.minus(path.isocentreMm()).length() < SAME_POINT_MM
                                        ? path.isocentreMm()
                                        : mm)),
                field.seconds(machine));
    }

    /** Returns a machine of this energy alone, with its layers in the plan's order. */
    private Machine machine(List<double[]> edgesMm, Energy energy, BeamModel model) {
        Machine matched =
                MachineMatcher.forLeaves(edgesMm, Map.of(energy, model)).only(model);
        if (edgesMm.isEmpty()) {
            return matched;
        }
        Machine like = linac.machine()
                .map(given -> linac.mode(energy).isPresent() ? given.only(model) : given)
                .orElse(matched);
        List<LeafLayer> layers = layersOf(like.collimator(), edgesMm).orElseThrow();
        String source = "those of the machine " + Words.quote(like.name());
        if (linac.machine().isEmpty() && plan.ownLeaves().isPresent()) {
            layers = edgesMm.stream().map(plan.ownLeaves().get()::on).toList();
            source = "as the plan states them";
        } else if (linac.machine().isEmpty()) {
            Optional<String> builtIn = MachineMatcher.builtInWith(edgesMm);
            source = builtIn.map(
                            name -> "taken as those of the built-in machine " + name + ", which has the same borders")
                    .orElse("taken as ideal ones");
            if (builtIn.isEmpty()) {
                warnings.accept(
                        "No built-in machine has the plan's leaves, so their transmission is a guess and their tips are sharp; --machine gives the true ones");
            }
        }
        LeafLayer first = layers.get(0);
        assumptions.add("At " + energy.text() + " the leaves are " + source + ": a transmission of "
                + Decimals.significant(100 * first.transmission(), 3) + " %, a dosimetric leaf gap of "
                + Decimals.plain(first.dosimetricGapMm()) + " mm and a tongue of " + Decimals.plain(first.tongueMm())
                + " mm.");
        return new Machine(
                like.name(),
                like.collimator().withLayers(layers),
                like.speeds(),
                like.headroom(),
                List.of(new BeamMode(
                        energy, linac.mode(energy).orElse(matched.mode(energy)).muPerMinute(), model)));
    }

    private double output(BeamModel model) {
        Energy energy = BuiltInBeams.energyOf(model);
        boolean builtIn = BuiltInBeams.energies().contains(energy)
                && BuiltInBeams.of(energy).equals(model);
        assumptions.add(energy.text() + " is computed with the " + (builtIn ? "built-in " : "") + "beam model "
                + Words.quote(model.name()) + (builtIn ? ", which is not of your linac. " : ". ")
                + String.join(" ", model.basis().notes()));
        Calibration calibration = linac.calibration()
                .orElseGet(() -> new Calibration(Calibration.SetUp.PEAK_SSD, Calibration.SetUp.PEAK_SSD.doseGy(model)));
        double output = linac.calibration().map(given -> given.output(model)).orElse(1.0);
        assumptions.add("100 MU of " + energy.text() + " give " + Decimals.fixed(calibration.gyPer100Mu(), 2)
                + " Gy in a 10 x 10 cm field " + calibration.setUp().text()
                + (linac.calibration().isPresent()
                        ? " (--calibration), which is " + Decimals.fixed(output, 3) + " times the model's own dose."
                        : ", as in the model. No plan states its linac's calibration; --calibration gives it."));
        return output;
    }

    private Energy energy(ImportedBeam beam) {
        return linac.energy().or(beam::energy).orElseThrow();
    }

    private static Optional<List<LeafLayer>> layersOf(Collimator collimator, List<double[]> layersEdgesMm) {
        List<LeafLayer> layers = layersEdgesMm.stream()
                .flatMap(edgesMm -> MachineMatcher.layerWith(collimator, edgesMm).stream())
                .toList();
        return layersEdgesMm.isEmpty()
                        || (layers.size() == layersEdgesMm.size()
                                && layers.size() == collimator.layers().size())
                ? Optional.of(layers)
                : Optional.empty();
    }

    private static String texts(Stream<Energy> energies) {
        return energies.map(Energy::text).collect(Collectors.joining(", "));
    }
}
