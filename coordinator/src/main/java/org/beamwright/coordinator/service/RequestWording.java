package org.beamwright.coordinator.service;

import java.util.Map;
import java.util.regex.Pattern;
import org.beamwright.proto.v1.JobRequest;

/** Rewords a message of the planner for somebody who has a page or a request in front of them, and no command line. */
final class RequestWording {
    private static final Map<String, String> FIELDS = Map.of(
            "grid",
            "gridMm",
            "beamlet",
            "beamletMm",
            "structure-set",
            "structureSet",
            "non-coplanar",
            "nonCoplanar",
            "dose-to",
            "doseTo");

    private static final Pattern MAP_ADVICE = Pattern.compile("with --map ROI=[^.;]*");
    private static final Pattern OPTION = Pattern.compile("(?<![\\w-])--([a-z]+(?:-[a-z]+)*)");

    private RequestWording() {}

    static String of(String message) {
        String advised = MAP_ADVICE.matcher(message).replaceAll("under \"Match ROIs\" (a request's or rule's map)");
        return OPTION.matcher(advised).replaceAll(option -> {
            String field = FIELDS.getOrDefault(option.group(1), option.group(1));
            boolean known = JobRequest.getDescriptor().getFields().stream()
                    .anyMatch(each -> each.getJsonName().equals(field));
            return known ? "\"" + field + "\"" : option.group();
        });
    }
}
