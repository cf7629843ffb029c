package org.beamwright.coordinator.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.beamwright.coordinator.intake.CaseLibrary;
import org.beamwright.coordinator.service.AuditTrail;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Jobs;
import org.beamwright.coordinator.service.RefusedException;
import org.beamwright.coordinator.service.ServiceContext;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.core.InputException;
import org.beamwright.proto.v1.JobStatus;

/** Submits, describes, cancels, retries and deletes jobs. */
final class JobRoutes {
    private static final int MAX_UPLOADS_AT_ONCE = 4;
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
        routes.delete("/api/jobs/{id}", this::delete);
        routes.post("/api/jobs/{id}/cancel", this::cancel);
        routes.post("/api/jobs/{id}/retry", this::retry);
        routes.get(
                "/api/audit",
                context -> context.json(Map.of(
                        "entries",
                        jobs.get()
                                .audit()
                                .last(
                                        Worklist.number(context, "limit", 200, 10_000),
                                        Objects.requireNonNullElse(context.queryParam("job"), "")))));
    }

    /** Answers a submission, and notes who made it. */
    static void answer(Context context, Jobs jobs, Jobs.Receipt receipt) {
        JobStatus job = receipt.job();
        if (!receipt.repeated()) {
            boolean retry = !job.getRetryOf().isEmpty();
            if (retry) {
                jobs.audit()
                        .record(
                                AccessCheck.actor(context),
                                AuditTrail.Action.RETRIED,
                                job.getRetryOf(),
                                "as job " + job.getId());
            }
            jobs.audit()
                    .record(
                            AccessCheck.actor(context),
                            AuditTrail.Action.SUBMITTED,
                            job.getId(),
                            retry ? "from job " + job.getRetryOf() : "");
        }
        context.status(receipt.repeated() ? 200 : 201)
                .header("Location", "/api/jobs/" + job.getId())
                .json(Json.of(job));
    }

    /** Returns the job that a request's path names, and notes who has looked at what of it. */
    static JobStatus opened(Context context, Jobs jobs, String id, String what) {
        JobStatus job = jobs.status(id);
        jobs.audit().record(AccessCheck.actor(context), AuditTrail.Action.OPENED, id, what);
        return job;
    }

    private void cancel(Context context) {
        Jobs current = jobs.get();
        JobStatus job = current.cancel(context.pathParam("id"));
        current.audit().record(AccessCheck.actor(context), AuditTrail.Action.CANCELLED, job.getId(), "");
        context.json(Json.of(job));
    }

    private void retry(Context context) throws IOException {
        byte[] changes = Upload.bounded(context.req().getInputStream());
        Jobs current = jobs.get();
        answer(context, current, current.retry(context.pathParam("id"), old -> Json.laidOver(old, changes)));
    }

    private void delete(Context context) throws IOException {
        Jobs current = jobs.get();
        String id = context.pathParam("id");
        current.delete(id);
        current.audit().record(AccessCheck.actor(context), AuditTrail.Action.DELETED, id, "");
        context.status(204);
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
        answer(context, jobs.get(), receipt);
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
        JobStatus job = opened(context, current, context.pathParam("id"), "");
        ObjectNode json = Worklist.row(current, job);
        current.facts(job).otherPatientId().ifPresent(other -> json.put("otherPatientId", other));
        json.putArray("related").addAll(Worklist.related(current, job));
        ArrayNode trace = json.putArray("trace");
        current.trace(job).forEach(value -> trace.add(Double.isFinite(value) ? value : null));
        PlanRoutes.filesOf(current, job).keySet().forEach(json.putArray("files")::add);
        context.json(json);
    }
}
