package org.beamwright.bench.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.beamwright.coordinator.service.Folders;
import org.beamwright.coordinator.service.Submission;
import org.beamwright.formats.dicom.DicomExport;
import org.beamwright.formats.dicom.codec.DataSet;
import org.beamwright.formats.dicom.codec.DicomFile;
import org.beamwright.formats.dicom.codec.DicomWriter;
import org.beamwright.formats.dicom.codec.Tag;
import org.beamwright.formats.text.Json;

/** A real Orthanc of a site, and copies of the small case for it under made-up patient IDs. */
final class Archive {
    private final Site site;
    private final String url;
    private final List<DataSet> images = new ArrayList<>();
    private final DataSet structureSet;

    /** Has the small case planned once, for the CT and the structure set that come with its plan. */
    Archive(Site site, Serving serving) throws IOException {
        this.site = site;
        int port = Site.freePorts(1).get(0);
        url = "http://127.0.0.1:" + port;
        String database = site.file("orthanc").toString();
        // Orthanc cannot be bound to an address, so it is told to serve loopback only.
        Path settings = Files.writeString(
                site.file("orthanc.json"),
                Json.text(Map.of(
                        "HttpPort",
                        port,
                        "RemoteAccessAllowed",
                        false,
                        "DicomServerEnabled",
                        false,
                        "StorageDirectory",
                        database,
                        "IndexDirectory",
                        database,
                        "SyncStorageArea",
                        false)));
        Child orthanc = site.startProgram("Orthanc", settings.toString());

        String id = serving.submit("for its DICOM", 2, 1);
        serving.awaitJob(id, Serving::hasEnded);
        Path dicom = site.data().resolve("jobs/" + id + "/plan/dicom");
        structureSet = DicomFile.of(dicom.resolve(DicomExport.STRUCTURES_FILE)).read();
        Folders.files(dicom).stream()
                .filter(file -> file.getFileName().toString().startsWith("CT"))
                .forEach(file -> images.add(DicomFile.of(file).read()));
        orthanc.awaitLine("Orthanc has started");
    }

    /** Returns the options with which a coordinator plans every case of this Orthanc. */
    String[] options(String... more) throws IOException {
        Files.writeString(site.file("protocol.yaml"), SmallCase.PROTOCOL);
        Path rules = Files.writeString(
                site.file("rules.yaml"),
                "rules: [{name: all, protocol: protocol.yaml, angles: [0, 120, 240], beamlet: 10, grid: 6}]");
        return Stream.concat(Stream.of("--orthanc", url, "--rules", rules.toString()), Stream.of(more))
                .toArray(String[]::new);
    }

    List<byte[]> images(String patientId) {
        return images.stream()
                .map(image -> DicomWriter.encode(
                        image.put(Tag.PATIENT_ID, patientId).put(Tag.SERIES_INSTANCE_UID, uid("CT of " + patientId))))
                .toList();
    }

    /** Ballast makes the case larger and changes nothing else. */
    List<byte[]> structureSet(String patientId, int ballastBytes) {
        structureSet.put(Tag.PATIENT_ID, patientId).put(Tag.SOP_INSTANCE_UID, uid(patientId));
        structureSet
                .items(
                        Tag.REFERENCED_FRAME_OF_REFERENCE_SEQUENCE,
                        Tag.RT_REFERENCED_STUDY_SEQUENCE,
                        Tag.RT_REFERENCED_SERIES_SEQUENCE)
                .forEach(series -> series.put(Tag.SERIES_INSTANCE_UID, uid("CT of " + patientId)));
        return List.of(DicomWriter.encode(
                ballastBytes == 0
                        ? structureSet.remove(Tag.PIXEL_DATA)
                        : structureSet.put(Tag.PIXEL_DATA, new byte[ballastBytes])));
    }

    List<byte[]> wholeCase(String patientId) {
        return Stream.concat(images(patientId).stream(), structureSet(patientId, 0).stream())
                .toList();
    }

    void upload(List<byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int n = 0; n < files.size(); n++) {
                zip.putNextEntry(new ZipEntry(n + ".dcm"));
                zip.write(files.get(n));
            }
        }
        int stored = Serving.post(url + "/instances", bytes.toByteArray()).size();
        if (stored != files.size()) {
            throw new IllegalStateException("Orthanc took " + stored + " of " + files.size() + " files");
        }
    }

    private static String uid(String of) {
        return "2.25." + new BigInteger(Submission.digest(of), 16);
    }
}
