package org.beamwright.formats.image;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** How an image stores each number. */
enum VoxelType {
    INT8(1, 256, "signed char|int8(_t)?"),
    UINT8(1, 2, "uchar|unsigned char|uint8(_t)?"),
    INT16(2, 4, "(signed )?short( int)?|int16(_t)?"),
    UINT16(2, 512, "ushort|unsigned short( int)?|uint16(_t)?"),
    INT32(4, 8, "(signed )?int|int32(_t)?"),
    UINT32(4, 768, "uint|unsigned int|uint32(_t)?"),
    INT64(8, 1024, "longlong|(signed )?long long( int)?|int64(_t)?"),
    UINT64(8, 1280, "ulonglong|unsigned long long( int)?|uint64(_t)?"),
    FLOAT32(4, 16, "float"),
    FLOAT64(8, 64, "double");

    final int bytes;
    final int niftiCode;
    private final String nrrdNames;

    VoxelType(int bytes, int niftiCode, String nrrdNames) {
        this.bytes = bytes;
        this.niftiCode = niftiCode;
        this.nrrdNames = nrrdNames;
    }

    static Optional<VoxelType> ofNifti(int code) {
        return Arrays.stream(values()).filter(type -> type.niftiCode == code).findFirst();
    }

    static Optional<VoxelType> ofNrrd(String name) {
        return Arrays.stream(values())
                .filter(type -> name.matches(type.nrrdNames))
                .findFirst();
    }

    double get(ByteBuffer data, int element) {
        return switch (this) {
            case INT8 -> data.get(element);
            case UINT8 -> Byte.toUnsignedInt(data.get(element));
            case INT16 -> data.getShort(2 * element);
            case UINT16 -> data.getChar(2 * element);
            case INT32 -> data.getInt(4 * element);
            case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(4 * element));
            case INT64, UINT64 -> (double) data.getLong(8 * element);
            case FLOAT32 -> data.getFloat(4 * element);
            case FLOAT64 -> data.getDouble(8 * element);
        };
    }
}
