package org.beamwright.formats.verification;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.verification.Verification;
import org.beamwright.formats.text.Json;

/**
 * The part of verification.json that every version has. Rates, noise and excess are shares from 0 to 1. What is named for
 * the pencil beam is the plan's own dose, by whichever engine.
 *
 * @param targetNoise the standard error of the noisiest target's voxels, over its mean dose
 */
public record VerificationSummary(
        int version,
        double gammaPassRate,
        boolean passed,
        double targetNoise,
        long histories,
        long seed,
        double seconds,
        List<String> findings,
        List<Tissue> tissues,
        List<Statistic> dvh,
        List<Verdict> criteria) {
    private static final int VERSION = 2;

    /** The compared voxels of one tissue, and by how much their planned mean dose exceeds the simulated one. */
    public record Tissue(String tissue, double volumeCc, double gammaPassRate, double pencilBeamExcess) {}

    /** One figure of a structure's histogram by both engines. */
    public record Statistic(String structure, String statistic, double pencilBeamGy, double monteCarloGy) {}

    /** A criterion by both engines. Whether it is met is judged on the value without noise. */
    public record Verdict(
            String structure,
            String criterion,
            String unit,
            double pencilBeam,
            double monteCarlo,
            double monteCarloWithoutNoise,
            boolean metByPencilBeam,
            boolean met) {}

    public static VerificationSummary of(Verification result, long seed, double seconds) {
        return new VerificationSummary(
                VERSION,
                result.passRate(),
                result.passed(),
                result.simulated().noise(),
                result.simulated().histories(),
                seed,
                seconds,
                result.findings(),
                result.tissues().stream()
                        .map(tissue -> new Tissue(
                                tissue.kind().label(), tissue.volumeCc(), tissue.passRate(), tissue.excess()))
                        .toList(),
                result.structures().stream()
                        .flatMap(VerificationSummary::statistics)
                        .toList(),
                result.structures().stream()
                        .flatMap(doses -> doses.goals().criteria().stream().map(criterion -> verdict(doses, criterion)))
                        .toList());
    }

    /** Returns the whole of verification.json: this summary of the result, and what version 2 adds to it. */
    public String json(Verification result) {
        Verification.Strict strict = result.strict();
        ObjectNode root = (ObjectNode) Json.tree(this);
        root.set("gammaPassRates", Json.tree(strict.passRates()));
        root.set("coldSpots", Json.tree(strict.coldSpots()));
        root.put("plannedBy", strict.planned().engine().text());
        root.put("doseTo", strict.planned().doseTo().text());
        return Json.text(root);
    }

    private static Stream<Statistic> statistics(Verification.Doses doses) {
        String name = doses.goals().name();
        return Stream.concat(
                Stream.of(new Statistic(
                        name,
                        "Mean",
                        doses.planned().meanGy(),
                        doses.simulated().meanGy())),
                IntStream.of(95, 50, 2)
                        .mapToObj(percent -> new Statistic(
                                name,
                                "D" + percent,
                                doses.planned().doseAtPercentGy(percent),
                                doses.simulated().doseAtPercentGy(percent))));
    }

    private static Verdict verdict(Verification.Doses doses, Criterion criterion) {
        double planned = doses.planned().value(criterion);
        double withoutNoise = doses.withoutNoise(criterion);
        return new Verdict(
                doses.goals().name(),
                criterion.text(),
                criterion.metric().unit(),
                planned,
                doses.simulated().value(criterion),
                withoutNoise,
                doses.isMetInPlan(criterion),
                criterion.isMetBy(withoutNoise));
    }
}
