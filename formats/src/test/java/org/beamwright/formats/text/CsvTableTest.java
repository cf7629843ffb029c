package org.beamwright.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.core.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
    private static final List<List<Double>> VALUES =
            List.of(List.of(0.0, 48.25), List.of(15.5, 100.0), List.of(-3.0, 0.002));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "depth_mm,dose\n0,48.25\n15.5,100\n-3,2e-3\n",
                "Depth (mm);Dose\r\n0;48,25\r\n15,5;100\r\n-3;0,002\r\n;\r\n",
                "sep=;\ndepth_mm;dose\n0;48.25\n15.5;100\n\u22123;0.002",
                "Linac 2; \"6 MV, open\n\n# a comment, with; marks\nDEPTH_MM\tdose\n0\t48,25\n\n15,5\t100\n-3\t0,002\n",
                "Field size,100\n\"depth_mm\",\"dose\"\r\"0\",\"48,25\"\r\"15,5\",\"100\"\r\"-3\",\"0,002\"\r",
                "depth_mm   dose\n  0   48.25\n 15.5 100\n -3  .002\n",
                "depth_mm , dose,,\n0 , 48.25,,\n+15.5\u00A0, 100,,\n-3, 2E-03,,\n"
            })
    void readsOneTableHoweverItWasSaved(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            for (String mark : List.of("", "\uFEFF")) {
                Path file = Files.write(folder.resolve("t.csv"), (mark + text).getBytes(Charset.forName(charset)));
                CsvTable table = CsvTable.read(file, 1000);
                int depth = table.requiredColumn("depth_mm");
                int dose = table.requiredColumn("dose");
                assertThat(table.data().stream()
                                .map(row -> List.of(row.number(depth), row.number(dose)))
                                .toList())
                        .isEqualTo(VALUES);
            }
        }
    }

    @Test
    void takesACommaInASingleColumnAsADecimalMark() throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), "3,906\n3,906,,\n2,5\n");
        assertThat(CsvTable.readColumn(file, 100).data())
                .extracting(row -> row.number(0))
                .containsExactly(3.906, 3.906, 2.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a,b\n1,2\n3,\"1,234\"\n", "a;b\n1;2.5\n3;1,234\n", "a;b\n1;2\n3;1.234,5\n"})
    void refusesANumberThatCouldBeReadTwoWays(String text) {
        CsvRow row = CsvTable.parse(text, "t.csv").data().get(1);
        assertThatThrownBy(() -> row.number(1))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("t.csv, line 3", "ambiguous");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "1f", "1e999", "0x10", ""})
    void refusesWhatIsNoFiniteNumber(String cell) {
        CsvRow row = CsvTable.parse("1,2\n3," + cell, "t.csv").data().get(1);
        assertThatThrownBy(() -> row.number(1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("line 2");
    }

    @Test
    void refusesMissingLargeAndBinaryFiles() throws IOException {
        Path file = folder.resolve("t.csv");
        assertThatThrownBy(() -> CsvTable.read(file, 10)).hasMessageContaining("t.csv does not exist");
        Files.write(file, new byte[] {'P', 'K', 3, 4, 0, 1, 2, 3});
        assertThatThrownBy(() -> CsvTable.read(file, 7)).hasMessageContaining("limit of 7 bytes");
        assertThatThrownBy(() -> CsvTable.read(file, 8)).hasMessageContaining("not a text file");
    }

    @Test
    void writesNamesThatNoSpreadsheetRuns() {
        assertThat(CsvTable.format(List.of("name", "gy"), List.of(List.of("=1+1", -2.5), List.of("a,\"b\"", 0.1f))))
                .isEqualTo("name,gy\n'=1+1,-2.5\n\"a,\"\"b\"\"\",0.1\n");
    }
}
