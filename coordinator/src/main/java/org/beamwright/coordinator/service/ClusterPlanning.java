package org.beamwright.coordinator.service;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.plan.PlanJob;
import org.beamwright.coordinator.plan.PlanRequest;
import org.beamwright.coordinator.plan.RecomputeJob;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.cases.CaseFiles;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.formats.recompute.SecondOpinion;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/** Plans a service's jobs as {@code plan} does, on the cluster's workers. */
public final class ClusterPlanning implements Planning {
    /** What a request comes to: how its case is read, and how it is planned. */
    public record Order(CaseOptions reading, PlanRequest plan) {}

    /** Turns a request into an order, or refuses it with an InputException. */
    public interface Interpreter {
        Order order(JobRequest request);

        /** Does the same for a request to recompute, whose files are not known yet. */
        @Internal
        default RecomputeOrder recomputeOrder(JobRequest request) {
            throw new InputException("this service does not recompute plans; leave out recompute");
        }

        /** Refuses a request of either kind. */
        default void check(JobRequest request) {
            if (request.hasRecompute()) {
                recomputeOrder(request);
            } else {
                order(request);
            }
        }
    }

    private final Cluster cluster;
    private final Interpreter interpreter;

    public ClusterPlanning(Cluster cluster, Interpreter interpreter) {
        this.cluster = cluster;
        this.interpreter = interpreter;
    }

    @Override
    public void check(JobRequest request) {
        interpreter.check(request);
    }

    @Override
    public void plan(Assignment assignment, Path out) {
        JobStatus status = assignment.job();
        String title = status.getLabel().isEmpty()
                ? "Job " + status.getId()
                : status.getLabel() + " (job " + status.getId() + ")";
        if (assignment.resumed()) {
            Consumer<Workers> job = prepare(title, assignment, out);
            try (KafkaWorkers workers = cluster.resume(status.getId(), Instant.parse(status.getSubmittedAt()))) {
                run(job, workers, assignment);
            }
        } else {
            // Opened first, so that the recorded times count the reading.
            try (KafkaWorkers workers = cluster.workers(status.getId())) {
                run(prepare(title, assignment, out), workers, assignment);
            }
        }
    }

    private static void run(Consumer<Workers> job, KafkaWorkers workers, Assignment assignment) {
        job.accept(underLease(workers, assignment));
        assignment.replayed(workers.replayed());
        workers.recordEnd();
    }

    private Consumer<Workers> prepare(String title, Assignment assignment, Path out) {
        if (assignment.request().hasRecompute()) {
            RecomputeJob job = interpreter.recomputeOrder(assignment.request()).prepare(title, assignment.casePath());
            return workers -> job.run(workers, assignment, out);
        }
        Order order = interpreter.order(assignment.request());
        PlanJob job = PlanJob.prepare(title, new CaseFiles(assignment.casePath(), order.reading()), order.plan());
        return workers -> job.run(workers, assignment, out);
    }

    @Override
    public Optional<SecondOpinion.Verdict> verdict(Path folder) {
        return SecondOpinion.verdictIn(folder);
    }

    @Override
    public Criteria criteria(Path planFolder) {
        PlanSummary summary = PlanFolder.summary(planFolder);
        return new Criteria(summary.criteriaMet(), summary.criteria().size());
    }

    @Override
    public Optional<Protocol> protocol(JobRequest request) {
        return Optional.of(interpreter.order(request).plan().protocol());
    }

    @Override
    public List<String> roiNames(JobRequest request, Path casePath) {
        return CaseReader.readToMeasure(casePath, interpreter.order(request).reading()).patient().structures().stream()
                .map(Structure::name)
                .toList();
    }

    @Override
    public Optional<String> obstacle() {
        return cluster.waitingFor();
    }

    private static Workers underLease(KafkaWorkers workers, Assignment assignment) {
        return new Workers() {
            @Override
            public <R> CompletableFuture<R> submit(Task<R> task) {
                assignment.awaitLease();
                assignment.replayed(workers.replayed());
                return workers.submit(task);
            }
        };
    }
}
