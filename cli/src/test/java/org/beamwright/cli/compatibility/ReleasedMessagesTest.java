package org.beamwright.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.fit.DepthDoseFit;
import org.beamwright.core.fit.PenumbraFit;
import org.beamwright.core.montecarlo.Batch;
import org.beamwright.core.montecarlo.DoseBatch;
import org.beamwright.core.planning.FinishPlan;
import org.beamwright.core.planning.OptimiseFluence;
import org.beamwright.core.planning.ProveFluence;
import org.beamwright.core.planning.SequenceFluence;
import org.beamwright.core.planning.SettleSegments;
import org.beamwright.core.selection.EvaluateArcs;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Task;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.proto.v1.ValueRef;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Decodes a task and a result of each kind as the release encoded them, and computes the task again. */
class ReleasedMessagesTest implements ValueReader {
    @TempDir
    static Path folder;

    private record Exchange<T, R>(T task, R stored, R today) {}

    @BeforeAll
    static void unpack() throws IOException {
        Released.unpack(Released.FIRST, folder);
        Released.unpack(Released.SECOND, folder.resolve("second"));
    }

    @Test
    void anEvaluationGivesTheReleasesValue() {
        Exchange<EvaluateBeams, EvaluateBeams.Result> exchange = replay("evaluate-beams", EvaluateBeams.class);

        assertThat(exchange.task().beams()).hasSize(3);
        assertThat(exchange.task().planningCase().protocol())
                .usingRecursiveComparison()
                .ignoringFields("structures.aliases")
                .isEqualTo(PlanFolder.open(folder.resolve("plan")).protocol());
        assertThat(exchange.stored().fluence()).hasSize(3);
        assertThat(exchange.today().value().objective())
                .isCloseTo(exchange.stored().value().objective(), withinPercentage(5));
    }

    @Test
    void aFinishedPlanIsTheOneInItsFolder() {
        Exchange<FinishPlan, FinishPlan.Result> exchange = replay("finish-plan", FinishPlan.class);
        PlanFolder plan = PlanFolder.open(folder.resolve("plan"));

        assertThat(exchange.task().beamletMm()).isEqualTo(10);
        assertThat(exchange.stored().plan().doseGy()).isEqualTo(plan.doseGy());
        // The released message holds no beam model, so its machine gets today's built-in one.
        assertThat(exchange.stored().plan().treatment())
                .usingRecursiveComparison()
                .ignoringFieldsOfTypes(BeamModel.class)
                .isEqualTo(plan.treatment());
        assertThat(exchange.today().plan().beams())
                .isEqualTo(exchange.stored().plan().beams());
        assertThat(exchange.today().plan().criteria().get(0).value())
                .isCloseTo(plan.summary().criteria().get(0).value(), withinPercentage(5));
    }

    @Test
    void aBatchOfHistoriesDepositsAsMuch() {
        Exchange<Batch, float[]> exchange = replay("simulate-batch", Batch.class);

        assertThat(exchange.task().seed()).as("the pilot's seed").isEqualTo(~7);
        assertThat(exchange.today()).hasSameSizeAs(exchange.stored());
        assertThat(sum(exchange.today())).isPositive().isCloseTo(sum(exchange.stored()), withinPercentage(10));
    }

    @Test
    void theFitsGiveTheReleasesCurves() {
        Exchange<DepthDoseFit, DepthDoseFit.Result> depth = replay("fit-depth-dose", DepthDoseFit.class);
        assertThat(depth.today().degree()).isEqualTo(depth.stored().degree());
        assertThat(depth.today().variation())
                .isPositive()
                .isCloseTo(depth.stored().variation(), withinPercentage(1));

        Exchange<PenumbraFit, PenumbraFit.Result> edge = replay("fit-penumbra", PenumbraFit.class);
        assertThat(edge.stored().pairs()).hasSize(edge.task().pairs());
        assertThat(edge.today().offsetMm()).isCloseTo(edge.stored().offsetMm(), within(0.01));
    }

    @Test
    void theSecondReleasesStepsGiveNearlyItsResults() {
        assertAlike(replay("evaluate-arcs", EvaluateArcs.class), value -> value);
        assertAlike(
                replay("optimise-fluence", OptimiseFluence.class),
                fluence -> sum(fluence.phasesGy().get(0)));
        assertAlike(
                replay("prove-fluence", ProveFluence.class),
                proof -> proof.certificate().objective());
        assertAlike(
                replay("sequence-fluence", SequenceFluence.class),
                segments -> sum(segments.phasesGy().get(0)));
        assertAlike(
                replay("settle-segments", SettleSegments.class),
                segments -> sum(segments.phasesGy().get(0)));
        assertAlike(replay("simulate-dose", DoseBatch.class), batch -> sum(batch.doseGy()));
    }

    private static <R> void assertAlike(Exchange<?, R> exchange, ToDoubleFunction<R> figure) {
        assertThat(figure.applyAsDouble(exchange.today()))
                .isPositive()
                .isCloseTo(figure.applyAsDouble(exchange.stored()), withinPercentage(10));
    }

    @Override
    public <V> V get(ValueRef ref, Class<V> type, Function<Payload, V> decode) {
        return decode.apply(read(HexFormat.of().formatHex(ref.getSha256().toByteArray()) + ".value"));
    }

    private <T extends Task<R>, R> Exchange<T, R> replay(String kind, Class<T> type) {
        T task = type.cast(StandardKinds.all().named(kind).decodeTask(read(kind + ".task"), this));
        TaskCodec<Task<R>, R> codec = StandardKinds.all().codecOf(task);
        try (LocalWorkers workers = new LocalWorkers(1)) {
            return new Exchange<>(task, codec.decodeResult(read(kind + ".result")), workers.run(task));
        }
    }

    private static Payload read(String name) {
        Path first = folder.resolve("messages/" + name);
        try {
            return new Payload(ByteString.copyFrom(
                    Files.readAllBytes(Files.exists(first) ? first : folder.resolve("second/messages/" + name))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double sum(float[] scores) {
        return IntStream.range(0, scores.length).mapToDouble(n -> scores[n]).sum();
    }
}
