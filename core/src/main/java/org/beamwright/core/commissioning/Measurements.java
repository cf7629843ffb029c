package org.beamwright.core.commissioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.beamwright.core.InputException;

/** What was measured on a linac. */
public record Measurements(List<Scan> scans, List<PointDose> points) {

    private static final int MOST = 200;

    public Measurements {
        // One order, so that the model does not depend on the order of files and rows.
        scans = scans.stream()
                .sorted(Comparator.comparingDouble(Scan::fieldMm)
                        .thenComparingDouble(Scan::ssdMm)
                        .thenComparing(Scan::direction)
                        .thenComparingDouble(Scan::depthMm))
                .toList();
        points = points.stream()
                .sorted(Comparator.comparing(PointDose::label).thenComparingDouble(PointDose::value))
                .toList();
        if (scans.size() > MOST || points.size() > MOST) {
            throw new InputException(
                    "at most " + MOST + " scans and " + MOST + " point doses can be used; leave some out");
        }
    }

    /** Returns a line for each thing that the model has to assume, because it was not measured. */
    public List<String> gaps() {
        List<String> gaps = new ArrayList<>();
        if (scans.stream().noneMatch(scan -> scan.direction() == Scan.Direction.DEPTH)) {
            gaps.add("No depth dose was given, so the spectrum is that of a typical 6 MV linac.");
        }
        if (scans.stream().allMatch(scan -> scan.direction() == Scan.Direction.DEPTH)) {
            gaps.add("No profile was given, so the source's size and the horns are typical ones.");
        }
        if (points.stream().noneMatch(PointDose::absolute)) {
            gaps.add(
                    "No calibration was given, so 100 MU give 1 Gy at the peak of a 100 mm field at an SSD of 1000 mm.");
        }
        return gaps;
    }
}
