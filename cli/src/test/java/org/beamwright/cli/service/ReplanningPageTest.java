package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** A physicist's round trip in headless Chromium, with a real Orthanc and no command line. */
class ReplanningPageTest {
    private static final Pattern READOUT =
            Pattern.compile("([\\d.]+) Gy.*about (-?\\d+) HU.*\\((\\S+), (\\S+), (\\S+)\\) mm");

    @TempDir
    Path folder;

    @Test
    void aCaseThatFailsOnANameIsMendedPlannedChangedAndCompared() throws Exception {
        try (Browser page = new Browser();
                Worker unused = Rig.worker();
                LocalOrthanc orthanc = new LocalOrthanc().start(folder.resolve("orthanc"));
                Rig rig = new Rig(
                        folder,
                        "--orthanc",
                        orthanc.url,
                        "--rules",
                        TinyDicom.rules(folder, ", when: {label: approved}"))) {
            orthanc.upload(TinyDicom.write(folder.resolve("one"), "RT-0042", "Doe^Jane<i>")
                    .all());
            orthanc.upload(TinyDicom.write(folder.resolve("other"), "RT-0043", "Roe^Richard")
                    .all());
            page.driver.get(rig.service.url());
            pickFromOrthanc(page);

            assertThat(page.awaitText("#job-warning", "needs the target PTV")).doesNotContain("--map");
            assertThat(page.find("#job-name").getText()).isEqualTo("Doe, Jane<i>");
            page.find("#change").click();
            page.awaitShown("#structures .unmatched");
            assertThat(page.find("[aria-label='ROI of Lungs-GTV'] option").getText())
                    .startsWith("Made from Lung_L");
            page.screenshot("2-failed");
            page.find("[aria-label='ROI of PTV'] [value=PTV70]").click();
            page.find("#replan-submit").click();

            page.awaitText("#criteria", "max <= 45 Gy");
            String first = URI.create(page.driver.getCurrentUrl()).getFragment();
            checkViewer(page, PlanFolder.open(folder.resolve("data/jobs/" + first + "/plan")));
            assertThat(page.find("#dose-kind").getText()).isEqualTo("Pencil beam (unverified), dose to water");
            page.screenshot("3-planned");
            page.find("#change").click();
            page.awaitShown("#replan");
            page.type("[aria-label='SpinalCord max <=']", "8");
            page.find("#replan summary").click();
            page.find("#replan [name=technique] [value=vmat]").click();
            assertThat(page.find("#replan [name=beams]").isDisplayed()).isFalse();
            page.type("#replan [name=arc]", "280..80:0:30");
            page.screenshot("4-changed");
            page.find("#replan-submit").click();

            page.awaitText("#criteria", "max <= 8 Gy");
            page.awaitShown("#related .compare").click();
            page.awaitText("#viewer .readout", "B: ");
            assertThat(page.find("#criteria").getText())
                    .containsPattern("SpinalCord max <= 45 Gy .* max <= 8 Gy .* −\\d");
            assertThat(page.find("#pair").getText())
                    .containsPattern("3 beams · \\d+ MU a fraction")
                    .contains("1 arc");
            page.screenshot("5-compared");
            Rig.await(() -> orthanc.series().findValuesAsText("Modality"), kinds -> kinds.contains("RTDOSE"));

            page.type("#search", "rt-0042");
            page.awaitText("#page-range", "1 to 3 of 3");
            page.find("#pair a").click();
            page.awaitShown("#delete").click();
            page.driver.switchTo().alert().accept();
            page.awaitText("#page-range", "1 to 2 of 2");
            page.screenshot("6-worklist");

            page.find("#jobs a").click();
            page.awaitShown("#report").click();
            page.switchToNewTab();
            page.awaitText(".readout", "PTV");
            assertThat(page.find(".patient").getText()).contains("Doe, Jane<i>", "RT-0042");
            page.screenshot("7-report");
        }
    }

    private static void pickFromOrthanc(Browser page) throws Exception {
        Rig.await(() -> page.find("#protocol").getText(), choices -> choices.contains("lung"));
        page.find("#case-kind [value=orthanc]").click();
        page.awaitText("#orthanc-found", "Roe, Richard");
        page.type("#orthanc-search", "doe, j\n");
        Rig.await(() -> page.find("#orthanc-found").getText(), found -> !found.contains("Roe"));
        page.find("#orthanc-found input").click();
        page.find("#protocol").sendKeys("lung");
        page.find("#submit summary").click();
        page.type("#submit [name=beams]", "3");
        page.type("#submit [name=angles]", "0,120,240");
        page.type("#submit [name=beamletMm]", "10");
        page.type("#submit [name=gridMm]", "6");
        page.screenshot("1-picked");
        page.find("#plan").click();
    }

    /** Holds the dose under the pointer against the plan's, on each plane, and sees that each control changes the picture. */
    private static void checkViewer(Browser page, PlanFolder plan) throws Exception {
        page.awaitText("#viewer .readout", "PTV");
        List<WebElement> planes = page.driver.findElements(By.cssSelector("#viewer canvas"));
        for (WebElement plane : planes) {
            new Actions(page.driver).moveToElement(plane, 25, -20).perform();
            Matcher shown = READOUT.matcher(page.find("#viewer .readout").getText());
            assertThat(shown.find()).isTrue();
            Vec3 atMm = new Vec3(
                    Double.parseDouble(shown.group(3)),
                    Double.parseDouble(shown.group(4)),
                    Double.parseDouble(shown.group(5)));
            // The position is shown to 0.1 mm, in a gradient of up to 5 Gy/mm.
            assertThat(Double.parseDouble(shown.group(1)))
                    .isCloseTo(interpolatedGy(plan, atMm), within(0.4))
                    .isGreaterThan(1);
            assertThat(Double.parseDouble(shown.group(2))).isCloseTo(0, within(100.0));
            // Right and up on the screen are the patient's left or back, and front or head.
            int n = planes.indexOf(plane);
            assertThat(List.of(n == 2 ? atMm.y() : atMm.x(), n == 0 ? -atMm.y() : atMm.z()))
                    .allMatch(mm -> mm > 3);
        }
        Callable<Object> picture = () -> page.driver.executeScript("return arguments[0].toDataURL()", planes.get(0));
        for (String control :
                List.of("[value=SpinalCord]", "[value^='48.0 Gy']", "[name=preset] :nth-child(2)", "[name=levelHu]")) {
            Object before = picture.call();
            page.find("#viewer " + control).click();
            Rig.await(picture, after -> !after.equals(before));
        }
    }

    /** Sums every voxel's dose under a tent of one voxel's half-width. */
    private static double interpolatedGy(PlanFolder plan, Vec3 atMm) {
        Grid grid = plan.patient().grid();
        return IntStream.range(0, grid.size())
                .mapToDouble(voxel -> {
                    Vec3 off = grid.centreMm(voxel).minus(atMm);
                    return DoubleStream.of(
                                    off.x() / grid.spacingMm().x(),
                                    off.y() / grid.spacingMm().y(),
                                    off.z() / grid.spacingMm().z())
                            .reduce(plan.doseGy()[voxel], (gy, voxels) -> gy * Math.max(0, 1 - Math.abs(voxels)));
                })
                .sum();
    }
}
