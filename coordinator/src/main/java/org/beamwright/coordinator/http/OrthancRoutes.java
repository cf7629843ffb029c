package org.beamwright.coordinator.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.beamwright.coordinator.intake.OrthancStudies;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.core.InputException;
import org.beamwright.proto.v1.JobRequest;

/** Finds structure sets in the service's Orthanc, and plans one that a person picks. */
final class OrthancRoutes {
    private static final String PATH = "/api/orthanc/structure-sets";
    private static final int MAX_SEARCH_LENGTH = 200;

    private OrthancRoutes() {}

    static void addTo(RoutesConfig routes, Supplier<Jobs> jobs, Optional<OrthancStudies> orthanc) {
        Supplier<OrthancStudies> studies = () -> orthanc.orElseThrow(
                () -> new HttpResponseException(409, "this service has no Orthanc; start serve with --orthanc"));
        routes.get(PATH, context -> {
            String text = Objects.requireNonNullElse(context.queryParam("search"), "");
            if (text.length() > MAX_SEARCH_LENGTH) {
                throw new InputException("a search may have " + MAX_SEARCH_LENGTH + " characters; shorten it");
            }
            try {
                context.json(Map.of("structureSets", studies.get().search(text), "limit", OrthancStudies.MAX_FOUND));
            } catch (IOException e) {
                throw new HttpResponseException(502, String.valueOf(e.getMessage()));
            }
        });
        routes.post(PATH + "/{set}/plan", context -> {
            OrthancStudies source = studies.get();
            JobRequest request = Upload.requestIn(context.req().getInputStream());
            Jobs current = jobs.get();
            JobRoutes.answer(context, current, source.plan(context.pathParam("set"), request, current));
        });
    }
}
