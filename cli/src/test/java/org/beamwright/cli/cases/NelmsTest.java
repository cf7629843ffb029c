package org.beamwright.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.beamwright.core.Outside;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.junit.jupiter.api.Test;

/** The analytical shapes and doses of Nelms et al., Med Phys 42:4435 (2015). */
class NelmsTest {
    private static final Map<String, String> COLUMNS = Map.of(
            "volumeCc",
            "volume_cc",
            "minGy",
            "Dmin",
            "maxGy",
            "Dmax",
            "meanGy",
            "Dmean",
            "D99",
            "D99",
            "D95",
            "D95",
            "D5",
            "D5",
            "D1",
            "D1",
            "D0.03cc",
            "D0.03cc");

    @Test
    void allNineColumnsAreScored() throws IOException {
        Path data = Outside.shared("data/dicom/nelms");
        CsvTable table = CsvTable.read(data.resolve("expected.csv"), 1 << 20);
        Map<String, Integer> within = new TreeMap<>();
        Map<String, Double> worst = new TreeMap<>();
        int rows = 0;
        for (CsvRow row : table.data()) {
            String gradient = row.text(table.requiredColumn("gradient")).equals("Z(AP)") ? "AntPost" : "SupInf";
            Path dose = data.resolve("doses/Linear_" + gradient + "_" + row.text(table.requiredColumn("dose_voxel_mm"))
                    + "mm_Aligned.dcm");
            if (!Files.exists(dose)) {
                continue;
            }
            rows++;
            JsonNode structures = Run.of(
                            new EvaluateCommand(),
                            data.resolve("structures/" + row.text(0) + ".dcm"),
                            "--dose",
                            dose,
                            "--metric",
                            "D1,D0.03cc",
                            "--json")
                    .json()
                    .get("structures");
            assertThat(structures).hasSize(1);
            Map<String, Double> errors = new TreeMap<>();
            COLUMNS.forEach((ours, theirs) -> {
                double expected = row.number(table.requiredColumn(theirs)) / (ours.equals("volumeCc") ? 1 : 100);
                errors.put(ours, 100 * Math.abs(structures.get(0).get(ours).asDouble() / expected - 1));
            });
            errors.forEach((name, percent) -> worst.merge(name, percent, Math::max));
            errors.forEach((name, percent) -> within.merge(name, percent <= 3 ? 1 : 0, Integer::sum));
        }
        System.out.println("Rows within 3 %, of " + rows + ": " + within + "; worst errors in %: " + worst);
        assertThat(rows).isEqualTo(90);
        // The 1 % of a shape that is coldest lies within one slab of a coarse set, whose contours do not show its
        // taper.
        assertThat(within)
                .hasSize(9)
                .allSatisfy((name, count) ->
                        assertThat(count).as(name).isGreaterThanOrEqualTo(name.equals("D99") ? 82 : 90));
    }
}
