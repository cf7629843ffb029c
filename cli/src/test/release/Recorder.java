import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.beamwright.core.Parallel;
import org.beamwright.core.commissioning.Commissioning;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.core.verification.Verifier;
import org.beamwright.formats.beammodel.MeasurementFiles;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.kafka.PackedValue;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.proto.v1.ValueRef;

/** Writes the first task of each kind, its large values and its result, as the jars on the class path encode them. */
public record Recorder(Workers workers, Path out) implements Workers, ValueWriter {
    public static void main(String[] args) throws IOException {
        PlanFolder plan = PlanFolder.open(Path.of(args[0]));
        try (LocalWorkers local = new LocalWorkers(1)) {
            Recorder recorder = new Recorder(local, Files.createDirectories(Path.of(args[1])));
            Planner.plan(plan.patient(), plan.protocol(), plan.model(), plan.settings(), recorder, Progress.SILENT);
            new Verifier(plan.patient(), plan.protocol(), plan.model(), plan.treatment(), plan.doseGy(), 0.1, 7)
                    .run(recorder, Parallel.SERIAL, Progress.SILENT);
            MeasurementFiles none = new MeasurementFiles(OptionalDouble.empty(), OptionalDouble.empty(), warning -> {});
            new Commissioning("6 MV", none.read(List.of()), 1_000_000, 7).run(recorder, Progress.SILENT);
        }
    }

    @Override
    public <R> CompletableFuture<R> submit(Task<R> task) {
        TaskCodec<Task<R>, R> codec = StandardKinds.all().codecOf(task);
        R result = workers.run(task);
        if (!Files.exists(out.resolve(codec.kind() + ".task"))) {
            write(codec.kind() + ".task", codec.encodeTask(task, this));
            write(codec.kind() + ".result", codec.encodeResult(result));
        }
        return CompletableFuture.completedFuture(result);
    }

    @Override
    public <V> ValueRef put(V value, Function<V, Message> encode) {
        Message message = encode.apply(value);
        ByteString sha256 = PackedValue.hash(message.toByteString());
        write(HexFormat.of().formatHex(sha256.toByteArray()) + ".value", message);
        return ValueRef.newBuilder().setSha256(sha256).build();
    }

    private void write(String name, Message message) {
        try {
            Files.write(out.resolve(name), message.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
