package org.beamwright.formats.image;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.TextFile;
import org.beamwright.formats.text.Words;

/** Reads a NRRD file of three axes in space, and perhaps one of layers before or after them. */
final class NrrdReader {
    private static final Pattern VECTOR = Pattern.compile("none|\\(([^()]{0,200})\\)");
    private static final Pattern SEGMENT_NAME = Pattern.compile("Segment(\\d{1,6})_Name");
    private static final int LONGEST_NUMBER = 64;

    private final ImageFile file;

    /** The standard's fields, by their names without spaces. */
    private final Map<String, String> fields = new HashMap<>();

    /** The writer's own keys and values. */
    private final Map<String, String> notes = new HashMap<>();

    private NrrdReader(ImageFile file, String text) {
        this.file = file;
        for (String line :
                text.lines().skip(1).filter(line -> !line.startsWith("#")).toList()) {
            int colon = line.indexOf(':');
            if (colon > 0 && line.contains(":=") && !line.startsWith(": ", colon)) {
                notes.put(
                        line.substring(0, line.indexOf(":=")),
                        line.substring(line.indexOf(":=") + 2).strip());
            } else if (colon > 0) {
                fields.put(
                        Words.key(line.substring(0, colon)),
                        line.substring(colon + 1).strip());
            } else if (!line.isBlank()) {
                throw file.damage("its header has the line " + Words.quote(line) + ", which is no field");
            }
        }
    }

    static Volume read(ImageFile file, InputStream in) throws IOException {
        NrrdReader reader = new NrrdReader(file, headerText(file, in));
        Header header = reader.header();
        String dataFile = reader.fields.get("datafile");
        if (dataFile == null) {
            return reader.volume(header, in);
        }
        // A header from elsewhere must not be able to name any file of this machine.
        String name = dataFile.replaceFirst("^\\./", "");
        if (!name.matches("[^/\\\\:\\p{Cntrl}]{1,255}") || !isFileBeside(file.path(), name)) {
            throw file.refusal("its data file " + Words.quote(dataFile)
                    + " is not one file in the same folder; save the image as a single .nrrd");
        }
        try (InputStream data =
                new BufferedInputStream(Files.newInputStream(file.path().resolveSibling(name)))) {
            return reader.volume(header, data);
        }
    }

    private static boolean isFileBeside(Path header, String name) {
        try {
            return Files.isRegularFile(header.resolveSibling(name));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private static String headerText(ImageFile file, InputStream in) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        int previous = 0;
        for (int next = in.read(); next >= 0 && !(next == '\n' && previous == '\n'); next = in.read()) {
            if (text.size() > ImageFile.MAX_HEADER_BYTES) {
                throw file.damage("its header is over the limit of " + (ImageFile.MAX_HEADER_BYTES >> 20) + " MiB");
            }
            text.write(next);
            previous = next == '\r' ? previous : next;
        }
        return TextFile.decode(text.toByteArray(), file.name());
    }

    private Header header() {
        List<Integer> sizes = Pattern.compile("\\s+")
                .splitAsStream(required("sizes"))
                .limit(8)
                .map(size -> count("sizes", size, 1))
                .toList();
        if (sizes.size() != count("dimension", required("dimension"), 1) || sizes.size() < 3 || sizes.size() > 4) {
            throw file.refusal("it is not a volume of three dimensions; export the whole image");
        }
        if (!fields.containsKey("space")
                || !fields.containsKey("spacedirections")
                || !fields.containsKey("spaceorigin")) {
            throw file.refusal(
                    "this NRRD file states no position in the patient (it needs space, space directions and space origin); export it with its geometry");
        }
        List<Optional<Vec3>> directions = vectors("space directions");
        List<Vec3> stepsMm = directions.stream().flatMap(Optional::stream).toList();
        List<Vec3> originMm =
                vectors("space origin").stream().flatMap(Optional::stream).toList();
        int layerAxis = directions.indexOf(Optional.<Vec3>empty());
        if (directions.size() != sizes.size()
                || stepsMm.size() != 3
                || originMm.size() != 1
                || layerAxis == 1
                || layerAxis == 2) {
            throw file.damage("its space directions and origin do not describe three axes in a row");
        }
        VoxelType type = VoxelType.ofNrrd(required("type").toLowerCase(Locale.ROOT))
                .orElseThrow(() -> file.refusal("its type " + Words.quote(required("type"))
                        + " is no plain number; save it as integers or floats"));
        int first = layerAxis == 0 ? 1 : 0;
        return new Header(
                new Placement(sizes.subList(first, first + 3), originMm.get(0), stepsMm),
                layerAxis < 0 ? 1 : sizes.get(layerAxis),
                layerAxis == 0,
                isText() ? VoxelType.FLOAT32 : type,
                type.bytes == 1 || isText() ? ByteOrder.LITTLE_ENDIAN : order(),
                1,
                0,
                segments());
    }

    private ByteOrder order() {
        return switch (Words.key(required("endian"))) {
            case "little" -> ByteOrder.LITTLE_ENDIAN;
            case "big" -> ByteOrder.BIG_ENDIAN;
            default -> throw file.damage("its endian is neither little nor big");
        };
    }

    private boolean isText() {
        return Words.key(required("encoding")).matches("ascii|te?xt");
    }

    private Volume volume(Header header, InputStream in) throws IOException {
        if (Stream.of("lineskip", "byteskip")
                .anyMatch(skip -> !fields.getOrDefault(skip, "0").equals("0"))) {
            throw file.refusal(
                    "it skips lines or bytes of its data, which is not supported; save the image as a single .nrrd");
        }
        if (isText()) {
            return new Volume(file, header, parsed(header, in));
        }
        String encoding = Words.key(required("encoding"));
        if (!encoding.matches("raw|gz(ip)?")) {
            throw file.refusal(
                    "its encoding " + Words.quote(required("encoding")) + " is not supported; save it as raw or gzip");
        }
        try (InputStream data = encoding.equals("raw") ? in : new GZIPInputStream(in, 1 << 16)) {
            return new Volume(file, header, file.voxels(header, data));
        }
    }

    private ByteBuffer parsed(Header header, InputStream in) throws IOException {
        file.check(header);
        ByteBuffer numbers = ByteBuffer.allocate(4 * (int) header.elements()).order(header.order());
        StringBuilder word = new StringBuilder();
        for (int next = 0; next >= 0; ) {
            next = in.read();
            if (next > ' ' && next != ',' && word.length() < LONGEST_NUMBER) {
                word.append((char) next);
            } else if (!word.isEmpty()) {
                double number = word.length() < LONGEST_NUMBER ? Decimals.parse(word.toString()) : Double.NaN;
                if (Double.isNaN(number) || !numbers.hasRemaining()) {
                    throw file.damage("its data is not as many numbers as its header states");
                }
                numbers.putFloat((float) number);
                word.setLength(0);
            }
        }
        if (numbers.hasRemaining()) {
            throw new EOFException();
        }
        return numbers.flip();
    }

    /** Returns the segments of 3D Slicer's .seg.nrrd. Old files have a layer for each, and state neither layer nor value. */
    private List<Label> segments() {
        return notes.keySet().stream()
                .map(SEGMENT_NAME::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1))
                .sorted(Comparator.comparingInt(Integer::parseInt))
                .map(n -> new Label(
                        notes.getOrDefault("Segment" + n + "_Name", ""),
                        count(
                                "layers",
                                notes.getOrDefault(
                                        "Segment" + n + "_Layer",
                                        notes.containsKey("Segment" + n + "_LabelValue") ? "0" : n),
                                0),
                        count("label values", notes.getOrDefault("Segment" + n + "_LabelValue", "1"), 0),
                        false))
                .toList();
    }

    /** Returns a field's vectors in the patient's axes and in mm, and nothing for each "none". */
    private List<Optional<Vec3>> vectors(String field) {
        Vec3 scale = switch (Words.key(required("space"))) {
            case "leftposteriorsuperior", "lps" -> new Vec3(1, 1, 1);
            case "rightanteriorsuperior", "ras" -> new Vec3(-1, -1, 1);
            case "leftanteriorsuperior", "las" -> new Vec3(1, -1, 1);
            default ->
                throw file.refusal("this NRRD file states no position in the patient (its space is "
                        + Words.quote(required("space")) + "); export it in LPS or RAS");
        };
        double unitMm = switch (Words.key(fields.getOrDefault("spaceunits", ""))) {
            case "", "mmmmmm" -> 1;
            case "cmcmcm" -> 10;
            case "mmm" -> 1000;
            default -> throw file.refusal("its space units are not mm, cm or m on all three axes; export it in mm");
        };
        return VECTOR.matcher(required(field))
                .results()
                .limit(8)
                .map(found -> Optional.ofNullable(found.group(1)).map(inner -> {
                    double[] xyz = Arrays.stream(inner.split(",", -1))
                            .map(String::strip)
                            .mapToDouble(Decimals::parse)
                            .toArray();
                    if (xyz.length != 3) {
                        throw file.damage("a vector of its " + field + " is not three numbers");
                    }
                    return new Vec3(scale.x() * xyz[0], scale.y() * xyz[1], scale.z() * xyz[2]).times(unitMm);
                }))
                .toList();
    }

    private int count(String field, String text, int least) {
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
            throw file.damage("it has " + Words.quote(text) + " among its " + field);
        }
        return Integer.parseInt(text);
    }

    private String required(String field) {
        String value = fields.get(Words.key(field));
        if (value == null) {
            throw file.damage("its header has no " + field);
        }
        return value;
    }
}
