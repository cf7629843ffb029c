package org.beamwright.cli.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.Message;
import com.google.protobuf.StringValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Phaser;
import org.beamwright.cli.Main;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.proto.v1.ValueRef;

/**
 * A task that does what a scenario needs. Unlike a real one, it says which process ran it.
 *
 * @param marks a folder in which each start leaves a file, or "" for none
 * @param ballast travels by reference
 */
record Probe(Act act, int amount, String label, String marks, byte[] ballast) implements Task<byte[]> {
    enum Act {
        /** Sleeps so many milliseconds and returns "label@pid". */
        SLEEP,
        /** Sleeps for so long on its first start only. */
        SLEEP_ONCE,
        /** Waits for a file named "go" among its marks, and then throws on its first so many starts. */
        WAIT,
        /** Returns the ballast. */
        ECHO,
        /** Returns the ballast's identity. */
        IDENTIFY,
        /** Returns once so many parts of one parallel loop are running together. */
        MEET,
        REFUSE,
        /** Throws on its first so many starts. */
        THROW
    }

    private static final byte[] NONE = new byte[0];

    static final TaskKinds KINDS = StandardKinds.all().with(new Codec("probe"));

    static Probe sleep(int millis, Object label) {
        return new Probe(Act.SLEEP, millis, label.toString(), "", NONE);
    }

    static Probe marking(Act act, int amount, Path marks) {
        return new Probe(act, amount, "probe", marks.toString(), NONE);
    }

    static Probe carrying(Act act, Object label, byte[] ballast) {
        return new Probe(act, 0, label.toString(), "", ballast);
    }

    static String text(byte[] result) {
        return new String(result, StandardCharsets.UTF_8);
    }

    /** Returns the process id of each start so far. */
    static List<Long> starts(Path marks) {
        return Arrays.stream(Objects.requireNonNull(marks.toFile().list()))
                .filter(name -> name.endsWith(".start"))
                .map(name -> Long.valueOf(name.substring(0, name.indexOf('-'))))
                .toList();
    }

    @Override
    public byte[] run(Workspace workspace) {
        int start = mark();
        switch (act) {
            case SLEEP -> Daemons.pause(Duration.ofMillis(amount));
            case SLEEP_ONCE -> Daemons.pause(Duration.ofMillis(start == 1 ? amount : 0));
            case MEET -> {
                Phaser meeting = new Phaser(amount);
                workspace.parallel().forEach(amount, part -> meeting.arriveAndAwaitAdvance());
            }
            case REFUSE -> throw new InputException("the target is empty; contour it");
            case THROW, WAIT -> {
                Rig.until(() -> act == Act.THROW || Files.exists(Path.of(marks, "go")));
                if (start <= amount) {
                    throw new ArithmeticException("the matrix is singular");
                }
            }
            default -> {}
        }
        String text = act == Act.IDENTIFY
                ? "" + System.identityHashCode(ballast)
                : label + "@" + ProcessHandle.current().pid();
        return act == Act.ECHO ? ballast : text.getBytes(StandardCharsets.UTF_8);
    }

    private int mark() {
        if (marks.isEmpty()) {
            return 1;
        }
        try {
            int earlier = starts(Path.of(marks)).size();
            Files.createTempFile(Path.of(marks), ProcessHandle.current().pid() + "-", ".start");
            return earlier + 1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    record Codec(String kind) implements TaskCodec<Probe, byte[]> {
        @Override
        public Class<Probe> type() {
            return Probe.class;
        }

        @Override
        public Message encodeTask(Probe task, ValueWriter values) {
            String ballast = task.ballast.length == 0
                    ? ""
                    : HexFormat.of()
                            .formatHex(values.put(task.ballast, this::encodeResult)
                                    .getSha256()
                                    .toByteArray());
            return StringValue.of(
                    String.join("\n", task.act.name(), "" + task.amount, task.label, task.marks, ballast));
        }

        @Override
        public Probe decodeTask(Payload payload, ValueReader values) {
            String[] parts = payload.as(StringValue.parser()).getValue().split("\n", -1);
            ValueRef ref = ValueRef.newBuilder()
                    .setSha256(ByteString.fromHex(parts[4]))
                    .build();
            byte[] ballast = parts[4].isEmpty() ? NONE : values.get(ref, byte[].class, this::decodeResult);
            return new Probe(Act.valueOf(parts[0]), Integer.parseInt(parts[1]), parts[2], parts[3], ballast);
        }

        @Override
        public Message encodeResult(byte[] result) {
            return BytesValue.of(ByteString.copyFrom(result));
        }

        @Override
        public byte[] decodeResult(Payload payload) {
            return payload.as(BytesValue.parser()).getValue().toByteArray();
        }
    }

    /** The command line, with a worker that knows probes. */
    public static void main(String[] args) {
        if (args[0].equals("worker")) {
            System.exit(Main.commandLine(new WorkerCommand(KINDS)).execute(Arrays.copyOfRange(args, 1, args.length)));
        }
        Main.main(args);
    }
}
