package org.beamwright.formats.beammodel;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.beamwright.core.InputException;
import org.beamwright.core.commissioning.Measurements;
import org.beamwright.core.commissioning.PointDose;
import org.beamwright.core.commissioning.Scan;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Words;

/** Reads what was measured on a linac from CSV files: scans, output factors and calibration doses. */
public final class MeasurementFiles {
    private static final long MAX_BYTES = 16 << 20;
    private static final Pattern QUANTITY = Pattern.compile(
            "(?i)[^/]{1,30} dose at (?:dmax|(\\d{1,3}(?:\\.\\d{1,3})?) ?(mm|cm)) SSD ?(\\d{2,4}) ?(mm|cm|)");

    private final OptionalDouble fieldMm;
    private final OptionalDouble ssdMm;
    private final Consumer<String> warn;

    /** The field size and the SSD serve for files that do not state theirs. */
    public MeasurementFiles(OptionalDouble fieldMm, OptionalDouble ssdMm, Consumer<String> warn) {
        this.fieldMm = fieldMm;
        this.ssdMm = ssdMm;
        this.warn = warn;
    }

    public Measurements read(List<Path> files) {
        List<Scan> scans = new ArrayList<>();
        List<PointDose> points = new ArrayList<>();
        for (Path file : files) {
            CsvTable table = CsvTable.read(file, MAX_BYTES);
            int before = scans.size() + points.size();

            if (table.rows().stream()
                    .anyMatch(row -> QUANTITY.matcher(row.text(0)).matches())) {
                table.rows().forEach(row -> quantity(row).ifPresent(points::add));
            } else {
                Sheet sheet = Sheet.of(file, table);
                SetUp setUp = new SetUp(file, sheet, fieldMm, ssdMm);
                if (factorColumn(sheet).isPresent() || absoluteColumn(sheet).isPresent()) {
                    points.addAll(pointDoses(sheet, setUp));
                } else {
                    scans.addAll(new ScanTable(sheet, setUp).read());
                }
            }
            if (scans.size() + points.size() == before) {
                throw new InputException(file + " has no measurements; check that it is the right file");
            }
        }
        return new Measurements(scans, points);
    }

    private static OptionalInt factorColumn(Sheet table) {
        return table.column("output factor", "output", "of", "scp");
    }

    private static OptionalInt absoluteColumn(Sheet table) {
        return table.column("gy per 100 mu", "cgy per mu");
    }

    private static List<PointDose> pointDoses(Sheet table, SetUp setUp) {
        boolean absolute = absoluteColumn(table).isPresent();
        int value = (absolute ? absoluteColumn(table) : factorColumn(table)).orElseThrow();
        LengthColumn depth = table.length(Sheet.DEPTH)
                .orElseThrow(() -> table.header().error("a point dose needs its depth; add a column depth_mm"));
        return table.data().stream()
                .map(row -> point(
                        row,
                        setUp.fieldMm(row),
                        setUp.ssdMm(row),
                        row.text(depth.index()).equalsIgnoreCase("dmax")
                                ? OptionalDouble.empty()
                                : OptionalDouble.of(depth.mm(row)),
                        absolute,
                        row.number(value)))
                .toList();
    }

    /** Reads a row such as "10x10 dose at 10 cm SSD90, 0.812". */
    private Optional<PointDose> quantity(CsvRow row) {
        Matcher named = QUANTITY.matcher(row.text(0));
        if (!named.matches()) {
            if (row.isNumber(1)) {
                warn.accept(row.error(Words.quote(row.text(0)) + " is not a dose, and is not used")
                        .getMessage());
            }
            return Optional.empty();
        }
        return Optional.of(point(
                row,
                SetUp.sideMm(row.text(0), row::error)
                        .orElseThrow(() -> row.error("begin with the field size, such as 10x10")),
                SetUp.inMm(SetUp.number(named.group(3)), named.group(4), 200),
                named.group(1) == null
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(SetUp.inMm(SetUp.number(named.group(1)), named.group(2), 0)),
                true,
                row.number(1)));
    }

    private static PointDose point(
            CsvRow row, double fieldMm, double ssdMm, OptionalDouble depthMm, boolean absolute, double value) {
        try {
            return new PointDose(fieldMm, ssdMm, depthMm, absolute, value);
        } catch (InputException e) {
            throw row.error(String.valueOf(e.getMessage()));
        }
    }
}
