package org.beamwright.formats.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Outside;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.dicom.Tools;
import org.beamwright.formats.text.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real patient, converted by plastimatch and turned by NiBabel, against the DICOM that it came from. */
class ConvertedCaseTest {
    /** Stores each image with its axes in another order and handedness, by turns as NIfTI-2 and with only a qform. */
    private static final String TURN = """
  import sys, pathlib, nibabel as nib, numpy as np
  for n, file in enumerate(sorted(pathlib.Path(sys.argv[1]).glob('*.nii*'))):
      image = nib.load(file).as_reoriented([[[2, -1], [0, 1], [1, 1]], [[1, 1], [0, 1], [2, -1]], [[0, -1], [1, 1], [2, 1]]][n % 3])
      data = np.asanyarray(image.dataobj)
      out = (nib.Nifti2Image if n % 4 == 1 else nib.Nifti1Image)(data, None)
      (out.set_qform if n % 2 else out.set_sform)(image.affine, 1)
      nib.save(out, pathlib.Path(sys.argv[2]) / file.name)
  """;

    @TempDir
    Path temp;

    @Test
    void volumesAndCentroidsAreThoseOfTheDicom() throws Exception {
        Path dicom = Outside.shared("data/dicom/lung-xio");
        Path plastimatch = Outside.tool("plastimatch");
        Path nifti = temp.resolve("nifti");
        Path nrrd = temp.resolve("nrrd");
        Path turned = Files.createDirectory(temp.resolve("turned"));
        Tools.run(
                plastimatch,
                "convert",
                "--input",
                dicom,
                "--output-img",
                nifti.resolve("ct.nii"),
                "--output-prefix",
                nifti,
                "--prefix-format",
                "nii.gz",
                "--output-ss-img",
                nrrd.resolve("all.nrrd"),
                "--output-ss-list",
                nrrd.resolve("all.txt"));
        Tools.run(
                plastimatch,
                "convert",
                "--input",
                nifti.resolve("ct.nii"),
                "--output-type",
                "short",
                "--output-img",
                nrrd.resolve("ct.nrrd"));
        Tools.run(Outside.pythonWith("nibabel"), "-c", TURN, nifti, turned);

        PatientCase truth = CaseReader.read(dicom, CaseOptions.defaults()).patient();
        for (Path folder : List.of(nifti, nrrd, turned)) {
            PatientCase read = CaseReader.read(folder, CaseOptions.defaults()).patient();
            assertThat(read.structures()).hasSameSizeAs(truth.structures());
            double worstPercent = 0;
            double worstMm = 0;
            for (Structure drawn : truth.structures()) {
                Structure mask = read.structures().stream()
                        .filter(s -> Words.key(s.name()).equals(Words.key(drawn.name())))
                        .findFirst()
                        .orElseThrow();
                worstPercent = Math.max(
                        worstPercent, 100 * Math.abs(mask.volumeCc(read.grid()) / drawn.volumeCc(truth.grid()) - 1));
                worstMm = Math.max(
                        worstMm,
                        mask.centroidMm(read.grid())
                                .minus(drawn.centroidMm(truth.grid()))
                                .length());
            }
            System.out.printf(
                    "%s: volumes within %.2f %%, centroids within %.2f mm, mass %.4f of the DICOM's%n",
                    folder.getFileName(), worstPercent, worstMm, grams(read) / grams(truth));
            assertThat(worstPercent).isLessThan(2);
            assertThat(worstMm).isLessThan(1);
            assertThat(grams(read)).isCloseTo(grams(truth), withinPercentage(0.5));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void plastimatchFindsTheWrittenDoseWhereItBelongs(boolean nrrd) throws Exception {
        Images images = new Images(29);
        Grid grid = new Grid(2, 2, 2, new Vec3(-100, -100, -100), new Vec3(200, 200, 200));
        Placement placement =
                new Placement(Arrays.stream(images.sizes).boxed().toList(), images.atMm(0), List.of(images.stepsMm));
        ImageDose.write(
                new DoseGrid(grid, new float[] {0, 20, 40, 60, 80, 100, 120, 140}),
                new ImageDose.Form(nrrd, placement),
                temp);
        String probed = Tools.run(
                        Outside.tool("plastimatch"),
                        "probe",
                        "--location",
                        "11 -7 5",
                        temp.resolve(nrrd ? "dose.nrrd" : "dose.nii.gz"))
                .strip();
        assertThat(Double.parseDouble(probed.substring(probed.lastIndexOf(' '))))
                .isCloseTo(70 + 1.1 - 1.4 + 2, within(1e-3));
    }

    private static double grams(PatientCase patient) {
        return IntStream.range(0, patient.grid().size())
                        .mapToDouble(voxel -> patient.density()[voxel])
                        .sum()
                * patient.grid().voxelCc();
    }
}
