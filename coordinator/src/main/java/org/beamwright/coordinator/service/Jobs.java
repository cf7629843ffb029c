package org.beamwright.coordinator.service;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.beamwright.coordinator.service.RefusedException.Reason;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JobStatus.State;
import org.beamwright.proto.v1.JournalEntry;

/** The jobs of the service while this coordinator leads. Safe for any thread; a method returns once its change is journalled. */
public final class Jobs {
    private static final int MAX_TEXT_LENGTH = 200;

    /** Puts a case's files into a draft. */
    @FunctionalInterface
    public interface CaseFiles {
        void copyTo(Draft draft) throws IOException;
    }

    /** The job that a submission made or found. */
    public record Receipt(JobStatus job, boolean repeated) {}

    private final ServiceContext context;
    private final Journal journal;
    private final JobTable table;
    private final Scheduler scheduler;
    private final AuditTrail audit;
    private final Admission admission;
    private final CaseFacts.Cache facts;
    private Set<JobStatus> announced = Set.of();

    Jobs(ServiceContext context, Journal journal, Map<String, JournalEntry> entries) {
        this.context = context;
        this.journal = journal;
        table = new JobTable(context, journal, Adoption.complete(context, journal, entries));
        scheduler = new Scheduler(context, journal, table);
        audit = new AuditTrail(context);
        admission = new Admission(context, table, scheduler, audit);
        facts = new CaseFacts.Cache(context);
    }

    public static boolean hasEnded(JobStatus job) {
        return job.getState() == State.DONE
                || job.getState() == State.FAILED
                || job.getState() == State.CANCELLED
                || job.getState() == State.HELD;
    }

    /** Returns what the jobs of one case have in common. */
    @Internal
    public static String caseIdOf(JobStatus job) {
        return job.getCaseId().isEmpty() ? job.getId() : job.getCaseId();
    }

    /** Refuses, before any file is fetched, if no job can be taken now. */
    public void requireRoom() {
        requireLease();
        context.diskTrouble().ifPresent(trouble -> {
            throw new RefusedException(Reason.DISK_FULL, trouble);
        });
        if (count(State.QUEUED) + count(State.RUNNING) >= context.limits().unfinished()) {
            throw new RefusedException(
                    Reason.QUEUE_FULL,
                    context.limits().unfinished() + " jobs are unfinished, which is the limit; try again later");
        }
    }

    /** Copies the case and queues its job, unless that job exists. */
    public Receipt submit(Submission submission, CaseFiles files) throws IOException {
        JobRequest request = submission.request();
        if (Math.max(request.getRequestId().length(), request.getLabel().length()) > MAX_TEXT_LENGTH) {
            throw new InputException(
                    "the request's id and label may each have " + MAX_TEXT_LENGTH + " characters; shorten them");
        }
        try {
            context.planning().check(request);
        } catch (InputException e) {
            throw new InputException(RequestWording.of(String.valueOf(e.getMessage())), e);
        }
        if (!request.getCasePath().isEmpty() && table.job(submission.id()).isPresent()) {
            // The named case may have been tidied away since the first time.
            admission.requireSame(submission, order -> true);
            return new Receipt(status(submission.id()), true);
        }
        requireRoom();
        try (Draft draft = new Draft(context.data(), context.limits().caseBytes())) {
            files.copyTo(draft);
            draft.seal(submission);
            synchronized (scheduler) {
                requireRoom();
                boolean taken = admission.admit(submission, draft);
                return new Receipt(status(submission.id()), !taken);
            }
        } catch (IOException e) {
            if (JobStore.ranOutOfSpace(e)) {
                throw new RefusedException(Reason.DISK_FULL, "the data folder's disk is full; make room");
            }
            throw e;
        }
    }

    /** True if a case of this size is news for the job of this id: the job is unknown, or files have arrived since. */
    public boolean isNews(String id, long caseBytes) {
        return !table.expired(id)
                && table.job(id).map(job -> caseBytes > job.getCaseBytes()).orElse(true);
    }

    /** True if the job failed under a rule that has since been changed to make this request. */
    @Internal
    public boolean failedOtherwise(String id, JobRequest request) throws IOException {
        return admission.failedOtherwise(id, request);
    }

    /** True if a job could start now and still leave a turn for the next to arrive. */
    @Internal
    public boolean hasSpareTurn() {
        return context.diskTrouble().isEmpty()
                && scheduler.running() < Math.max(1, context.limits().running() - 1);
    }

    /**
     * Plans an ended job's case again as a new job, and leaves the old one to compare with. A plan of a case from Orthanc
     * or the watched folder goes back there.
     *
     * @param change is given the old request without its id
     */
    public Receipt retry(String id, UnaryOperator<JobRequest> change) throws IOException {
        JobStatus job = requireEnded(id);
        JobRequest request = change.apply(
                request(job).toBuilder().clearRequestId().clearCasePath().build());
        if (!request.getCasePath().isEmpty()) {
            throw new InputException("a retry plans the job's own case; leave out casePath, or submit a new job");
        }
        JobStatus.Source source = Submission.isImaging(job.getSource()) ? job.getSource() : JobStatus.Source.HTTP;
        Path folder = context.data().job(id).resolve(JobStore.CASE);
        return submit(Submission.of(source, request, origin(job)).ofCase(caseIdOf(job), id), draft -> {
            for (Path file : Folders.files(folder)) {
                try (InputStream in = Files.newInputStream(file)) {
                    draft.add(folder.relativize(file).toString(), in);
                }
            }
        });
    }

    /** Removes an ended job with its case and its plan. Intake does not take its structure set again. */
    public void delete(String id) throws IOException {
        requireLease();
        synchronized (scheduler) {
            table.delete(requireEnded(id));
            facts.forget(id);
        }
        context.log().accept("job " + id + ": deleted");
    }

    /** Cancels a job. Cancelling it again changes nothing. */
    public JobStatus cancel(String id) {
        requireLease();
        synchronized (scheduler) {
            JobStatus job = status(id);
            if (job.getState() == State.DONE || job.getState() == State.FAILED) {
                throw new RefusedException(Reason.CONFLICT, "job " + id + " has already ended");
            }
            if (job.getState() != State.CANCELLED) {
                scheduler.stop(id);
                scheduler.change(job.toBuilder().setState(State.CANCELLED).build());
                scheduler.advance();
            }
            return status(id);
        }
    }

    /** Notes that a job's plan has reached the place that its case came from. */
    public void stored(String id) {
        synchronized (scheduler) {
            JobStatus job = status(id);
            if (job.getState() == State.STORING) {
                scheduler.change(job.toBuilder().setState(State.DONE).build());
            }
        }
    }

    /** Returns every job, oldest first. */
    public List<JobStatus> list() {
        return table.statuses().stream().map(this::live).toList();
    }

    public JobStatus status(String id) {
        return table.job(id)
                .map(job -> live(job.getStatus()))
                .orElseThrow(() -> new RefusedException(
                        Reason.NO_SUCH_JOB, "there is no job " + Words.quote(id) + "; it may be past its retention"));
    }

    /** Returns the value of each beam set that the job's search has evaluated. */
    public List<Double> trace(JobStatus job) {
        return scheduler
                .runOf(job.getId())
                .map(JobRun::trace)
                .orElseGet(() -> context.data().trace(job.getId()));
    }

    /** Returns where the job's case came from, or nothing if its folder cannot be read. */
    public String origin(JobStatus job) {
        return facts(job).origin();
    }

    @Internal
    public CaseFacts facts(JobStatus job) {
        return facts.of(job);
    }

    /** Returns what the job was asked to plan, or refuses if its folder is not here. */
    @Internal
    public JobRequest request(JobStatus job) throws IOException {
        if (!context.data().holds(job.getId())) {
            throw new RefusedException(
                    Reason.CONFLICT,
                    "the case of job " + job.getId() + " is not in this coordinator's data folder; submit it again");
        }
        return context.data().order(job.getId()).getRequest();
    }

    /** Reads the job's case, which takes seconds, and returns the names of its ROIs. */
    @Internal
    public List<String> roiNames(JobStatus job) throws IOException {
        try {
            return context.planning().roiNames(request(job), context.data().caseOf(job.getId()));
        } catch (InputException e) {
            throw new InputException(
                    context.data().withoutPaths(RequestWording.of(String.valueOf(e.getMessage())), job.getId()), e);
        }
    }

    @Internal
    public AuditTrail audit() {
        return audit;
    }

    public Optional<Path> planFolder(JobStatus job) {
        return Optional.of(context.data().plan(job.getId())).filter(Files::isDirectory);
    }

    /** Returns how far a feed has been read; 0 at first. */
    public long cursor(String feed) {
        return table.cursor(feed);
    }

    public void moveCursor(String feed, long position) {
        table.moveCursor(feed, position);
    }

    /** Publishes an event that goes with no change. */
    public void announce(JobEvent.Kind kind, JobStatus job) {
        journal.announce(Journal.event(kind, job));
    }

    long count(State state) {
        return table.statuses().stream().filter(job -> job.getState() == state).count();
    }

    /** Does what falls due with time: starts jobs that waited for disk space, and publishes progress. */
    void tick() {
        synchronized (scheduler) {
            scheduler.advance();
            List<JobStatus> running = table.statuses().stream()
                    .filter(job -> job.getState() == State.RUNNING)
                    .map(this::live)
                    .toList();
            running.stream()
                    .filter(job -> !announced.contains(job))
                    .forEach(job -> announce(JobEvent.Kind.PROGRESS, job));
            announced = Set.copyOf(running);
        }
    }

    /** Deletes the jobs that ended longer ago than they are kept. A held one waits for its person. */
    void sweep() throws IOException {
        Instant before = context.clock().instant().minus(context.limits().keep());
        // So that the first search of the worklist need not read them.
        table.statuses().forEach(facts::of);
        for (JobStatus job : table.statuses()) {
            if (hasEnded(job)
                    && job.getState() != State.HELD
                    && Instant.parse(job.getFinishedAt()).isBefore(before)) {
                expire(job);
            } else {
                synchronized (scheduler) {
                    table.job(job.getId())
                            .filter(entry -> journal.leaseHolds()
                                    && !context.data().status(job.getId()).equals(Optional.of(entry)))
                            .ifPresent(table::copyToDisk);
                }
            }
        }
        synchronized (scheduler) {
            context.data().deleteStrays(id -> table.job(id).isPresent(), before);
        }
    }

    void close() {
        scheduler.close();
    }

    private void expire(JobStatus job) throws IOException {
        synchronized (scheduler) {
            if (journal.leaseHolds()
                    && table.job(job.getId())
                            .filter(now -> now.getStatus().equals(job))
                            .isPresent()) {
                table.delete(job);
                facts.forget(job.getId());
                audit.record(new AuditTrail.Actor("retention", ""), AuditTrail.Action.DELETED, job.getId(), "");
            }
        }
    }

    private JobStatus requireEnded(String id) {
        JobStatus job = status(id);
        if (!hasEnded(job)) {
            throw new RefusedException(
                    Reason.CONFLICT, "job " + id + " has not ended; wait for it, or cancel it first");
        }
        return job;
    }

    /** Adds to a journalled status what changes too often to journal. */
    private JobStatus live(JobStatus job) {
        if (job.getState() != State.QUEUED && job.getState() != State.RUNNING) {
            return job;
        }
        Optional<JobStatus> running = scheduler.runOf(job.getId()).map(JobRun::job);
        Optional<String> obstacle = running.isPresent()
                ? context.planning().obstacle()
                : context.data().holds(job.getId())
                        ? context.diskTrouble()
                        : Optional.of("its case is in the data folder of another coordinator");
        JobStatus.Builder status = running.orElse(job).toBuilder().setOutdated(job.getOutdated());
        obstacle.ifPresent(why -> status.setStage("waiting: " + why));
        return status.build();
    }

    private void requireLease() {
        if (!journal.leaseHolds()) {
            throw new RefusedException(Reason.NOT_LEADING, "this coordinator has lost touch with Kafka; try again");
        }
    }
}
