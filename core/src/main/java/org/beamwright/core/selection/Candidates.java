package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.beamwright.core.InputException;
import org.beamwright.core.clearance.Clearance;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.search.Directions;
import org.beamwright.core.search.Range;
import org.beamwright.core.search.SearchSpace;

/** The beams that a search may use on one case: those of the user's list or grid that can be delivered. */
public final class Candidates {
    /** Ordering neighbours takes memory in proportion to the square of this. */
    private static final int MAX_CANDIDATES = 20_000;

    private final SearchSettings search;
    private final CandidateSettings settings;
    private final Clearance clearance;
    private final List<Beam> allowed = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** Refuses fixed beams that cannot be used, and settings that leave too few candidates. */
    public Candidates(PlanningCase planningCase, SearchSettings search) {
        this.search = search;
        settings = search.candidates();
        clearance = new Clearance(
                settings.clearance(), planningCase.patient(), planningCase.targetVoxels(), planningCase.isocentreMm());
        Set<Vec3> taken = new HashSet<>();
        for (Beam beam : search.fixed()) {
            objection(beam).ifPresent(reason -> {
                throw new InputException("the fixed beam " + text(beam) + " " + reason + "; change it in --angles");
            });
            if (!taken.add(rounded(beam))) {
                throw new InputException("--angles gives the direction of " + text(beam) + " twice; leave one out");
            }
        }
        if (free() > 0) {
            screen(settings.listed().isEmpty() ? grid() : settings.listed(), taken);
        }
    }

    /** Writes a beam as --angles takes it. */
    public static String text(Beam beam) {
        return Range.text(beam.gantryDeg()) + (beam.couchDeg() == 0 ? "" : ":" + Range.text(beam.couchDeg()));
    }

    /** Returns the sets to choose from. Some beam must be left to choose. */
    public SearchSpace space() {
        return new SearchSpace(allowed, search.fixed(), free());
    }

    int count() {
        return allowed.size();
    }

    int free() {
        return search.beams() - search.fixed().size();
    }

    List<String> warnings() {
        return warnings;
    }

    /** Returns the fixed beams, completed to an equispaced set. A beam that is not allowed gives way to the nearest candidate. */
    List<Beam> equispaced() {
        List<Beam> beams = new ArrayList<>(search.fixed());
        for (Beam beam : ideallySpaced()) {
            Set<Vec3> taken = beams.stream().map(Candidates::rounded).collect(Collectors.toSet());
            if (settings.listed().isEmpty() && objection(beam).isEmpty() && !taken.contains(rounded(beam))) {
                beams.add(beam);
            } else {
                List<Beam> unused = allowed.stream()
                        .filter(other -> !taken.contains(rounded(other)))
                        .toList();
                beams.add(unused.get(Directions.nearest(beam, unused)));
            }
        }
        return beams;
    }

    private List<Beam> ideallySpaced() {
        return Directions.equispaced(search.fixed(), free(), 0).stream()
                .map(beam -> new Beam(beam.gantryDeg(), 0, settings.collimatorDeg()))
                .toList();
    }

    private void screen(List<Beam> offered, Set<Vec3> taken) {
        if (offered.size() > MAX_CANDIDATES) {
            throw new InputException("there are " + offered.size() + " candidate beams, and at most " + MAX_CANDIDATES
                    + " are taken; raise --gantry-step or --couch-step, or shorten --candidates");
        }
        List<String> refusals = new ArrayList<>();
        for (Beam beam : offered) {
            Optional<String> objection = objection(beam);
            if (objection.isPresent()) {
                refusals.add(text(beam) + " " + objection.get());
            } else if (taken.add(rounded(beam))) {
                allowed.add(beam);
            }
        }
        if (allowed.size() < free()) {
            throw new InputException(free() + " beams are to be chosen, but only " + allowed.size()
                    + " candidates can be used" + (refusals.isEmpty() ? "" : " (" + refusals.get(0) + ")")
                    + "; lower --beams or allow more candidates");
        }
        if (!settings.listed().isEmpty()) {
            refusals.forEach(refusal -> warnings.add("A candidate was left out: " + refusal + "."));
        } else if (!equispaced().containsAll(ideallySpaced())) {
            warnings.add("Not every equispaced beam can be used, so the nearest that can stand in: "
                    + equispaced().stream().map(Candidates::text).collect(Collectors.joining(", ")) + ".");
        }
    }

    /** The least couch rotation comes first, so that it is kept where several beams have one direction. */
    private List<Beam> grid() {
        List<Beam> beams = new ArrayList<>();
        double reachDeg = settings.nonCoplanar() ? settings.clearance().maxCouchDeg() : 0;
        int turns = (int) (reachDeg / settings.couchStepDeg() + 1e-9);
        for (int n = 0; n <= 2 * turns; n++) {
            int turn = n % 2 == 1 ? (n + 1) / 2 : -n / 2;
            for (int step = 0; step * settings.gantryStepDeg() < 360 - Directions.SAME_DEG; step++) {
                beams.add(new Beam(
                        step * settings.gantryStepDeg(), turn * settings.couchStepDeg(), settings.collimatorDeg()));
            }
        }
        return beams;
    }

    private Optional<String> objection(Beam beam) {
        return settings.forbidden().stream()
                .filter(sector -> sector.holds(beam))
                .findFirst()
                .map(sector -> "lies in the forbidden sector " + sector.text() + " (--forbid)")
                .or(() -> clearance.objection(beam));
    }

    private static Vec3 rounded(Beam beam) {
        Vec3 scaled = Directions.of(beam).times(1 / Math.toRadians(Directions.SAME_DEG));
        return new Vec3(Math.rint(scaled.x()) + 0.0, Math.rint(scaled.y()) + 0.0, Math.rint(scaled.z()) + 0.0);
    }
}
