package org.beamwright.core.fluence.kernel;

import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.Internal;

/** A run of tiles, from inclusive and to exclusive, with the panels that lie side by side over it. */
@Internal
public record Span(List<Panel> panels, int from, int to) {
    /** Returns the panels, each followed by its finer ones to the given depth. */
    public Panel[] panelsToDepth(int depth) {
        List<Panel> all = new ArrayList<>();
        for (Panel panel : panels) {
            Panel next = panel;
            for (int level = 0; next != null && level < depth; level++) {
                all.add(next);
                next = next.finer();
            }
        }
        return all.toArray(new Panel[0]);
    }

    public long blocks() {
        long blocks = 0;
        for (Panel panel : panels) {
            blocks += panel.start(to) - panel.start(from);
        }
        return blocks;
    }

    /** Cuts this span into at most the given number of spans with about as many blocks each. */
    public List<Span> cut(long parts) {
        List<Span> spans = new ArrayList<>();
        long total = blocks();
        int first = from;
        for (int end = from + 1; end < to && spans.size() + 1 < parts; end++) {
            if (new Span(panels, from, end).blocks() * parts >= total * (spans.size() + 1)) {
                spans.add(new Span(panels, first, end));
                first = end;
            }
        }
        spans.add(new Span(panels, first, to));
        return spans;
    }
}
