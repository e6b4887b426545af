import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { needs, start, until } from "../helpers/shell.js";

const DESC = "<img src=x onerror=alert(1)></title>& backup";

// With SCREENSHOTS=DIR, it leaves pictures there to look at.
test(
  "the page follows a job, stays as its record, and fits a phone in light and dark",
  needs("chromium"),
  async (t) => {
    const job = start(
      `(head -c 3M /dev/zero; cat; head -c 3M /dev/zero) | tqdm --bytes --total 6M --rate_limit 1.5M --null --report page.html --desc "$DESC"`,
      { env: { DESC } },
    );
    const executablePath = execSync("command -v chromium").toString().trim();
    const browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-background-networking"],
    });
    t.after(() => browser.close());
    const page = await browser.newPage();
    const requests = new Set();
    page.on("request", (request) => requests.add(request.url()));
    await until(() => existsSync(`${job.cwd}/page.html`));
    await page.goto(`file://${job.cwd}/page.html`);

    await page.getByText(/3\.00M\/6\.00M \[00:0[4-9]/).waitFor();
    job.child.stdin.end();
    await page.getByRole("heading", { name: `${DESC}: done` }).waitFor();
    assert.equal(await page.title(), `${DESC}: done`);
    assert.equal(await page.getByRole("progressbar").getAttribute("aria-valuenow"), "100");
    assert.deepEqual(
      await Promise.all(
        ["svg path", "meter", "img, meta[http-equiv=refresh]"].map((what) => page.locator(what).count()),
      ),
      [1, 2, 0],
    );
    assert.equal(requests.size, 1);

    const textColours = [];
    for (const [colorScheme, width] of [
      ["light", 1000],
      ["dark", 340],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 560 });
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
      textColours.push(await page.evaluate("getComputedStyle(document.body).color"));
      if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${colorScheme}.png` });
    }
    assert.deepEqual(textColours, ["rgb(0, 0, 0)", "rgb(255, 255, 255)"]);
  },
);
