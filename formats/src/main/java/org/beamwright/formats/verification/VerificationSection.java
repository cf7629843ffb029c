package org.beamwright.formats.verification;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.verification.Verification;
import org.beamwright.core.verification.Verifier;
import org.beamwright.formats.html.Chart;
import org.beamwright.formats.html.ColourScale;
import org.beamwright.formats.html.Html;
import org.beamwright.formats.html.Section;
import org.beamwright.formats.html.SliceViewer;
import org.beamwright.formats.report.Palette;
import org.beamwright.formats.text.Decimals;

/** The part of a plan's report that compares its dose with Monte Carlo. */
public final class VerificationSection {
    private VerificationSection() {}

    public static Section of(Verifier job, Verification result, VerificationSummary summary) {
        Map<String, String> colours = Palette.of(job.protocol());
        Map<String, Double> passRates = result.strict().passRates();
        long met = summary.criteria().stream()
                .filter(VerificationSummary.Verdict::met)
                .count();
        long planned = summary.criteria().stream()
                .filter(VerificationSummary.Verdict::metByPencilBeam)
                .count();
        return Section.of(
                "Verification",
                Html.tiles(List.of(
                        Html.tile(
                                "Verdict",
                                Html.verdict(summary.passed(), summary.passed() ? "passed" : "failed"),
                                "by gamma, criteria and the targets' doses"),
                        Html.tile(
                                "Gamma, 3 %/2 mm",
                                percent(Objects.requireNonNull(passRates.get(Verification.DECIDING))) + " % pass",
                                passRates.entrySet().stream()
                                        .filter(rate -> !rate.getKey().equals(Verification.DECIDING))
                                        .map(rate -> percent(rate.getValue()) + " % at " + rate.getKey())
                                        .collect(Collectors.joining(", "))),
                        Html.tile(
                                "Criteria by Monte Carlo",
                                met + " of " + summary.criteria().size(),
                                planned + " in the plan"),
                        Html.tile(
                                "Noise in the targets",
                                percent(summary.targetNoise()) + " %",
                                Decimals.fixed(summary.histories() / 1e6, 1) + " million histories, dose to "
                                        + result.strict().planned().doseTo().text() + ", seed " + summary.seed()))),
                summary.findings().isEmpty()
                        ? Html.paragraph("A new simulation confirms the plan's dose in every tissue and target.")
                        : Html.warnings(summary.findings()),
                Html.table(
                        List.of(
                                "Tissue",
                                "Compared (cc)",
                                "Pass at 3 %/3 mm (%)",
                                "Plan less Monte Carlo (% of the mean dose)"),
                        summary.tissues().stream()
                                .map(tissue -> List.of(
                                        tissue.tissue(),
                                        Decimals.fixed(tissue.volumeCc(), 0),
                                        percent(tissue.gammaPassRate()),
                                        percent(tissue.pencilBeamExcess())))
                                .toList()),
                Html.of("<h3>Gamma index at 3 %/2 mm</h3>"),
                new SliceViewer(job.patient(), colours, job.treatment().isocentreMm())
                        .show(result.strict().gamma(), ColourScale.diverging(0, 2), "gamma"),
                Html.note(
                        "Red voxels fail. The index is global, above 10 % of the highest dose. Each simulated voxel looks for its dose in the planned one, and its standard error counts against it."),
                Html.of("<h3>Dose-volume histograms</h3>"),
                Html.columns(List.of(
                        Html.join(histograms(result, colours), Html.note("Solid: the plan. Dashed: Monte Carlo.")),
                        differences(summary))),
                summary.criteria().isEmpty() ? Html.EMPTY : criteria(summary));
    }

    private static Html histograms(Verification result, Map<String, String> colours) {
        double stepGy = result.structures().stream()
                        .mapToDouble(doses -> doses.planned().maxGy())
                        .max()
                        .orElseThrow()
                / 200;
        Chart chart = new Chart("Planned and simulated", "Dose (Gy)", "Volume (%)")
                .yRange(0, 100)
                .xRange(0, 215 * stepGy);
        for (Verification.Doses doses : result.structures()) {
            String name = doses.goals().name();
            String colour = Objects.requireNonNull(colours.get(name));
            double[] planned = doses.planned().curvePercent(stepGy);
            double[] simulated = doses.simulated().curvePercent(stepGy);
            chart.line(name, colour, steps(planned.length, stepGy), planned)
                    .dashed("", colour, steps(simulated.length, stepGy), simulated);
        }
        return chart.html();
    }

    private static Html differences(VerificationSummary summary) {
        Map<String, List<String>> rows = new LinkedHashMap<>();
        Set<String> header = new LinkedHashSet<>(List.of("Monte Carlo less plan (Gy)"));
        for (VerificationSummary.Statistic figure : summary.dvh()) {
            header.add(figure.statistic());
            rows.computeIfAbsent(figure.structure(), name -> new ArrayList<>(List.of(name)))
                    .add(Decimals.fixed(figure.monteCarloGy() - figure.pencilBeamGy(), 2));
        }
        return Html.table(List.copyOf(header), List.copyOf(rows.values()));
    }

    private static Html criteria(VerificationSummary summary) {
        return Html.join(
                Html.of("<h3>Criteria by Monte Carlo</h3>"),
                Html.table(
                        List.of("Structure", "Criterion", "Plan", "Monte Carlo", "Without noise", ""),
                        summary.criteria().stream()
                                .map(verdict -> List.of(
                                        verdict.structure(),
                                        verdict.criterion(),
                                        Decimals.fixed(verdict.pencilBeam(), 2) + " " + verdict.unit(),
                                        Decimals.fixed(verdict.monteCarlo(), 2) + " " + verdict.unit(),
                                        Decimals.fixed(verdict.monteCarloWithoutNoise(), 2) + " " + verdict.unit(),
                                        Html.verdict(verdict.met(), verdict.met() ? "met" : "missed")))
                                .toList()),
                Html.note(
                        "Noise lowers a histogram's least doses and raises its highest. The verdict is on the simulated value extrapolated to no noise from the whole simulation and its halves."));
    }

    private static double[] steps(int count, double stepGy) {
        return IntStream.range(0, count).mapToDouble(n -> n * stepGy).toArray();
    }

    private static String percent(double share) {
        return Decimals.fixed(100 * share, 1);
    }
}
