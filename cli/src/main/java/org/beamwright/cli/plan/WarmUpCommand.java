package org.beamwright.cli.plan;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.beamwright.cli.calling.CommandLines;
import org.beamwright.cli.cases.PhantomCommand;
import org.beamwright.coordinator.service.Folders;
import picocli.CommandLine.Command;

/** The run from which bin/cache-classes learns what a plan loads. */
@Command(
        name = "warm-up",
        hidden = true,
        description = "Makes a very coarse plan on an embedded broker and worker, and discards it.",
        footer = {"%nExample:", "  beamwright warm-up"})
public final class WarmUpCommand implements Callable<Integer> {
    private static final List<String> COARSE = List.of(
            "--protocol=head-and-neck",
            "--grid=10",
            "--beamlet=20",
            "--beams=2",
            "--budget=16",
            "--max-segments=3",
            "--engine=pencil-beam");

    @Override
    public Integer call() throws IOException {
        Path scratch = Files.createTempDirectory("beamwright-warm-up");
        try {
            String neck = scratch.resolve("neck").toString();
            int status = quietly(new PhantomCommand(), Stream.of("neck", "--out", neck));
            return status != 0
                    ? status
                    : quietly(
                            new PlanCommand(),
                            Stream.concat(
                                    Stream.of(
                                            neck,
                                            "--out",
                                            scratch.resolve("plan").toString()),
                                    COARSE.stream()));
        } finally {
            Folders.delete(scratch);
        }
    }

    /** Shows what the command said only if it failed. */
    private static int quietly(Object command, Stream<String> arguments) {
        StringWriter said = new StringWriter();
        int status = CommandLines.of(command, List.of())
                .setOut(new PrintWriter(said))
                .setErr(new PrintWriter(said))
                .execute(arguments.toArray(String[]::new));
        if (status != 0) {
            System.err.print(said);
        }
        return status;
    }
}
