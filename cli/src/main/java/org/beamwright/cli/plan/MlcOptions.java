package org.beamwright.cli.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.core.InputException;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The multileaf collimator that a plan is sequenced for. */
public final class MlcOptions {
    private static final Mlc USUAL = Mlc.standard();
    private static final Pattern RUN = Pattern.compile("(\\d{1,3})[xX](\\d+(?:\\.\\d+)?)");

    @Option(
            names = "--leaves",
            paramLabel = "PAIRSxMM,...",
            description =
                    "Leaf pairs and their widths at the isocentre, centred on the axis, such as 10x10,40x5,10x10 (default 80x5).")
    private @Nullable String leaves;

    @Option(
            names = "--transmission",
            paramLabel = "SHARE",
            description = "Of fluence through a leaf (default ${DEFAULT-VALUE}).")
    private double transmission = USUAL.transmission();

    @Option(
            names = "--min-segment-area",
            paramLabel = "MM2",
            description = "A segment's smallest opening (default ${DEFAULT-VALUE}).")
    private double minAreaMm2 = USUAL.minSegmentAreaMm2();

    @Option(
            names = "--min-segment-mu",
            paramLabel = "MU",
            description = "A segment's fewest MU in one fraction (default ${DEFAULT-VALUE}).")
    private double minMu = USUAL.minSegmentMu();

    @Option(
            names = "--max-segments",
            paramLabel = "N",
            description = "The most segments of a beam (default ${DEFAULT-VALUE}).")
    private int maxSegments = USUAL.maxSegments();

    public Mlc mlc() {
        return new Mlc(
                leaves == null ? USUAL.leafEdgesMm() : edgesMm(leaves), transmission, minAreaMm2, minMu, maxSegments);
    }

    private static double[] edgesMm(String text) {
        List<Double> edgesMm = new ArrayList<>(List.of(0.0));
        for (String part : text.split(",", -1)) {
            Matcher run = RUN.matcher(part.strip());
            if (!run.matches()) {
                throw new InputException(
                        "--leaves " + Words.quote(text) + " must be runs of PAIRSxMM, such as 10x10,40x5,10x10");
            }
            for (int pair = 0; pair < Integer.parseInt(run.group(1)); pair++) {
                edgesMm.add(edgesMm.get(edgesMm.size() - 1) + Double.parseDouble(run.group(2)));
            }
        }
        double middleMm = edgesMm.get(edgesMm.size() - 1) / 2;
        return edgesMm.stream().mapToDouble(edgeMm -> edgeMm - middleMm).toArray();
    }
}
