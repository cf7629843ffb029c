package org.beamwright.formats.report;

import static org.beamwright.formats.text.Decimals.fixed;

import java.util.List;
import org.beamwright.core.planning.TargetAir;
import org.beamwright.formats.html.Html;
import org.beamwright.formats.html.Section;

/** The coverage of targets that hold air, with and without it. */
final class AirSection {
    private AirSection() {}

    static Section of(Scene scene, List<TargetAir> targets) {
        return Section.of(
                "Air in targets",
                Html.table(
                        List.of(
                                "Target",
                                "Air (%)",
                                "Measure",
                                "With the air (Gy)",
                                "Without (Gy)",
                                "Criteria are judged",
                                "Wall's D0.1cc (Gy)"),
                        targets.stream()
                                .map(air -> List.of(
                                        scene.label(air.structure()),
                                        fixed(air.airPercent(), 1),
                                        air.measure(),
                                        fixed(air.withAirGy(), 1),
                                        fixed(air.withoutAirGy(), 1),
                                        air.excluded() ? "without the air" : "with the air",
                                        fixed(air.wallGy(), 1)))
                                .toList()),
                Html.note(
                        "Air gets its dose from the tissue around it, so covering it heats that wall. To leave it out of a target, write excludeAir: true in the protocol."));
    }
}
