package org.beamwright.formats.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HtmlKitTest {
    private static final Grid GRID = new Grid(30, 20, 25, new Vec3(-29, -10, 100), new Vec3(2, 3, 2.5));

    @Test
    void escapesTextWhereverItGoes() {
        String name = "<script>'{}\"&";
        Html chart = new Chart(name, name, name)
                .line(name, name, new double[] {0, 1}, new double[] {0, 1})
                .html();
        String page = Page.render(
                name,
                name,
                Html.warnings(List.of(name)),
                List.of(Section.of(name, name, chart, Html.table(List.of(name), List.of(List.of(name))))));
        assertThat(page)
                .contains("&lt;script&gt;&#39;{}&quot;&amp;")
                .containsOnlyOnce("<script>")
                .doesNotContain("http://", "https://");
    }

    @Test
    void chartsSurviveEmptyFlatAndInfiniteData() {
        for (double[] y : List.of(new double[0], new double[] {0, 0}, new double[] {5, 5}, new double[] {
            Double.NaN, 1e-30, Double.POSITIVE_INFINITY
        })) {
            assertThat(new Chart("t", "x", "y")
                            .line("a", "red", y, y)
                            .logY()
                            .html()
                            .markup())
                    .doesNotContain("NaN", "Infinity");
        }
    }

    @ParameterizedTest
    @CsvSource({"AXIAL, 10, 9, 20", "CORONAL, 10, 9, -125", "SAGITTAL, 19, 20, -125"})
    void aBallsContourIsItsCircleWithTheHeadUpAndTheLeftOnTheRight(Plane plane, int layer, double xMm, double yMm) {
        float[] closeness = new float[GRID.size()];
        for (int voxel = 0; voxel < closeness.length; voxel++) {
            closeness[voxel] = (float)
                    (100 - GRID.centreMm(voxel).minus(new Vec3(9, 20, 125)).length());
        }
        Slice slice = new Slice(GRID, plane, layer);
        String path = Contours.trace(slice, slice.cut(closeness), 100 - 14.2);
        List<String> points = List.of(path.substring(1).split("L", -1));
        assertThat(points).hasSizeGreaterThan(30).endsWith(points.get(0)).allSatisfy(point -> {
            String[] xy = point.split(" ", -1);
            assertThat(Math.hypot(Double.parseDouble(xy[0]) - xMm, Double.parseDouble(xy[1]) - yMm))
                    .isBetween(14.0, 14.4);
        });
    }
}
