package org.beamwright.cli.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.beamwright.cli.Main;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.InfluenceMatrix;
import org.beamwright.core.fluence.PenaltyTerms;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.formats.problem.ProblemFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    /** 3 (70 - z)^2 + (z - 30)^2 is least, 1200, at z = 60. */
    @BeforeEach
    void writeProblem() {
        SparseRows rows = new SparseRows(1, new int[] {0, 1}, new int[] {0}, new float[] {0.5f});
        PenaltyTerms terms = new PenaltyTerms(
                new int[2], new byte[] {-1, 1}, new double[] {70, 30}, new double[] {3, 1}, new double[] {2, 2});
        ProblemFile.write(
                folder.resolve("p.mat"), FluenceProblem.of(InfluenceMatrix.exact(rows), terms), new double[1]);
    }

    private int solve(String... options) {
        return Main.commandLine(new SolveCommand())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of(folder.resolve("p.mat").toString()), Stream.of(options))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "first-order", "true-hessian", "single-hessian", "bfgs-hessian"})
    void printsTheAgreedJson(String method) throws IOException {
        assertThat(solve("--method", method, "--repeat", "2", "--json")).isZero();
        JsonNode result = new ObjectMapper().readTree(out.toString());
        assertThat(result.fieldNames())
                .toIterable()
                .contains("objective", "lowerBound", "status", "iterations", "seconds");
        assertThat(result.get("objective").asDouble()).isCloseTo(1200, within(1.2));
        assertThat(result.get("lowerBound").asDouble()).isBetween(method.equals("first-order") ? 0 : 1198.8, 1200.0);
    }

    @Test
    void writesTheSolutionButNeverOverAFile() {
        String solution = folder.resolve("x.mat").toString();
        assertThat(solve("--out", solution)).isZero();
        assertThat(out.toString()).contains("solved");
        assertThat(solve("--out", solution)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "--gap,0",
        "--gap,NaN",
        "--gap,5",
        "--repeat,0",
        "--method,newton",
        "--warm-start,interior-point",
        "--max-seconds,-1"
    })
    void refusesABadOptionByName(String option, String value) {
        assertThat(solve(option, value)).isEqualTo(2);
        assertThat(err.toString()).contains(option);
        assertThat(out.toString()).isEmpty();
    }
}
