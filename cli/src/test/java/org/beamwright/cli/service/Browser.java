package org.beamwright.cli.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.core.Outside;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium that can reach only loopback. With -Dbeamwright.screenshots=DIR it leaves pictures there. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Outside.tool("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--disable-dev-shm-usage",
                        "--window-size=1400,1500");
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Outside.tool("chromedriver").toFile())
                        .build(),
                options);
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    WebElement awaitShown(String selector) throws Exception {
        Rig.await(
                () -> driver.executeScript("return document.querySelector(arguments[0])?.checkVisibility()", selector),
                Boolean.TRUE::equals);
        return find(selector);
    }

    void type(String selector, String text) {
        find(selector).clear();
        find(selector).sendKeys(text);
    }

    String awaitText(String selector, String text) throws Exception {
        return Rig.await(
                () -> String.valueOf(
                        driver.executeScript("return document.querySelector(arguments[0])?.innerText", selector)),
                shown -> shown.contains(text));
    }

    void switchToNewTab() throws Exception {
        driver.switchTo()
                .window(List.copyOf(Rig.await(driver::getWindowHandles, tabs -> tabs.size() == 2))
                        .get(1));
    }

    void screenshot(String name) throws IOException {
        String folder = System.getProperty("beamwright.screenshots", "");
        if (!folder.isEmpty()) {
            Files.write(Path.of(folder, name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
