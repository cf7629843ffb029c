package org.beamwright.bench.fluence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.fluence.SolverSettings.Method;

/** The dissertation's tables 2-1 to 2-5: the interior-point variants on five beams of 10 mm beamlets. */
final class Variants {
    private static final double NEAR_OPTIMAL_GAP = 0.001;
    private static final List<Double> RELATIVE_GAPS = List.of(0.0015, 0.001, 0.0005, 0.0001);
    private static final List<String> RELATIVE_GAP_NAMES = List.of("0.15 %", "0.1 %", "0.05 %", "0.01 %");
    private static final List<Double> WARM_START_GAPS = List.of(0.1, 0.01);
    private static final List<Method> HESSIANS =
            List.of(Method.TRUE_HESSIAN, Method.BFGS_HESSIAN, Method.SINGLE_HESSIAN);

    private final List<String> names;
    private final List<FluenceProblem> problems;
    private final Map<SolverSettings, List<Timed>> runs = new HashMap<>();

    Variants(List<BenchCase> cases) {
        names = cases.stream().map(BenchCase::name).toList();
        problems = cases.stream()
                .map(benchCase -> benchCase.optimum(5, 10).problem())
                .toList();
        // Keeps the compilation of each method's code out of its first cell.
        HESSIANS.forEach(method -> Timed.solve(problems.get(0), SolverSettings.of(method, BenchCase.GAP), null));
    }

    void print(Tables out) {
        List<List<Object>> seconds = new ArrayList<>();
        List<List<Object>> values = new ArrayList<>();
        List<List<Object>> increases = new ArrayList<>();
        for (Method method :
                Stream.concat(HESSIANS.stream(), Stream.of(Method.AUTO)).toList()) {
            for (boolean drop : method.isInteriorPoint() ? List.of(false, true) : List.of(false)) {
                List<Object> name = List.of(text(method), drop ? "yes" : "no");
                List<Timed> tight = cold(nearOptimal(method).withDropInsignificant(drop));
                List<List<Timed>> loose = RELATIVE_GAPS.stream()
                        .map(gap -> cold(SolverSettings.of(method, gap).withDropInsignificant(drop)))
                        .toList();
                seconds.add(joined(
                        name, Stream.concat(Stream.of(tight), loose.stream()).map(Variants::meanSeconds)));
                values.add(joined(name, tight.stream().map(timed -> Tables.fixed(timed.objective(), 4))));
                increases.add(joined(name, loose.stream().map(timed -> meanPercentAbove(timed, tight))));
            }
        }
        List<String> header = List.of("Method", "Drop insignificant");
        out.print(
                "Table 2-1. Mean seconds to a proved gap (* not reached on some case)",
                joined(header, Stream.concat(Stream.of("Absolute 0.001"), RELATIVE_GAP_NAMES.stream())),
                seconds);
        out.print("Table 2-2. Objective at an absolute gap of 0.001", joined(header, names.stream()), values);
        out.print(
                "Table 2-3. Mean % by which a relative gap leaves the objective above table 2-2",
                joined(header, RELATIVE_GAP_NAMES.stream()), increases);
        printWarmStarts("Table 2-4. Interior-point", Method.SINGLE_HESSIAN, out);
        printWarmStarts("Table 2-5. Projected-gradient", Method.FIRST_ORDER, out);
    }

    private void printWarmStarts(String title, Method starter, Tables out) {
        List<List<Object>> rows = new ArrayList<>();
        for (Method method : HESSIANS) {
            for (double gap : WARM_START_GAPS) {
                List<Timed> starts = cold(SolverSettings.of(starter, gap));
                List<Timed> plain = cold(nearOptimal(method));
                List<Timed> finals = IntStream.range(0, problems.size())
                        .mapToObj(i -> Timed.solve(
                                problems.get(i),
                                nearOptimal(method),
                                starts.get(i).solution().x()))
                        .toList();
                double saved = 1 - (sumSeconds(starts) + sumSeconds(finals)) / sumSeconds(plain);
                rows.add(List.of(
                        text(method),
                        Tables.fixed(100 * gap, 0),
                        meanSeconds(starts),
                        meanSeconds(finals),
                        meanPercentAbove(starts, finals),
                        meanPercentAbove(finals, plain),
                        Tables.fixed(100 * saved, 0)));
            }
        }
        out.print(
                title + " warm starts, finished to an absolute gap of 0.001",
                List.of(
                        "Method",
                        "Start's gap %",
                        "Start s",
                        "Finish s",
                        "Start above finish %",
                        "Finish above cold %",
                        "Time saved %"),
                rows);
    }

    private List<Timed> cold(SolverSettings settings) {
        return runs.computeIfAbsent(
                settings,
                key -> problems.stream()
                        .map(problem -> Timed.solve(problem, key, null))
                        .toList());
    }

    private static SolverSettings nearOptimal(Method method) {
        return SolverSettings.of(method, 0).withAbsoluteGap(NEAR_OPTIMAL_GAP);
    }

    private static double sumSeconds(List<Timed> cases) {
        return cases.stream().mapToDouble(Timed::seconds).sum();
    }

    private static String meanSeconds(List<Timed> cases) {
        boolean missed = cases.stream().anyMatch(timed -> timed.solution().status() != Solution.Status.SOLVED);
        return Tables.fixed(sumSeconds(cases) / cases.size(), 2) + (missed ? "*" : "");
    }

    private static String meanPercentAbove(List<Timed> cases, List<Timed> bases) {
        double ratios = IntStream.range(0, cases.size())
                .mapToDouble(i -> cases.get(i).objective() / bases.get(i).objective())
                .sum();
        return Tables.percentAbove(ratios, cases.size());
    }

    private static String text(Method method) {
        return method.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static <T> List<T> joined(List<T> first, Stream<? extends T> rest) {
        return Stream.<T>concat(first.stream(), rest).toList();
    }
}
