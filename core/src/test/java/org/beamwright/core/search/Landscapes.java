package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;

/** Spaces and objectives whose optimum can be enumerated. */
final class Landscapes {
    private Landscapes() {}

    static SearchSpace coplanar(int candidates, int free) {
        return new SearchSpace(
                IntStream.range(0, candidates)
                        .mapToObj(n -> Beam.coplanar(360.0 * n / candidates))
                        .toList(),
                List.of(),
                free);
    }

    /** A gantry and couch grid with holes, as a clearance model leaves it. */
    static SearchSpace withHoles(int free, SplittableRandom random) {
        List<Beam> beams = new ArrayList<>();
        for (int couch : new int[] {0, 30, 330}) {
            for (int gantry = 20; gantry < 360; gantry += 45) {
                if (couch == 0 || random.nextInt(3) > 0) {
                    beams.add(new Beam(gantry, couch, 0));
                }
            }
        }
        return new SearchSpace(beams, List.of(), free);
    }

    /** Random directions each want a beam near them. Like a fluence objective, it never rises when a beam is added. */
    static Function<Choice, Value> coverage(SearchSpace space, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Vec3> wishes = random.doubles(9, 0, 360)
                .mapToObj(degrees -> Directions.of(new Beam(degrees, 40 * Math.sin(degrees), 0)))
                .toList();
        return choice -> {
            double cost = 1;
            for (Vec3 wish : wishes) {
                cost += choice.candidates().stream()
                        .mapToDouble(c -> 1 - space.direction(c).dot(wish))
                        .min()
                        .orElseThrow();
            }
            return new Value(100 * cost, 100 * cost * (1 - 1e-4));
        };
    }

    static double optimum(SearchSpace space, Function<Choice, Value> values) {
        return space.enumerate().stream()
                .map(values)
                .mapToDouble(Value::objective)
                .min()
                .orElseThrow();
    }

    static List<Choice> proposals(History history) {
        return IntStream.range(0, history.proposed())
                .mapToObj(history::proposal)
                .toList();
    }
}
