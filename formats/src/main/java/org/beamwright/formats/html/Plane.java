package org.beamwright.formats.html;

import org.beamwright.core.geometry.Vec3;

/** The three planes through a patient, each seen as radiologists see it. Axes are numbered x, y, z from 0. */
enum Plane {
    AXIAL("Axial, z", 0, 1, 2, "RLAP"),
    CORONAL("Coronal, y", 0, 2, 1, "RLSI"),
    SAGITTAL("Sagittal, x", 1, 2, 0, "APSI");

    final String caption;
    final int across;
    final int down;
    final int normal;
    /** The patient's directions at the picture's left, right, top and bottom. */
    final String marks;

    Plane(String caption, int across, int down, int normal, String marks) {
        this.caption = caption;
        this.across = across;
        this.down = down;
        this.normal = normal;
        this.marks = marks;
    }

    /** Returns -1 where the downward axis is z, because the head is drawn at the top. */
    int downSign() {
        return down == 2 ? -1 : 1;
    }

    static double along(int axis, Vec3 v) {
        return axis == 0 ? v.x() : axis == 1 ? v.y() : v.z();
    }
}
