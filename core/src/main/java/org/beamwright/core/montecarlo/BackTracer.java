package org.beamwright.core.montecarlo;

/** Follows a track backwards from a voxel, through the tissues on its way, to where its electron must have started. */
final class BackTracer {
    private static final float PER_DENSE = 1 / Electrons.DENSE;

    private final WalledMedium walled;
    private final float xHalfMm;
    private final float yHalfMm;
    private final float zHalfMm;

    /** The start that was last found: its voxel, and its place from that voxel's centre. */
    int voxel;

    private float x;
    private float y;
    private float z;

    BackTracer(WalledMedium walled) {
        this.walled = walled;
        xHalfMm = (float) walled.voxelMm.x() / 2;
        yHalfMm = (float) walled.voxelMm.y() / 2;
        zHalfMm = (float) walled.voxelMm.z() / 2;
    }

    /** Returns how far along a direction the start lies from its voxel's centre. */
    float startAlong(float[] direction) {
        return x * direction[0] + y * direction[1] + z * direction[2];
    }

    /** Returns the track's weight, which is 0 if it leaves the medium. */
    float trace(ElectronTrack track, int endVoxel) {
        int at = endVoxel;
        float atX = (float) track.endMm.x();
        float atY = (float) track.endMm.y();
        float atZ = (float) track.endMm.z();
        float perDensity = walled.perDensity[at];
        int material = walled.material[at];
        float weight = track.factor[material];
        boolean slow = track.endsSlow && perDensity > PER_DENSE;
        int firstLeg = 0;
        if (track.endsSlow && !slow) {
            weight *= track.factor[Tables.MATERIALS + material];
            firstLeg = 1;
        }
        for (int leg = firstLeg; leg < track.legs; leg++) {
            int row = leg * Tables.MATERIALS;
            float u = track.back[3 * leg];
            float v = track.back[3 * leg + 1];
            float w = track.back[3 * leg + 2];
            float perU = track.perBack[3 * leg];
            float perV = track.perBack[3 * leg + 1];
            float perW = track.perBack[3 * leg + 2];
            float xMm = xHalfMm * Math.abs(perU) - atX * perU;
            float yMm = yHalfMm * Math.abs(perV) - atY * perV;
            float zMm = zHalfMm * Math.abs(perW) - atZ * perW;
            // The whole leg's length in the present tissue, and where it would end in that tissue.
            float wholeMm = track.lengthMm[row + material] * perDensity;
            float endMm = wholeMm;
            while (xMm < endMm || yMm < endMm || zMm < endMm) {
                float wallMm;
                if (zMm <= xMm && zMm <= yMm) {
                    wallMm = zMm;
                    zMm += 2 * zHalfMm * Math.abs(perW);
                    atZ -= w < 0 ? -2 * zHalfMm : 2 * zHalfMm;
                    at += w < 0 ? -walled.zStride : walled.zStride;
                } else if (yMm <= xMm) {
                    wallMm = yMm;
                    yMm += 2 * yHalfMm * Math.abs(perV);
                    atY -= v < 0 ? -2 * yHalfMm : 2 * yHalfMm;
                    at += v < 0 ? -walled.yStride : walled.yStride;
                } else {
                    wallMm = xMm;
                    xMm += 2 * xHalfMm * Math.abs(perU);
                    atX -= u < 0 ? -2 * xHalfMm : 2 * xHalfMm;
                    at += u < 0 ? -1 : 1;
                }
                perDensity = walled.perDensity[at];
                if (perDensity < 0) {
                    return 0;
                }
                material = walled.material[at];
                float leftShare = (endMm - wallMm) / wholeMm;
                wholeMm = track.lengthMm[row + material] * perDensity;
                endMm = wallMm + leftShare * wholeMm;
            }
            if (slow && leg == 0 && perDensity <= PER_DENSE) {
                return 0;
            }
            atX += endMm * u;
            atY += endMm * v;
            atZ += endMm * w;
            weight *= track.factor[row + Tables.MATERIALS + material];
        }
        voxel = at;
        x = atX;
        y = atY;
        z = atZ;
        return weight;
    }
}
