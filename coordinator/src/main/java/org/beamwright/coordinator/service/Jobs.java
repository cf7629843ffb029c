package org.beamwright.coordinator.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.beamwright.coordinator.service.RefusedException.Reason;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Words;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JobOrder;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;
import org.beamwright.proto.v1.JobStatus.State;
import org.beamwright.proto.v1.JournalEntry;
import org.beamwright.proto.v1.JournalledJob;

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
    private Set<JobStatus> announced = Set.of();

    Jobs(ServiceContext context, Journal journal, Map<String, JournalEntry> entries) {
        this.context = context;
        this.journal = journal;
        table = new JobTable(journal, entries);
        scheduler = new Scheduler(context, journal, table);
    }

    public static boolean hasEnded(JobStatus job) {
        return job.getState() == State.DONE || job.getState() == State.FAILED || job.getState() == State.CANCELLED;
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
        context.planning().check(request);
        if (!request.getCasePath().isEmpty() && table.job(submission.id()).isPresent()) {
            // The named case may have been tidied away since the first time.
            return repeated(submission, order -> true);
        }
        requireRoom();
        try (Draft draft = new Draft(context.data(), context.limits().caseBytes())) {
            files.copyTo(draft);
            draft.seal(request, submission.origin());
            return admit(submission, draft);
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
        try {
            return context.data().order(job.getId()).getOrigin();
        } catch (IOException | UnreadableMessageException e) {
            return "";
        }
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

    /** Deletes the jobs that ended longer ago than they are kept. */
    void sweep() throws IOException {
        Instant before = context.clock().instant().minus(context.limits().keep());
        for (JobStatus job : table.statuses()) {
            if (hasEnded(job) && Instant.parse(job.getFinishedAt()).isBefore(before)) {
                expire(job);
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
            if (status(job.getId()).equals(job)) {
                table.expire(job);
                Folders.delete(context.data().job(job.getId()));
            }
        }
    }

    private Receipt admit(Submission submission, Draft draft) throws IOException {
        synchronized (scheduler) {
            requireRoom();
            Optional<JournalledJob> earlier = table.job(submission.id());
            if (earlier.isEmpty()) {
                return queue(submission, draft, 0);
            }
            if (!Submission.isImaging(submission.source())) {
                return repeated(submission, order -> order.getCaseSum() == draft.sum());
            }
            JobStatus job = earlier.get().getStatus();
            if (draft.bytes() <= earlier.get().getCaseBytes()) {
                return new Receipt(live(job), true);
            }
            if (job.getState() == State.QUEUED || job.getState() == State.RUNNING || job.getState() == State.FAILED) {
                scheduler.stop(job.getId());
                return queue(submission, draft, job.getRuns());
            }
            table.put(
                    job.toBuilder()
                            .setOutdated(job.getState() != State.CANCELLED)
                            .build(),
                    draft.bytes());
            return new Receipt(status(job.getId()), true);
        }
    }

    private Receipt queue(Submission submission, Draft draft, int earlierRuns) throws IOException {
        JobStatus job = JobStatus.newBuilder()
                .setId(submission.id())
                .setSource(submission.source())
                .setRequestId(submission.request().getRequestId())
                .setLabel(submission.request().getLabel())
                .setState(State.QUEUED)
                .setSubmittedAt(scheduler.now())
                .setRuns(earlierRuns)
                .build();
        draft.become(context.data().job(job.getId()));
        table.put(job, draft.bytes());
        context.log().accept("job " + job.getId() + ": queued, from " + JobMetrics.word(job.getSource()));
        scheduler.advance();
        return new Receipt(status(job.getId()), false);
    }

    private Receipt repeated(Submission submission, Predicate<JobOrder> sameCase) throws IOException {
        String id = submission.id();
        Predicate<JobOrder> same = sameCase.and(order -> order.getRequest().equals(submission.request()));
        if (context.data().holds(id) && !same.test(context.data().order(id))) {
            throw new RefusedException(
                    Reason.CONFLICT,
                    "job " + id + " has this request id, but another case or other options; choose a new id");
        }
        return new Receipt(status(id), true);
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
        JobStatus.Builder status = running.orElse(job).toBuilder();
        obstacle.ifPresent(why -> status.setStage("waiting: " + why));
        return status.build();
    }

    private void requireLease() {
        if (!journal.leaseHolds()) {
            throw new RefusedException(Reason.NOT_LEADING, "this coordinator has lost touch with Kafka; try again");
        }
    }
}
