package org.beamwright.coordinator.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.formats.html.DoseViewer;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.report.PlanComparison;
import org.beamwright.formats.report.ReportedCase;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.v1.JobStatus;

/** Gives out a job's plan: its files, its dose for the viewer, and its comparison with another. */
final class PlanRoutes {
    /** The report quotes the case's own words, so it runs in an origin of its own and can reach nothing. */
    private static final String REPORT_POLICY =
            "sandbox allow-scripts allow-modals; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

    private final Supplier<Jobs> jobs;

    /** Opening plans takes as much memory as a running job, so requests do it one at a time. */
    private final Object openingPlans = new Object();

    PlanRoutes(Supplier<Jobs> jobs) {
        this.jobs = jobs;
    }

    void addTo(RoutesConfig routes) {
        routes.get("/api/jobs/{id}/files/<path>", this::sendFile);
        routes.get("/api/jobs/{id}/plan.zip", this::sendZip);
        routes.get("/api/jobs/{id}/viewer", this::sendViewerData);
        routes.get("/api/jobs/{id}/comparison/{other}", this::sendComparison);
    }

    private void sendViewerData(Context context) throws IOException {
        Path plan = planOf(context, "id", "dose");
        Optional<String> inReport = DoseViewer.dataIn(Files.readString(plan.resolve(PlanFolder.REPORT)));
        context.contentType("application/json")
                .result(inReport.orElseGet(() -> {
                            synchronized (openingPlans) {
                                return ReportedCase.viewerData(PlanFolder.open(plan));
                            }
                        })
                        .getBytes(StandardCharsets.UTF_8));
    }

    private void sendComparison(Context context) {
        Path a = planOf(context, "id", "comparison");
        Path b = planOf(context, "other", "comparison");
        synchronized (openingPlans) {
            String page = new PlanComparison(PlanFolder.open(a), PlanFolder.open(b))
                    .render("job " + context.pathParam("id"), "job " + context.pathParam("other"));
            context.header("Content-Security-Policy", REPORT_POLICY)
                    .contentType("text/html; charset=utf-8")
                    .result(page);
        }
    }

    private Path planOf(Context context, String parameter, String what) {
        Jobs current = jobs.get();
        String id = context.pathParam(parameter);
        Path plan = current.planFolder(current.status(id))
                .orElseThrow(() -> new NotFoundResponse("job " + id + " has no plan"));
        JobRoutes.opened(context, current, id, what);
        return plan;
    }

    /** The name is looked up among the plan's files, and never made into a path. */
    private void sendFile(Context context) throws IOException {
        String name = context.pathParam("path");
        Path file = filesOf(context).get(name);
        if (file == null) {
            throw new NotFoundResponse("the job has no file " + Words.quote(name));
        }
        JobRoutes.opened(context, jobs.get(), context.pathParam("id"), name);
        if (name.endsWith(".html")) {
            context.header("Content-Security-Policy", REPORT_POLICY).contentType("text/html; charset=utf-8");
        } else {
            context.contentType(
                    name.endsWith(".json")
                            ? "application/json"
                            : name.endsWith(".dcm") ? "application/dicom" : "application/octet-stream");
        }
        context.result(Files.newInputStream(file));
    }

    private void sendZip(Context context) throws IOException {
        Map<String, Path> files = filesOf(context);
        if (files.isEmpty()) {
            throw new NotFoundResponse("the job has no plan");
        }
        JobRoutes.opened(context, jobs.get(), context.pathParam("id"), "plan.zip");
        context.contentType("application/zip")
                .header("Content-Disposition", "attachment; filename=\"plan-" + context.pathParam("id") + ".zip\"");
        try (ZipOutputStream zip = new ZipOutputStream(context.res().getOutputStream())) {
            for (Map.Entry<String, Path> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                Files.copy(file.getValue(), zip);
            }
        }
    }

    private Map<String, Path> filesOf(Context context) throws IOException {
        Jobs current = jobs.get();
        return filesOf(current, current.status(context.pathParam("id")));
    }

    static Map<String, Path> filesOf(Jobs jobs, JobStatus job) throws IOException {
        Optional<Path> folder = jobs.planFolder(job);
        Map<String, Path> files = new TreeMap<>();
        if (folder.isPresent()) {
            Folders.files(folder.get())
                    .forEach(file ->
                            files.put(folder.get().relativize(file).toString().replace('\\', '/'), file));
        }
        files.keySet().removeIf(name -> name.startsWith("."));
        return files;
    }
}
