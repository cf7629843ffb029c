package org.beamwright.cli.cases;

import java.util.List;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.protocol.StructureGoals;

/** How one criterion came out, in the form that plan.json has. */
record Judged(String structure, String criterion, double value, String unit, boolean met) {
    static final List<String> HEADER = List.of("structure", "criterion", "value", "unit", "met");

    static List<Judged> all(StructureGoals goals, Dvh dvh) {
        return goals.criteria().stream()
                .map(c -> new Judged(
                        goals.name(), c.text(), dvh.value(c), c.metric().unit(), c.isMetBy(dvh.value(c))))
                .toList();
    }

    static String text(List<Judged> criteria) {
        return criteria.isEmpty()
                ? ""
                : "\n"
                        + Figures.table(
                                HEADER, criteria.stream().map(Judged::row).toList())
                        + criteria.stream().filter(Judged::met).count() + " of " + criteria.size() + " criteria met\n";
    }

    List<Object> row() {
        return List.of(structure, criterion, value, unit, met ? "yes" : "NO");
    }
}
