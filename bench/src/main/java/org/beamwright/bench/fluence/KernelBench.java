package org.beamwright.bench.fluence;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code beamwright bench kernels}. */
@Command(
        name = "kernels",
        description = "Times the matrix kernels and one beam's matrix with JMH, beside the speed of reading memory.",
        footer = {"%nExample:", "  beamwright bench kernels ../shared/data/openkbp/pt_1"})
public final class KernelBench implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CASE", description = "An OpenKBP case.")
    private Path path;

    @Override
    public Integer call() throws RunnerException {
        long matrixBytes = BenchCase.read(path, BenchCase.PROTOCOL)
                .optimum(7, 5)
                .problem()
                .matrix()
                .bytes();
        Options options = new OptionsBuilder()
                .include(KernelBenchmarks.class.getName())
                .param("path", path.toString())
                .shouldFailOnError(true)
                .build();
        List<List<Object>> rows = new ArrayList<>();
        for (RunResult result :
                new Runner(options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL)).run()) {
            String name = result.getPrimaryResult().getLabel();
            double ms = result.getPrimaryResult().getScore();
            long bytes = name.equals("readMemory") ? KernelBenchmarks.STREAMED_BYTES : matrixBytes;
            rows.add(
                    name.equals("oneBeamsMatrix")
                            ? List.of(name, Tables.fixed(ms, 2), "", "")
                            : List.of(name, Tables.fixed(ms, 2), bytes / 1_000_000, Tables.fixed(bytes / ms / 1e6, 1)));
        }
        new Tables(spec.commandLine().getOut()).print("One thread", List.of("Kernel", "ms", "MB", "GB/s"), rows);
        return 0;
    }
}
