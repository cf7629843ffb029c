package org.beamwright.coordinator.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.Planning;
import org.beamwright.core.InputException;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.protocol.StructureNames;
import org.beamwright.formats.protocol.ProtocolFile;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/** Gives what a person needs to change a job and plan it again: its request, its protocol and its case's ROIs. */
final class SetupRoute {
    private final Supplier<Jobs> jobs;
    private final Planning planning;

    SetupRoute(Supplier<Jobs> jobs, Planning planning) {
        this.jobs = jobs;
        this.planning = planning;
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/jobs/{id}/setup", this::describe);
    }

    /** It reads the whole case, so requests take turns. */
    private synchronized void describe(Context context) throws IOException {
        Jobs current = jobs.get();
        JobStatus job = JobRoutes.opened(context, current, context.pathParam("id"), "setup");
        JobRequest request = current.request(job);
        String builtIn = Objects.requireNonNullElse(context.queryParam("protocol"), "");
        Protocol protocol =
                builtIn.isEmpty() ? planning.protocol(request).orElseThrow() : ProtocolFile.builtIn(builtIn);
        List<String> names = List.of();
        String trouble = "";
        try {
            names = current.roiNames(job);
        } catch (InputException e) {
            trouble = String.valueOf(e.getMessage());
        }
        Map<String, List<String>> alike = new TreeMap<>();
        for (StructureGoals goals : protocol.structures()) {
            alike.put(
                    goals.name(),
                    names.stream().filter(roi -> isNamedFor(goals, roi)).toList());
        }
        context.json(Map.of(
                "request",
                Json.of(request),
                "protocol",
                ProtocolFile.toTree(protocol),
                "rois",
                labels(names),
                "namedAlike",
                alike,
                "trouble",
                trouble));
    }

    private static boolean isNamedFor(StructureGoals goals, String roi) {
        return Stream.concat(Stream.of(goals.name()), goals.aliases().stream())
                .anyMatch(name -> StructureNames.same(name, roi));
    }

    /** A map tells ROIs of one name apart as "Lung#1" and "Lung#2". */
    private static List<String> labels(List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(n -> Collections.frequency(names, names.get(n)) == 1
                        ? names.get(n)
                        : names.get(n) + "#" + Collections.frequency(names.subList(0, n + 1), names.get(n)))
                .toList();
    }
}
