package org.beamwright.cli.cases;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.formats.text.CsvTable;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code evaluate} reports, as its JSON has it.
 *
 * @param dvhStepGy the step of each structure's curve, which starts at 0 Gy
 */
record Evaluation(
        int version,
        List<Row> structures,
        List<Target> targets,
        List<Judged> criteria,
        double dvhStepGy,
        List<String> warnings) {
    static final int VERSION = 1;

    /** One of the case's structures, under its own name. */
    record Row(
            String name,
            @JsonAnyGetter Map<String, Double> metrics,
            @Nullable Double homogeneity,
            double[] dvhPercent) {}

    /** A target, taken together with those that are prescribed more. */
    record Target(
            String name,
            double prescriptionGy,
            double targetCc,
            double isodoseCc,
            double coveredCc,
            double paddickConformity,
            double rtogConformity) {}

    String text(List<Measure> columns) {
        return "Doses are in Gy, and V..Gy in % of the structure. Homogeneity is (D2 - D98) / D50.\n\n"
                + Figures.table(header(columns), rows())
                + (targets.isEmpty() ? "" : "\n" + Figures.table(targetHeader(), targetRows()))
                + Judged.text(criteria);
    }

    String structuresCsv(List<Measure> columns) {
        return CsvTable.format(header(columns), rows());
    }

    String targetsCsv() {
        return CsvTable.format(targetHeader(), targetRows());
    }

    String criteriaCsv() {
        return CsvTable.format(Judged.HEADER, criteria.stream().map(Judged::row).toList());
    }

    /** A row for each dose, and a column for each structure: the per cent of it that gets at least that dose. */
    String dvhCsv() {
        int steps = structures.stream()
                .mapToInt(row -> row.dvhPercent().length)
                .max()
                .orElse(0);
        List<List<Double>> rows = IntStream.range(0, steps)
                .mapToObj(n -> Stream.concat(
                                Stream.of(n * dvhStepGy),
                                structures.stream().map(row -> n < row.dvhPercent().length ? row.dvhPercent()[n] : 0.0))
                        .toList())
                .toList();
        return CsvTable.format(
                Stream.concat(Stream.of("dose_gy"), structures.stream().map(Row::name))
                        .toList(),
                rows);
    }

    private static List<String> header(List<Measure> columns) {
        List<String> header = new ArrayList<>(List.of("structure"));
        columns.forEach(column -> header.add(column.name()));
        header.add("homogeneity");
        return header;
    }

    private List<List<Object>> rows() {
        List<List<Object>> rows = new ArrayList<>();
        for (Row structure : structures) {
            List<Object> row = new ArrayList<>(List.of(structure.name()));
            row.addAll(structure.metrics().values());
            row.add(Objects.requireNonNullElse(structure.homogeneity(), ""));
            rows.add(row);
        }
        return rows;
    }

    private static List<String> targetHeader() {
        return List.of(
                "target",
                "prescriptionGy",
                "targetCc",
                "isodoseCc",
                "coveredCc",
                "paddickConformity",
                "rtogConformity");
    }

    private List<List<Object>> targetRows() {
        return targets.stream()
                .map(t -> List.<Object>of(
                        t.name(),
                        t.prescriptionGy(),
                        t.targetCc(),
                        t.isodoseCc(),
                        t.coveredCc(),
                        t.paddickConformity(),
                        t.rtogConformity()))
                .toList();
    }
}
