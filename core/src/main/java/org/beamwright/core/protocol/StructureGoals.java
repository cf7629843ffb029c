package org.beamwright.core.protocol;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.Air;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;

/**
 * What a protocol asks of one structure.
 *
 * @param prescriptionGy for the whole course; 0 unless it is a target
 * @param priority 1 is kept first: {@link #CRITICAL}, {@link #COVERAGE}, {@link #SPARING} or any larger number
 * @param excludeAir whether the air in a target is left out of it, both in planning and in its criteria
 */
public record StructureGoals(
        String name,
        List<String> aliases,
        Role role,
        boolean optional,
        double prescriptionGy,
        int priority,
        List<Criterion> criteria,
        List<Penalty> penalties,
        boolean excludeAir) {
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

    /** Asks it of the whole structure, air included. */
    public StructureGoals(
            String name,
            List<String> aliases,
            Role role,
            boolean optional,
            double prescriptionGy,
            int priority,
            List<Criterion> criteria,
            List<Penalty> penalties) {
        this(name, aliases, role, optional, prescriptionGy, priority, criteria, penalties, false);
    }

    /** Returns the voxels that these goals are asked of. The patient must hold the structure under this name. */
    @Internal
    public Structure in(PatientCase patient) {
        Structure whole = patient.structure(name).orElseThrow();
        return excludeAir ? Air.removedFrom(whole, patient) : whole;
    }

    public StructureGoals withPenalties(List<Penalty> others) {
        return new StructureGoals(
                name, aliases, role, optional, prescriptionGy, priority, criteria, others, excludeAir);
    }
}
