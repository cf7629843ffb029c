package org.beamwright.coordinator.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.coordinator.intake.CaseLibrary;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.coordinator.service.ServiceContext;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.v1.JobStatus;

/** Everything under /api/jobs. */
final class JobRoutes {
    private static final int MAX_UPLOADS_AT_ONCE = 4;
    /** The report quotes the case's own words, so it runs in an origin of its own and can reach nothing. */
    private static final String REPORT_POLICY =
            "sandbox allow-scripts allow-modals; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

    private final Supplier<Jobs> jobs;
    private final ServiceContext service;
    private final CaseLibrary library;
    private final Semaphore uploads = new Semaphore(MAX_UPLOADS_AT_ONCE, true);

    JobRoutes(Supplier<Jobs> jobs, ServiceContext service, CaseLibrary library) {
        this.jobs = jobs;
        this.service = service;
        this.library = library;
    }

    void addTo(RoutesConfig routes) {
        routes.get(
                "/api/jobs",
                context -> context.json(
                        Map.of("jobs", jobs.get().list().stream().map(Json::of).toList())));
        routes.post("/api/jobs", this::submit);
        routes.get("/api/jobs/{id}", this::describe);
        routes.post(
                "/api/jobs/{id}/cancel",
                context -> context.json(Json.of(jobs.get().cancel(context.pathParam("id")))));
        routes.get("/api/jobs/{id}/files/<path>", this::sendFile);
        routes.get("/api/jobs/{id}/plan.zip", this::sendZip);
    }

    private void submit(Context context) throws IOException, InterruptedException {
        String type = Objects.requireNonNullElse(context.contentType(), "").toLowerCase(Locale.ROOT);
        Jobs.Receipt receipt;
        if (type.startsWith("application/json")) {
            receipt = submit(new Upload(Upload.requestIn(context.req().getInputStream()), List.of()));
        } else if (type.startsWith("multipart/form-data")) {
            receipt = receive(context);
        } else {
            throw new HttpResponseException(415, "send application/json, or multipart/form-data with the case");
        }
        context.status(receipt.repeated() ? 200 : 201)
                .header("Location", "/api/jobs/" + receipt.job().getId())
                .json(Json.of(receipt.job()));
    }

    /** Uploads take turns, which bounds the scratch space that they need. */
    private Jobs.Receipt receive(Context context) throws IOException, InterruptedException {
        if (!uploads.tryAcquire(1, TimeUnit.MINUTES)) {
            throw new RefusedException(
                    RefusedException.Reason.QUEUE_FULL, "too many uploads are under way; try again later");
        }
        try {
            jobs.get().requireRoom();
            Path scratch = service.data().newScratch();
            try {
                return submit(Upload.read(context, scratch, service.limits().caseBytes()));
            } finally {
                Folders.delete(scratch);
            }
        } finally {
            uploads.release();
        }
    }

    private Jobs.Receipt submit(Upload upload) throws IOException {
        String path = upload.request().getCasePath();
        if (path.isEmpty() == upload.files().isEmpty()) {
            throw new InputException("give the case in one way: as files in parts named case, or as casePath");
        }
        Submission submission =
                Submission.of(JobStatus.Source.HTTP, upload.request(), path.isEmpty() ? upload.origin() : path);
        return jobs.get().submit(submission, path.isEmpty() ? upload::copyTo : draft -> library.copy(path, draft));
    }

    private void describe(Context context) throws IOException {
        Jobs current = jobs.get();
        JobStatus job = current.status(context.pathParam("id"));
        ObjectNode json = Json.of(job).put("origin", current.origin(job));
        ArrayNode trace = json.putArray("trace");
        current.trace(job).forEach(value -> trace.add(Double.isFinite(value) ? value : null));
        filesOf(context).keySet().forEach(json.putArray("files")::add);
        context.json(json);
    }

    /** The name is looked up among the plan's files, and never made into a path. */
    private void sendFile(Context context) throws IOException {
        String name = context.pathParam("path");
        Path file = filesOf(context).get(name);
        if (file == null) {
            throw new NotFoundResponse("the job has no file " + Words.quote(name));
        }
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
        Optional<Path> folder = current.planFolder(current.status(context.pathParam("id")));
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
