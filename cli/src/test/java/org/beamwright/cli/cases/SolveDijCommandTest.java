package org.beamwright.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.beamwright.core.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveDijCommandTest {
    /** States the protocol's objective afresh from the file, and gives it at our weights and at SciPy's. */
    private static final String CHECK = """
            import json, sys, numpy as np, scipy.io, scipy.optimize
            m = scipy.io.loadmat(sys.argv[1], simplify_cells=True)
            A = 30 * m['dij']['physicalDose']
            target, body = (m['cst'][s][3].astype(int) - 1 for s in (0, 1))
            def f(w):
                d = A @ w
                return (800 * np.mean((d[target] - 45) ** 2) + 400 * np.mean(d[np.setdiff1d(body, target)] ** 2)
                        + 50 * max(d[body].mean() - 1, 0) ** 2)
            best = scipy.optimize.minimize(f, np.ones(10), bounds=[(0, None)] * 10, tol=1e-13)
            w = np.array(json.loads(sys.argv[2]))
            print(json.dumps({'ours': f(w), 'best': best.fun, 'mean': (A @ w)[target].mean()}))
            """;

    @TempDir
    Path folder;

    @Test
    void reachesSciPysOptimumOnMatRadsMatrix() throws IOException, InterruptedException {
        Path file = Outside.shared("data/matrad/photons_testData.mat");
        Path protocol = Files.writeString(folder.resolve("p.yaml"), """
                name: box
                fractions: 30
                structures:
                  - name: Target
                    role: target
                    prescription: 45
                    criteria: [mean >= 40 Gy]
                    penalties: [{under: 45, weight: 800}, {over: 45, weight: 800}]
                  - {name: Body, role: tissue, penalties: [{over: 0, weight: 400}, {meanOver: 1, weight: 50}]}
                """);
        JsonNode result = Run.of(
                        new SolveDijCommand(), file, "--protocol", protocol, "--json", "--out", folder.resolve("out"))
                .json();
        JsonNode truth =
                Run.python("scipy", "-c", CHECK, file, result.get("weights")).json();
        double best = truth.get("best").asDouble();
        assertThat(result.get("objective").asDouble())
                .isCloseTo(truth.get("ours").asDouble(), withinPercentage(1e-3))
                .isLessThan(1.001 * best);
        assertThat(result.get("lowerBound").asDouble()).isBetween(0.999 * best, (1 + 1e-6) * best);
        assertThat(result.at("/criteria/0/value").asDouble())
                .isCloseTo(truth.get("mean").asDouble(), within(1e-3));
        assertThat(folder.resolve("out/problem.mat")).exists();
    }

    @Test
    void refusesAFileWithNoMatrix() {
        Run run = Run.of(new SolveDijCommand(), Outside.shared("data/matrad/BOXPHANTOM.mat"), "--protocol", "lung");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("no variable dij");
    }
}
