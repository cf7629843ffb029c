package org.beamwright.cli.compatibility;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What callers can rely on, as lines of text under headings: a type's members, a message's fields or a command's
 * options. A line may begin with restrictions in brackets, which a later release may drop but not add.
 */
final class Surface {
    private static final Pattern RESTRICTION = Pattern.compile("\\[(\\w+)] ");
    /** These ask something of the caller, so even a new line must not have them. */
    private static final Set<String> DUTIES = Set.of("abstract", "required");

    private final SortedMap<String, Map<String, Set<String>>> restrictionsByLine = new TreeMap<>();

    static Surface parse(String text) {
        Surface surface = new Surface();
        String heading = "";
        for (String line : text.lines().toList()) {
            if (line.startsWith(" ")) {
                surface.add(heading, line.strip());
            } else {
                heading = line;
                surface.add(heading);
            }
        }
        return surface;
    }

    void add(String heading, String... lines) {
        Map<String, Set<String>> known = restrictionsByLine.computeIfAbsent(heading, unused -> new TreeMap<>());
        for (String line : lines) {
            known.putIfAbsent(
                    RESTRICTION.matcher(line).replaceAll(""),
                    RESTRICTION
                            .matcher(line)
                            .results()
                            .map(found -> found.group(1))
                            .collect(Collectors.toCollection(TreeSet::new)));
        }
    }

    /** Says how the later surface would fail a caller of this one. */
    List<String> breaksIn(Surface later) {
        List<String> breaks = new ArrayList<>();
        restrictionsByLine.forEach((heading, before) -> {
            Map<String, Set<String>> after = later.restrictionsByLine.get(heading);
            if (after == null) {
                breaks.add(heading + " is gone");
                return;
            }
            before.keySet().stream()
                    .filter(line -> !after.containsKey(line))
                    .forEach(line -> breaks.add(heading + ": '" + line + "' is gone or has changed"));
            after.forEach((line, restrictions) -> {
                Set<String> added = new HashSet<>(restrictions);
                if (before.containsKey(line)) {
                    added.removeAll(before.get(line));
                } else {
                    added.retainAll(DUTIES);
                }
                added.forEach(word -> breaks.add(heading + ": '" + line + "' is newly " + word));
            });
        });
        return breaks;
    }

    String text() {
        StringBuilder text = new StringBuilder();
        restrictionsByLine.forEach((heading, lines) -> {
            text.append(heading).append('\n');
            lines.forEach((line, restrictions) -> {
                text.append("  ");
                restrictions.forEach(word -> text.append('[').append(word).append("] "));
                text.append(line).append('\n');
            });
        });
        return text.toString();
    }
}
