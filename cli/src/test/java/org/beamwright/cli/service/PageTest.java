package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.TinyCase;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The web page in headless Chromium, on a service that has a token. */
class PageTest {
    private static final String TOKEN = "a-token-for-this-test";
    private static final String LABEL = "<img src=x onerror=alert(1)>";

    @TempDir
    static Path folder;

    private static Rig rig;
    private static Browser browser;

    @BeforeAll
    static void open() throws Exception {
        browser = new Browser();
        rig = new Rig(
                folder,
                "--token-file",
                Files.writeString(folder.resolve("token"), TOKEN + "\r\n").toString());
    }

    @AfterAll
    static void close() {
        Optional.ofNullable(browser).ifPresent(Browser::close);
        Optional.ofNullable(rig).ifPresent(Rig::close);
    }

    @Test
    void onlyTheProbesAndThePageItselfNeedNoToken() throws Exception {
        for (String path : List.of(
                "/api/jobs",
                "/api/jobs/",
                "/api/workers",
                "/api/service",
                "/metrics",
                "/api/jobs/0000000000000000/files/report.html")) {
            assertThat(rig.get(path).statusCode()).as(path).isEqualTo(401);
            assertThat(rig.get(path, "Authorization", "Bearer " + TOKEN + "x").statusCode())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(rig.post("/api/session").statusCode()).isEqualTo(401);
        assertThat(rig.get("/metrics", "Authorization", "Bearer " + TOKEN).statusCode())
                .isEqualTo(200);
        assertThat(rig.get("/healthz").statusCode()).isEqualTo(200);
    }

    @Test
    void aUserSignsInSubmitsWatchesCancelsAndOpensTheReport() throws Exception {
        browser.driver.get(rig.service.url());
        signIn("not-the-token");
        browser.awaitText("#sign-in-error", "not the token");
        signIn(TOKEN);
        fillInTheForm();
        browser.type("[name=budget]", "5000");
        browser.find("#plan").click();
        browser.awaitText("#job-facts", "no worker");
        assertThat(browser.find("#job-name").getText()).isEqualTo(LABEL);
        assertThat(browser.driver.findElements(By.cssSelector("main img"))).isEmpty();

        try (Worker unused = Rig.worker()) {
            browser.awaitText("#workers", "test worker");
            int dots = Rig.await(PageTest::dots, count -> count > 3);
            Rig.await(PageTest::dots, count -> count > dots);
            browser.find("#cancel").click();
            browser.awaitText("#job-state", "cancelled");

            browser.type("[name=beams]", "99");
            browser.find("#plan").click();
            browser.awaitText("#submit-error", "beams");
            browser.type("[name=beams]", "3");
            browser.type("[name=budget]", "8");
            browser.find("#plan").click();
            browser.awaitText("#job-state", "done");
        }
        browser.awaitText("#job-facts", "of 4");
        browser.find("#report").click();
        browser.switchToNewTab();
        browser.awaitText("body", "SpinalCord");
    }

    private static void signIn(String token) throws Exception {
        Rig.await(() -> browser.find("#token").isDisplayed(), shown -> shown);
        browser.type("#token", token);
        browser.find("#sign-in button").click();
    }

    private static void fillInTheForm() throws Exception {
        Rig.await(() -> browser.find("#plan").isDisplayed(), shown -> shown);
        browser.find("#case-kind [value=folder]").click();
        browser.find("#case-folder").sendKeys(folder.resolve("cases/tiny").toString());
        browser.find("#protocol [value='']").click();
        browser.find("#protocol-file")
                .sendKeys(
                        Files.writeString(folder.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML, StandardCharsets.UTF_16)
                                .toString());
        browser.type("[name=label]", LABEL);
        browser.find("summary").click();
        browser.type("[name=beamletMm]", "10");
        browser.find("[name=search]").sendKeys("annealing");
    }

    private static int dots() {
        return browser.driver.findElements(By.cssSelector("#chart circle")).size();
    }
}
