package org.beamwright.proto;

import java.util.List;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.proto.v1.BeamMessage;
import org.beamwright.proto.v1.GridMessage;
import org.beamwright.proto.v1.Vec3Message;

/** Converts points, grids and beams. */
public final class GeometryMessages {
    private GeometryMessages() {}

    public static Vec3Message encode(Vec3 point) {
        return Vec3Message.newBuilder()
                .setX(point.x())
                .setY(point.y())
                .setZ(point.z())
                .build();
    }

    public static GridMessage encode(Grid grid) {
        return GridMessage.newBuilder()
                .setNx(grid.nx())
                .setNy(grid.ny())
                .setNz(grid.nz())
                .setOriginMm(encode(grid.originMm()))
                .setSpacingMm(encode(grid.spacingMm()))
                .build();
    }

    public static BeamMessage encode(Beam beam) {
        return BeamMessage.newBuilder()
                .setGantryDeg(beam.gantryDeg())
                .setCouchDeg(beam.couchDeg())
                .setCollimatorDeg(beam.collimatorDeg())
                .build();
    }

    public static List<BeamMessage> encodeBeams(List<Beam> beams) {
        return beams.stream().map(GeometryMessages::encode).toList();
    }

    public static Vec3 decode(Vec3Message point) {
        return new Vec3(point.getX(), point.getY(), point.getZ());
    }

    public static Grid decode(GridMessage grid) {
        return new Grid(
                grid.getNx(), grid.getNy(), grid.getNz(), decode(grid.getOriginMm()), decode(grid.getSpacingMm()));
    }

    public static Beam decode(BeamMessage beam) {
        return new Beam(beam.getGantryDeg(), beam.getCouchDeg(), beam.getCollimatorDeg());
    }

    public static List<Beam> decodeBeams(List<BeamMessage> beams) {
        return beams.stream().map(GeometryMessages::decode).toList();
    }
}
