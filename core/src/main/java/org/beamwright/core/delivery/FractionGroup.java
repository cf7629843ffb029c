package org.beamwright.core.delivery;

import java.util.List;

/** Fields that are delivered together, so many times: one phase of a course. */
public record FractionGroup(int fractions, List<Field> fields) {
    public FractionGroup {
        fields = List.copyOf(fields);
    }
}
