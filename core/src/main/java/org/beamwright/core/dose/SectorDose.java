package org.beamwright.core.dose;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/**
 * The pencil beam's dose of exposures that come from nearly one direction. They share that direction's depths. The kernel's wide parts take
 * their summed fluence, and its narrow parts each exposure's own, along its own rays.
 */
@Internal
public final class SectorDose {
    /** A few degrees move a ray by much less than this within a patient. */
    private static final float WIDE_MM = 15;

    /** A voxel that is out of this blur's reach of the summed fluence gets nothing of note from the narrow parts. */
    private static final double NEARBY_MM = 8;

    private static final float AXIS_MM = (float) BeamFrame.SOURCE_AXIS_DISTANCE_MM;

    private final TracedBeam traced;
    private final float[] doseGy;

    /** The places among the voxels of those near the field, and their centres along x, y and z from the isocentre. */
    private final int[] near;

    private final float[][] offsetsMm;
    private final float[] distancesMm;
    private final List<Narrow> narrow = new ArrayList<>();

    /** One component at the voxels near the field where it is narrow, which are given by their places among those. */
    private record Narrow(int[] places, float[] gyPerMu, float[] rungs) {}

    /** @param rough whether the narrow parts may take the nearest of the blurs, and not a mixture of two */
    public SectorDose(PencilBeam model, Grid grid, int[] voxels, BeamFrame mean, FluenceMap summed, boolean rough) {
        traced = model.trace(mean, voxels);
        doseGy = new float[voxels.length];
        BlurredFluence nearby = new BlurredFluence(summed, NEARBY_MM, NEARBY_MM);
        near = IntStream.range(0, voxels.length)
                .filter(n -> nearby.at(traced.xMm[n], traced.yMm[n]) > 0)
                .toArray();
        offsetsMm = new float[3][near.length];
        for (int place = 0; place < near.length; place++) {
            Vec3 offsetMm = grid.centreMm(voxels[near[place]]).minus(mean.isocentreMm());
            offsetsMm[0][place] = (float) offsetMm.x();
            offsetsMm[1][place] = (float) offsetMm.y();
            offsetsMm[2][place] = (float) offsetMm.z();
        }
        distancesMm = alongMm(mean.toSource().times(-1), AXIS_MM);
        BlurLadder direct = new BlurLadder(summed, traced.stretch);
        BlurLadder scattering = new BlurLadder(traced.offAxis.scattering(summed), traced.stretch);
        for (int c = 0; c < traced.components; c++) {
            addWide(c, traced.distant[c] ? scattering : direct);
            narrow.add(narrow(c, rough));
        }
    }

    private void addWide(int component, BlurLadder ladder) {
        for (int n = 0, entry = component; n < doseGy.length; n++, entry += traced.components) {
            if (isWide(component, entry)) {
                doseGy[n] += traced.gyPerMu[entry]
                        * ladder.at(traced.xMm[n], traced.yMm[n], BlurLadder.rung(traced.sigmaMm[entry]));
            }
        }
    }

    private Narrow narrow(int component, boolean rough) {
        int[] places = IntStream.range(0, near.length)
                .filter(place -> !isWide(component, near[place] * traced.components + component))
                .toArray();
        Narrow part = new Narrow(places, new float[places.length], new float[places.length]);
        for (int n = 0; n < places.length; n++) {
            int entry = near[places[n]] * traced.components + component;
            part.gyPerMu[n] = traced.gyPerMu[entry];
            float rung = BlurLadder.rung(traced.sigmaMm[entry]);
            part.rungs[n] = rough ? Math.round(rung) : rung;
        }
        return part;
    }

    /** Adds the narrow parts of one of the exposures that were summed. */
    public void add(BeamFrame frame, FluenceMap fluence) {
        float[] xMm = alongMm(frame.xAxis(), 0);
        float[] yMm = alongMm(frame.yAxis(), 0);
        float[] ownMm = alongMm(frame.toSource().times(-1), AXIS_MM);
        for (int place = 0; place < near.length; place++) {
            xMm[place] *= AXIS_MM / ownMm[place];
            yMm[place] *= AXIS_MM / ownMm[place];
        }
        BlurLadder ladder = new BlurLadder(fluence, traced.stretch);
        float[] nearGy = new float[near.length];
        narrow.forEach(part -> add(part, ladder, xMm, yMm, nearGy));
        for (int place = 0; place < near.length; place++) {
            float nearer = distancesMm[place] / ownMm[place];
            doseGy[near[place]] += nearGy[place] * nearer * nearer;
        }
    }

    private static void add(Narrow part, BlurLadder ladder, float[] xMm, float[] yMm, float[] nearGy) {
        for (int n = 0; n < part.places.length; n++) {
            int place = part.places[n];
            nearGy[place] += part.gyPerMu[n] * ladder.at(xMm[place], yMm[place], part.rungs[n]);
        }
    }

    /** Returns how far along a direction each voxel near the field lies, from a start so far behind the isocentre. */
    private float[] alongMm(Vec3 direction, float behindMm) {
        float x = (float) direction.x();
        float y = (float) direction.y();
        float z = (float) direction.z();
        float[] alongMm = new float[near.length];
        for (int place = 0; place < alongMm.length; place++) {
            alongMm[place] = behindMm + x * offsetsMm[0][place] + y * offsetsMm[1][place] + z * offsetsMm[2][place];
        }
        return alongMm;
    }

    /** Returns the dose of each of the voxels. */
    public float[] doseGy() {
        return doseGy;
    }

    private boolean isWide(int component, int entry) {
        return traced.distant[component] || traced.sigmaMm[entry] >= WIDE_MM;
    }
}
