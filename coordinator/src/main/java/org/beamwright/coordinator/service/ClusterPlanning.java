package org.beamwright.coordinator.service;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.beamwright.coordinator.cluster.Cluster;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.plan.PlanJob;
import org.beamwright.coordinator.plan.PlanRequest;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.cases.CaseFiles;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.proto.v1.JobRequest;
import org.beamwright.proto.v1.JobStatus;

/** Plans a service's jobs as {@code plan} does, on the cluster's workers. */
public final class ClusterPlanning implements Planning {
    /** What a request comes to: how its case is read, and how it is planned. */
    public record Order(CaseOptions reading, PlanRequest plan) {}

    /** Turns a request into an order, or refuses it with an InputException. */
    public interface Interpreter {
        Order order(JobRequest request);
    }

    private final Cluster cluster;
    private final Interpreter interpreter;

    public ClusterPlanning(Cluster cluster, Interpreter interpreter) {
        this.cluster = cluster;
        this.interpreter = interpreter;
    }

    @Override
    public void check(JobRequest request) {
        interpreter.order(request);
    }

    @Override
    public void plan(Assignment assignment, Path out) {
        JobStatus status = assignment.job();
        Order order = interpreter.order(assignment.request());
        String title = status.getLabel().isEmpty()
                ? "Job " + status.getId()
                : status.getLabel() + " (job " + status.getId() + ")";
        PlanJob job = PlanJob.prepare(title, new CaseFiles(assignment.casePath(), order.reading()), order.plan());
        try (KafkaWorkers workers = assignment.resumed()
                ? cluster.resume(status.getId(), Instant.parse(status.getSubmittedAt()))
                : cluster.workers(status.getId())) {
            job.run(underLease(workers, assignment), assignment, out);
            assignment.replayed(workers.replayed());
        }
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
