package org.beamwright.core.planning;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.beamwright.core.InputException;
import org.beamwright.core.delivery.Arc;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.selection.ArcSelector;
import org.beamwright.core.selection.BeamSelector;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Plans one case: chooses its beams, then has workers optimise, certify and sequence them. */
public final class Planner {
    private Planner() {}

    /**
     * Refuses what cannot be planned, without running any task.
     *
     * @param patient holds each of the protocol's structures under the protocol's name, as {@code StructureMatcher} leaves it
     */
    public static PlanningCase check(PatientCase patient, Protocol protocol, BeamModel model, PlanSettings settings) {
        settings.machineFor(model);
        PlanningCase centred = PlanningCase.centred(patient, protocol, model);
        Vec3 isocentreMm = settings.isocentreMm().orElse(centred.isocentreMm());
        if (!(isocentreMm.minus(centred.isocentreMm()).length() <= 200)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the isocentre is more than 200 mm from the middle of the targets (%.0f,%.0f,%.0f); give it in mm, in DICOM patient coordinates",
                    centred.isocentreMm().x(),
                    centred.isocentreMm().y(),
                    centred.isocentreMm().z()));
        }
        PlanningCase planningCase = new PlanningCase(patient, protocol, model, isocentreMm);
        double beamletMm = new Resolution(settings.beamletMm(), 0).beamletMm();
        if (settings.technique().kind() == Technique.Kind.VMAT) {
            new ArcSelector(planningCase, settings.search(), settings.technique()).usual();
        } else {
            BeamSelector.check(planningCase, settings.search(), beamletMm);
        }
        return planningCase;
    }

    /** Returns the plan, judged on its structures' voxels. The same arguments give the same plan on any workers. */
    public static PlanResult plan(
            PatientCase patient,
            Protocol protocol,
            BeamModel model,
            PlanSettings settings,
            Workers workers,
            Progress progress) {
        return plan(StructureShapes.ofVoxels(patient), protocol, model, settings, workers, progress);
    }

    /** Returns the plan for the shapes' patient, judged on those shapes. */
    public static PlanResult plan(
            StructureShapes shapes,
            Protocol protocol,
            BeamModel model,
            PlanSettings settings,
            Workers workers,
            Progress progress) {
        PlanningCase planningCase = check(shapes.patient(), protocol, model, settings);
        long began = System.nanoTime();
        BiFunction<List<Beam>, List<Arc>, Finishing> finishing = (beams, arcs) -> new Finishing(
                ChosenBeams.of(planningCase, beams, settings),
                settings.sequencer(planningCase, arcs),
                shapes,
                settings.dose(),
                settings.search().seed(),
                workers,
                progress);
        Searched found = settings.technique().kind() == Technique.Kind.VMAT
                ? arcs(planningCase, settings, finishing, workers, progress)
                : beams(planningCase, settings, beams -> finishing.apply(beams, List.of()), workers, progress);
        SearchOutcome search = found.search();
        long searched = System.nanoTime();
        Finishing.Finished finished = found.finishing().run();
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("search", (searched - began) / 1e9);
        seconds.put("finish", (System.nanoTime() - searched) / 1e9);
        return new PlanResult(planningCase, settings, search, finished.plan(), finished.problem(), seconds, shapes);
    }

    /** What a search found, and what will make a plan of it. */
    private record Searched(SearchOutcome search, Finishing finishing) {}

    private static Searched arcs(
            PlanningCase planningCase,
            PlanSettings settings,
            BiFunction<List<Beam>, List<Arc>, Finishing> finishing,
            Workers workers,
            Progress progress) {
        ArcSelector.Selection selection = new ArcSelector(planningCase, settings.search(), settings.technique())
                .select(arcs -> settings.movingLeaves(planningCase, arcs), settings.beamletMm(), workers, progress);
        return new Searched(
                selection.outcome(), finishing.apply(selection.outcome().beams(), selection.arcs()));
    }

    /** The last comparison seldom overturns the search, so the leading beams' first step runs beside it. */
    @SuppressWarnings("FutureReturnValueIgnored") // Finishing keeps it.
    private static Searched beams(
            PlanningCase planningCase,
            PlanSettings settings,
            Function<List<Beam>, Finishing> finishing,
            Workers workers,
            Progress progress) {
        Map<List<Beam>, Finishing> begun = new HashMap<>();
        SearchOutcome search = BeamSelector.select(
                planningCase,
                settings.search(),
                settings.beamletMm(),
                workers,
                progress,
                likely -> begun.computeIfAbsent(likely, finishing).begin());
        Finishing chosen = begun.remove(search.beams());
        begun.values().forEach(overturned -> overturned.begin().cancel(true));
        return new Searched(search, chosen == null ? finishing.apply(search.beams()) : chosen);
    }
}
