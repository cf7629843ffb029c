package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;

/** Every way to add some of the candidates to the fixed beams. */
public final class SearchSpace {
    private static final long LEAST_CANDIDATES_PER_BEAM = 4;

    private final List<Beam> candidates;
    private final List<Beam> fixed;
    private final int free;
    private final Vec3[] directions;
    private final Map<Integer, int[]> byDistance = new ConcurrentHashMap<>();

    /** Candidates are sorted by couch and then gantry, so the coplanar ones come first. */
    public SearchSpace(List<Beam> candidates, List<Beam> fixed, int free) {
        if (free < 1 || free > candidates.size()) {
            throw new IllegalArgumentException("cannot choose " + free + " of " + candidates.size() + " candidates");
        }
        this.candidates = candidates.stream().sorted().toList();
        this.fixed = List.copyOf(fixed);
        this.free = free;
        directions = this.candidates.stream().map(Directions::of).toArray(Vec3[]::new);
    }

    public List<Beam> candidates() {
        return candidates;
    }

    /** Returns how many beams the search chooses. */
    public int free() {
        return free;
    }

    /** Returns the fixed beams followed by the chosen ones. */
    public List<Beam> beams(Choice choice) {
        return Stream.concat(fixed.stream(), choice.candidates().stream().map(candidates::get))
                .toList();
    }

    /** Returns how many choices there are. */
    public double size() {
        return subsets(candidates.size(), free);
    }

    /** Returns every choice, for small spaces. */
    public List<Choice> enumerate() {
        List<List<Integer>> prefixes = List.of(List.of());
        for (int slot = 0; slot < free; slot++) {
            int end = candidates.size() - free + slot + 1;
            prefixes = prefixes.stream()
                    .flatMap(prefix -> IntStream.range(prefix.isEmpty() ? 0 : prefix.get(prefix.size() - 1) + 1, end)
                            .mapToObj(next -> Stream.concat(prefix.stream(), Stream.of(next))
                                    .toList()))
                    .toList();
        }
        return prefixes.stream().map(Choice::new).toList();
    }

    /** Returns the coplanar part of the space, whose choices mean the same here, if it is a proper part. */
    public Optional<SearchSpace> coplanarPart() {
        List<Beam> coplanar =
                candidates.stream().filter(beam -> beam.couchDeg() == 0).toList();
        return coplanar.size() > free && coplanar.size() < candidates.size()
                ? Optional.of(new SearchSpace(coplanar, fixed, free))
                : Optional.empty();
    }

    /** Returns the space of those candidates that are at least so far from all before them, unless that leaves little to choose in the plane. */
    @Internal
    public SearchSpace thinned(double leastDeg) {
        double mostCosine = StrictMath.cos(Math.toRadians(leastDeg - Directions.SAME_DEG));
        List<Integer> kept = new ArrayList<>();
        for (int candidate = 0; candidate < directions.length; candidate++) {
            Vec3 direction = directions[candidate];
            if (kept.stream().allMatch(other -> directions[other].dot(direction) <= mostCosine)) {
                kept.add(candidate);
            }
        }
        List<Beam> beams = kept.stream().map(candidates::get).toList();
        return beams.stream().filter(beam -> beam.couchDeg() == 0).count() < LEAST_CANDIDATES_PER_BEAM * free
                ? this
                : new SearchSpace(beams, fixed, free);
    }

    /** Returns the choice of the same beams as one from a part of this space. */
    Choice from(SearchSpace part, Choice choice) {
        return new Choice(choice.candidates().stream()
                .map(candidate -> Collections.binarySearch(candidates, part.candidates.get(candidate)))
                .toList());
    }

    /** Returns the distinct sets nearest to so many rotations of the equispaced one, the unrotated first. */
    List<Choice> rotations(int count) {
        double periodDeg = 360.0 / (fixed.isEmpty() ? free : fixed.size() + free);
        return IntStream.range(0, count)
                .mapToObj(turn -> nearestTo(Directions.equispaced(fixed, free, turn * periodDeg / count)))
                .distinct()
                .toList();
    }

    Choice random(SplittableRandom random) {
        return Choice.of(
                random.ints(0, candidates.size()).distinct().limit(free).toArray());
    }

    Vec3 direction(int candidate) {
        return directions[candidate];
    }

    double angleDeg(int one, int other) {
        return Directions.angleDeg(directions[one], directions[other]);
    }

    /** Returns how far a beam of one set can be from the nearest of the other. */
    double separationDeg(Choice one, Choice other) {
        return one.candidates().stream()
                .mapToDouble(beam -> other.candidates().stream()
                        .mapToDouble(near -> angleDeg(beam, near))
                        .min()
                        .orElseThrow())
                .max()
                .orElseThrow();
    }

    /** Returns all candidates from this one itself to the most nearly opposed. */
    int[] byDistanceFrom(int candidate) {
        return byDistance.computeIfAbsent(
                candidate,
                centre -> IntStream.range(0, directions.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(other -> -directions[centre].dot(directions[other])))
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    /** Returns the usual angle between neighbouring candidates. */
    double stepDeg() {
        int stride = Math.max(1, directions.length / 32);
        double[] gapsDeg = IntStream.iterate(0, c -> c < directions.length, c -> c + stride)
                .mapToDouble(c -> directions.length == 1 ? 180 : angleDeg(c, byDistanceFrom(c)[1]))
                .sorted()
                .toArray();
        return Math.max(0.1, gapsDeg[gapsDeg.length / 2]);
    }

    static double subsets(int of, int size) {
        double count = 1;
        for (int n = 1; n <= size; n++) {
            count = count * (of - size + n) / n;
        }
        return count;
    }

    private Choice nearestTo(List<Beam> wanted) {
        List<Beam> unused = new ArrayList<>(candidates);
        List<Integer> chosen = new ArrayList<>();
        for (Beam beam : wanted) {
            chosen.add(candidates.indexOf(unused.remove(Directions.nearest(beam, unused))));
        }
        return new Choice(chosen);
    }
}
