package org.beamwright.formats.plan;

import java.util.List;

/**
 * Where a plan came from.
 *
 * @param matching how the case's ROIs became the protocol's structures
 * @param warnings all that a reader should be told, from reading the case to judging the dose
 * @param command the arguments of the call; empty if there was none
 */
public record Provenance(String caseName, List<String> matching, List<String> warnings, List<String> command) {
    public Provenance {
        matching = List.copyOf(matching);
        warnings = List.copyOf(warnings);
        command = List.copyOf(command);
    }
}
