package org.beamwright.bench.cluster;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.beamwright.bench.Programs;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.proto.kafka.KafkaAccess;

/** Brokers and workers as processes of their own, on loopback. Closing ends them and removes their data. */
final class Processes implements AutoCloseable {
    private final Path folder;
    private final List<Process> started = new CopyOnWriteArrayList<>();
    private final Thread atExit = new Thread(this::end);

    Processes() throws IOException {
        folder = Files.createTempDirectory("beamwright-bench");
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    /** The broker has only the quick compiler, as it has from the launcher. */
    KafkaAccess startBroker() throws IOException {
        Process broker = start(
                List.of("-Xmx1g", "-XX:TieredStopAtLevel=1"),
                "broker",
                "--port",
                "0",
                "--data",
                folder.resolve("broker").toString());
        return KafkaAccess.connect(awaitLine(broker, "broker ready on "));
    }

    /** The worker has one thread for its collector too, so that one worker alone takes no more than one core. */
    Process startWorker(KafkaAccess access) throws IOException {
        Process worker = start(List.of("-Xms3g", "-Xmx3g"), "worker", "--broker", access.address(), "--threads", "1");
        awaitLine(worker, "worker ready");
        return worker;
    }

    /** Returns a folder that goes with the processes. */
    Path scratch() {
        return folder;
    }

    /** Returns the processor time that the first process has used. */
    double brokerCpuSeconds() {
        return cpuSeconds(started.get(0).toHandle());
    }

    static double cpuSeconds(ProcessHandle process) {
        return process.info()
                .totalCpuDuration()
                .map(time -> time.toNanos() / 1e9)
                .orElse(Double.NaN);
    }

    @Override
    public void close() {
        end();
        Runtime.getRuntime().removeShutdownHook(atExit);
    }

    private Process start(List<String> javaOptions, String... arguments) throws IOException {
        Process process = new ProcessBuilder(Programs.beamwright(javaOptions, List.of(arguments)))
                .redirectErrorStream(true)
                .start();
        started.add(process);
        return process;
    }

    /** Returns what follows the text on the first line that begins with it. */
    private static String awaitLine(Process process, String text) throws IOException {
        BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
        StringBuilder seen = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(text)) {
                return line.substring(text.length());
            }
            seen.append('\n').append(line);
        }
        throw new IllegalStateException("a process ended early:" + seen);
    }

    private void end() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
        try {
            Folders.delete(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
