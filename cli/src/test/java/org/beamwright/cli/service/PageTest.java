package org.beamwright.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.Outside;
import org.beamwright.core.TinyCase;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The web page in headless Chromium, on a service that has a token. */
class PageTest {
    private static final String TOKEN = "a-token-for-this-test";
    private static final String LABEL = "<img src=x onerror=alert(1)>";

    @TempDir
    static Path folder;

    private static Rig rig;
    private static ChromeDriver browser;

    @BeforeAll
    static void open() throws Exception {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Outside.tool("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--disable-dev-shm-usage",
                        "--window-size=1280,1100");
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Outside.tool("chromedriver").toFile())
                        .build(),
                options);
        rig = new Rig(
                folder,
                "--token-file",
                Files.writeString(folder.resolve("token"), TOKEN + "\r\n").toString());
    }

    @AfterAll
    static void close() {
        Optional.ofNullable(browser).ifPresent(ChromeDriver::quit);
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
        browser.get(rig.service.url());
        signIn("not-the-token");
        awaitText("#sign-in-error", "not the token");
        signIn(TOKEN);
        fillInTheForm();
        type("[name=budget]", "5000");
        find("#plan").click();
        awaitText("#job-facts", "no worker");
        assertThat(find("#job-name").getText()).isEqualTo(LABEL);
        assertThat(browser.findElements(By.cssSelector("main img"))).isEmpty();

        try (Worker unused = Rig.worker()) {
            awaitText("#workers", "test worker");
            int dots = Rig.await(PageTest::dots, count -> count > 3);
            Rig.await(PageTest::dots, count -> count > dots);
            find("#cancel").click();
            awaitText("#job-state", "cancelled");

            type("[name=beams]", "99");
            find("#plan").click();
            awaitText("#submit-error", "beams");
            type("[name=beams]", "3");
            type("[name=budget]", "8");
            find("#plan").click();
            awaitText("#job-state", "done");
        }
        awaitText("#job-facts", "of 4");
        find("#report").click();
        browser.switchTo()
                .window(List.copyOf(Rig.await(browser::getWindowHandles, tabs -> tabs.size() == 2))
                        .get(1));
        awaitText("body", "SpinalCord");
    }

    private static void signIn(String token) throws Exception {
        Rig.await(() -> find("#token").isDisplayed(), shown -> shown);
        type("#token", token);
        find("#sign-in button").click();
    }

    private static void fillInTheForm() throws Exception {
        Rig.await(() -> find("#plan").isDisplayed(), shown -> shown);
        find("#case-kind [value=folder]").click();
        find("#case-folder").sendKeys(folder.resolve("cases/tiny").toString());
        find("#protocol [value='']").click();
        find("#protocol-file")
                .sendKeys(
                        Files.writeString(folder.resolve("tiny.yaml"), TinyCase.PROTOCOL_YAML, StandardCharsets.UTF_16)
                                .toString());
        type("[name=label]", LABEL);
        find("summary").click();
        type("[name=beamletMm]", "10");
        find("[name=search]").sendKeys("annealing");
    }

    private static int dots() {
        return browser.findElements(By.cssSelector("#chart circle")).size();
    }

    private static void type(String selector, String text) {
        find(selector).clear();
        find(selector).sendKeys(text);
    }

    private static void awaitText(String selector, String text) throws Exception {
        Rig.await(
                () -> String.valueOf(
                        browser.executeScript("return document.querySelector(arguments[0])?.innerText", selector)),
                shown -> shown.contains(text));
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }
}
