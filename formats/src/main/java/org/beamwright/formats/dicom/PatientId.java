package org.beamwright.formats.dicom;

import org.beamwright.core.Internal;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.Tag;
import org.jspecify.annotations.Nullable;

/** A patient's ID, which can be compared but not printed, so that it reaches no message or log. */
@Internal
public final class PatientId {
    public static final PatientId UNKNOWN = new PatientId("");

    private final String id;

    private PatientId(String id) {
        this.id = id;
    }

    static PatientId of(DataSet file) {
        return new PatientId(file.text(Tag.PATIENT_ID));
    }

    /** Returns whether both are known and they differ. */
    public boolean contradicts(PatientId other) {
        return !id.isEmpty() && !other.id.isEmpty() && !equals(other);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PatientId that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return "a patient ID";
    }
}
