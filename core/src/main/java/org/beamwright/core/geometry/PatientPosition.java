package org.beamwright.core.geometry;

/** How the patient lies on the couch, by DICOM's names: head or feet first; supine, prone or on one side. */
public enum PatientPosition {
    HFS(1, 0, -1),
    HFP(1, 0, 1),
    HFDL(1, -1, 0),
    HFDR(1, 1, 0),
    FFS(-1, 0, -1),
    FFP(-1, 0, 1),
    FFDL(-1, -1, 0),
    FFDR(-1, 1, 0);

    private final int headToGantry;
    private final int upX;
    private final int upY;

    PatientPosition(int headToGantry, int upX, int upY) {
        this.headToGantry = headToGantry;
        this.upX = upX;
        this.upY = upY;
    }

    /** Turns a direction in the IEC table-top system (Y to the gantry, Z up) into patient coordinates. */
    public Vec3 fromTableTop(Vec3 direction) {
        Vec3 y = new Vec3(0, 0, headToGantry);
        Vec3 z = new Vec3(upX, upY, 0);
        return y.cross(z).times(direction.x()).plus(y.times(direction.y())).plus(z.times(direction.z()));
    }
}
