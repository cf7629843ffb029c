package org.beamwright.core.protocol;

import java.util.List;

/**
 * What a protocol asks of one structure.
 *
 * @param prescriptionGy for the whole course; 0 unless it is a target
 * @param priority 1 is kept first: {@link #CRITICAL}, {@link #COVERAGE}, {@link #SPARING} or any larger number
 */
public record StructureGoals(
        String name,
        List<String> aliases,
        Role role,
        boolean optional,
        double prescriptionGy,
        int priority,
        List<Criterion> criteria,
        List<Penalty> penalties) {
    /** Limits that hold even at the cost of target coverage: cord, brainstem and the body's hot spot. */
    public static final int CRITICAL = 1;
    /** The default for targets. */
    public static final int COVERAGE = 2;
    /** The default for organs. */
    public static final int SPARING = 3;

    public StructureGoals {
        aliases = List.copyOf(aliases);
        criteria = List.copyOf(criteria);
        penalties = List.copyOf(penalties);
    }

    public StructureGoals withPenalties(List<Penalty> others) {
        return new StructureGoals(name, aliases, role, optional, prescriptionGy, priority, criteria, others);
    }
}
