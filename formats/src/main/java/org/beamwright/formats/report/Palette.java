package org.beamwright.formats.report;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/** The colours of a protocol's structures, the same in every figure. */
public final class Palette {
    private static final List<String> TARGETS = List.of("#e5322d", "#f08a12", "#e25fa8", "#c9a400", "#a8452a");
    private static final List<String> ORGANS = List.of(
            "#1fa35c", "#2f7ed8", "#a763e0", "#13b5c4", "#8fae1b", "#b0764a", "#6a5cf0", "#0f7a6e", "#c48ab8",
            "#5c9fb0", "#7a7a22", "#35508f");
    private static final List<String> TISSUES = List.of("#8b96a3", "#5d6672");

    private Palette() {}

    /** Returns warm colours for targets, cool ones for organs and grey for tissue, by name in the protocol's order. */
    public static Map<String, String> of(Protocol protocol) {
        Map<String, String> colours = new LinkedHashMap<>();
        Map<Role, Integer> used = new EnumMap<>(Role.class);
        for (StructureGoals goals : protocol.structures()) {
            List<String> cycle = switch (goals.role()) {
                case TARGET -> TARGETS;
                case ORGAN -> ORGANS;
                case TISSUE -> TISSUES;
            };
            colours.put(goals.name(), cycle.get((used.merge(goals.role(), 1, Integer::sum) - 1) % cycle.size()));
        }
        return colours;
    }
}
