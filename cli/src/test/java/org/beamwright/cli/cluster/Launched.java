package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.cli.JavaProcess;

/** A real broker or worker process. */
final class Launched implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    Launched(String... arguments) {
        this(List.of(), arguments);
    }

    private Launched(ProcessBuilder builder) {
        try {
            process = builder.redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        output = process.inputReader(StandardCharsets.UTF_8);
    }

    Launched(List<String> wrapper, String... arguments) {
        this(new ProcessBuilder(java(wrapper, arguments)));
    }

    static Launched program(List<String> command) {
        return new Launched(new ProcessBuilder(command));
    }

    private static List<String> java(List<String> wrapper, String... arguments) {
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(JavaProcess.of("-Xmx1g", JavaProcess.compilerFor(arguments[0]), Probe.class.getName())
                .command());
        command.addAll(List.of(arguments));
        return command;
    }

    static Launched worker(String... options) {
        return new Launched(Stream.concat(
                        Stream.of("worker", "--broker", SharedBroker.access().address(), "--threads", "1"),
                        Stream.of(options))
                .toArray(String[]::new));
    }

    /** Returns the next line that has the text. */
    String awaitLine(String text) throws IOException {
        StringBuilder seen = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.contains(text)) {
                return line;
            }
            seen.append(line).append('\n');
        }
        throw new AssertionError("the process ended without saying '" + text + "':\n" + seen);
    }

    long pid() {
        return process.pid();
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    int awaitExit() throws InterruptedException {
        return process.waitFor();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
