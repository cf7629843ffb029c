package org.beamwright.formats.html;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.dicom.CtImage;
import org.beamwright.formats.text.Json;

/**
 * A dose on its CT, which viewer.js draws in the browser: on any slice, with any window, isodose lines and structures.
 * {@link SliceViewer} draws a few fixed slices instead, and needs far less room.
 */
@Internal
public final class DoseViewer {
    private static final int VERSION = 1;
    private static final String DATA_TAG = "<script type='application/json' id='dose-viewer-data'>";

    private final String data;

    /** A structure to outline, which need not be shown at first. */
    public record Outlined(Structure structure, String colour, boolean shown) {}

    /**
     * Packs the volumes.
     *
     * @param prescriptionsGy highest first
     * @param ct gives the part of the CT that a grid covers
     */
    public DoseViewer(
            Grid grid,
            float[] doseGy,
            List<Double> prescriptionsGy,
            List<Outlined> structures,
            Vec3 focusMm,
            Function<Grid, CtImage> ct) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("version", VERSION);
        tree.put("focusMm", List.of(focusMm.x(), focusMm.y(), focusMm.z()));
        tree.put("prescriptionsGy", prescriptionsGy);
        tree.put("washColours", ColourScale.wash(0, 1).stops());
        tree.put("ct", ViewerVolumes.ct(ct.apply(grid)));
        tree.put("dose", ViewerVolumes.dose(grid, doseGy));
        tree.put(
                "structures",
                structures.stream()
                        .filter(each -> each.structure.voxels().length > 0)
                        .map(each -> tree(grid, each))
                        .toList());
        // Without a "<", no name can end the script that holds the data.
        data = Json.tree(tree).toString().replace("<", "\\u003c");
    }

    /** Returns the data that a report's viewer holds; a report from before this viewer has none. */
    public static Optional<String> dataIn(String report) {
        int tag = report.indexOf(DATA_TAG);
        int end = report.indexOf("</script>", tag);
        return tag < 0 || end < 0 ? Optional.empty() : Optional.of(report.substring(tag + DATA_TAG.length(), end));
    }

    /** Returns the text of viewer.js, which defines {@code doseViewer}. */
    public static String script() {
        return Page.resource("viewer.js").markup();
    }

    public static String style() {
        return Page.resource("viewer.css").markup();
    }

    /** Returns the JSON that {@code doseViewer} takes. */
    public String data() {
        return data;
    }

    /** Returns the viewer with all that it needs. A page can have one. */
    public Html html() {
        return Html.of(
                "<style>{}</style><div id='dose-viewer'><noscript>The viewer needs JavaScript.</noscript></div>{}{}</script>"
                        + "<script>{}\ndoseViewer(document.getElementById('dose-viewer'), [JSON.parse(document.getElementById('dose-viewer-data').textContent)]);</script>",
                Html.of(style()),
                Html.of(DATA_TAG),
                Html.of(data),
                Html.of(script()));
    }

    private static Map<String, Object> tree(Grid grid, Outlined outlined) {
        Map<String, Object> tree = new TreeMap<>(ViewerVolumes.structure(grid, outlined.structure));
        tree.putAll(Map.of("name", outlined.structure.name(), "colour", outlined.colour, "shown", outlined.shown));
        return tree;
    }
}
