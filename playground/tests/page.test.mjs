// Drives the built page in Chromium. With PICTURES set to a folder, it saves a screenshot of each job there.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { context as serving } from "esbuild";
import { chromium } from "playwright-core";
import { Curve, init, read } from "../../bindings/js/dist/index.js";

await init();
const server = await serving({});
const { port } = await server.serve({
  servedir: fileURLToPath(new URL("../dist", import.meta.url)),
  host: "127.0.0.1",
});
const HOME = `http://127.0.0.1:${port}/`;
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
});
after(() => Promise.all([browser.close(), server.dispose()]));

const table = (rows) => rows.map((row) => row.join(" ")).join("\n");
const steps = (length, end) => Array.from({ length }, (_, i) => (end * i) / (length - 1));
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** Runs `job` on a new visitor's page, which must raise no error and ask no other host. */
function visit(name, tab, job, device = { viewport: { width: 1200, height: 680 } }) {
  test(name, async () => {
    const context = await browser.newContext(device);
    const [page, faults] = [await context.newPage(), []];
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => faults.push(error));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => request.url().includes(HOME) || faults.push(request.url()));
    await page.goto(HOME);
    await page.locator("#design circle").first().waitFor();
    await page.click(`#${tab}-tab`);
    const section = page.locator(`#${tab}`);
    const field = (name) => section.locator(`[name="${name}"]`);
    const tools = {
      ...{ page, section, field, context },
      reports: (words) => field("report").filter({ hasText: words }).waitFor(),
      says: (words) => section.locator(".message").filter({ hasText: words }).waitFor(),
      picture: (name) =>
        process.env.PICTURES && page.screenshot({ path: `${process.env.PICTURES}/playground-${name}.png` }),
      download: async (format) => {
        const [saved] = await Promise.all([
          page.waitForEvent("download"),
          section.locator(`[value="${format}"]`).click(),
        ]);
        return readFileSync(await saved.path(), "utf8");
      },
    };
    await job(tools);
    assert.deepEqual(faults, []);
    await context.close();
  });
}

visit(
  "a polygon is dragged, slid, undone and kept",
  "design",
  async ({ page, section, field, download, reports, picture }) => {
    const curve = async () => Curve.fromJson(await download("json"));
    const [first, handle] = [await curve(), section.locator("circle").nth(1)];
    await picture("design");
    assert.ok((await section.locator(".comb").getAttribute("d")).length > 1000);
    const { x, y, width, height } = await handle.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 90, y - 40, { steps: 4 });
    await page.mouse.up();
    const dragged = (await curve()).points;
    assert.ok(dragged[2] > first.points[2] + 30 && dragged[3] > first.points[3] + 30);
    await field("gamma").fill("0");
    await reports("within 0 of");
    await field("mu").fill("2");
    for (let undone = 0; undone < 3; undone++) await page.keyboard.press("Control+z");
    assert.equal((await curve()).toJson(), first.toJson());
    await field("redo").click();
    await page.reload();
    await reports("Degree 6");
    assert.deepEqual((await curve()).points, dragged);
    await field("clear").click();
    for (const [x, y] of [
      [200, 200],
      [400, 400],
      [600, 200],
    ])
      await page.mouse.click(x, y);
    await reports("Degree 2");
    assert.match(await download("dxf"), /SPLINE/);
  },
);

visit("the keyboard alone edits a curve", "design", async ({ page, download, reports }) => {
  for (const key of ["Tab", "Tab", "ArrowRight", "ArrowUp", "Insert"]) await page.keyboard.press(key);
  await reports("Degree 7");
  await page.keyboard.press("Delete");
  await reports("Degree 6");
  assert.deepEqual([...Curve.fromJson(await download("json")).points.slice(2, 4)], [170, 430]);
  await page.focus("#design-tab");
  await page.keyboard.press("ArrowRight");
  await page.locator('#points [name="report"]').filter({ hasText: "81 points" }).waitFor();
});

visit(
  "a finger drags a point on a phone",
  "design",
  async ({ page, section, context, download }) => {
    const { x, y, width, height } = await section.locator("circle").first().boundingBox();
    const touch = await context.newCDPSession(page);
    const at = (by) => [{ x: x + width / 2 + by, y: y + height / 2 }];
    for (const [type, touchPoints] of [
      ["touchStart", at(0)],
      ["touchMove", at(20)],
      ["touchMove", at(40)],
      ["touchEnd", []],
    ]) {
      await touch.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    assert.ok(Math.abs(Curve.fromJson(await download("json")).points[0] - 160) < 5);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  },
  { viewport: { width: 400, height: 800 }, hasTouch: true, isMobile: true },
);

visit(
  "points are pasted or dropped, fitted and downloaded",
  "points",
  async ({ page, section, field, reports, says, download, picture }) => {
    await reports("81 points");
    await picture("points");
    const wave = steps(200, 12).map((x) => [x, Math.sin(x)]);
    await field("text").fill(`x [in];y [in]\n${table(wave).replaceAll(" ", ";").replaceAll(".", ",")}`);
    await reports("200 points");
    await field("tolerance").fill("0,0001");
    await field("tolerance").press("Enter");
    await reports(/error 0.0000|error 0.0001,/);
    await page.reload();
    await reports("200 points");
    assert.ok(Math.max(...read(await download("dxf")).curves[0].closest(wave).distances) <= 1e-4);
    assert.match(await download("step"), /INCH/);

    const dataTransfer = await page.evaluateHandle(() => {
      const carried = new DataTransfer();
      carried.items.add(new File(["0 0\n1 <b>x</b>\n2 2\n3 3\n"], "<i>bad.txt"));
      return carried;
    });
    await section.dispatchEvent("drop", { dataTransfer });
    await says(/<i>bad.txt: .*line 2/);
    assert.ok(await section.locator('[value="step"]').isDisabled());
    await field("tolerance").fill("fine");
    await field("tolerance").press("Enter");
    await says("positive number");
  },
);

visit("a long fit shows its progress, and is cancelled", "points", async ({ page, field, says, reports }) => {
  await reports("81 points");
  await field("files").setInputFiles(
    file("long.txt", table(steps(150_000, 6000).map((x) => [x, 100 * Math.sin(x / 2)]))),
  );
  await page.waitForFunction(() => {
    const bar = document.querySelector("#points progress");
    return !bar.hidden && bar.position > 0 && bar.position < 1;
  });
  await field("cancel").click();
  await says("cancelled");
  await field("example").click();
  await reports("81 points");
});

visit(
  "a scan and sections turn in 3D",
  "surface",
  async ({ page, section, field, reports, says, download, picture }) => {
    const canvas = section.locator("canvas");
    await reports("3600 points");
    await picture("scan");
    const looks = [await canvas.screenshot()];
    await canvas.press("ArrowLeft");
    looks.push(await canvas.screenshot());
    await field("mode").selectOption("reflection");
    looks.push(await canvas.screenshot());
    assert.equal(new Set(looks.map((look) => look.toString("base64"))).size, 3);
    assert.match(await download("step"), /B_SPLINE_SURFACE/);
    await section.locator('[value="sections"]').click();
    await reports("5 sections");
    await field("mode").selectOption("deviation");
    await picture("sections");

    const ring = (z) =>
      file(`ring${z}.txt`, table(steps(41, 2 * Math.PI).map((a) => [9 * Math.cos(a), 9 * Math.sin(a), z])));
    await field("files").setInputFiles([10, 20, 5].map(ring));
    await reports("3 sections");
    await page.reload();
    await reports("3 sections");
    const { min, max } = read(await download("json")).surface.bounds();
    assert.ok(Math.abs(min[2] - 5) + Math.abs(max[2] - 20) < 1e-6 && Math.abs(max[0] - 9) < 0.05);
    await field("solid").check();
    assert.match(await download("step"), /MANIFOLD_SOLID_BREP/);
    await field("files").setInputFiles(ring(1));
    await says("dropped together");
    await field("files").setInputFiles([1, 2].map((k) => file(`flat${k}.txt`, `0 ${k}\n1 ${k}.5\n2 ${k}`)));
    await says("z = 0");
  },
);

visit(
  "a file that is chosen at once is kept, and can be given options",
  "surface",
  async ({ field, says, reports }) => {
    const rows = steps(900, 899)
      .map((k) => [(k * 0.618) % 1, k / 900])
      .map(([x, y]) => [x, y, x * y, 7, 80, 200]);
    await field("files").setInputFiles(file("coloured.txt", table(rows)));
    await says("columns=");
    await field("options").fill("columns=1,2,3");
    await field("options").press("Enter");
    await reports("coloured.txt: 900 points");
    await field("files").setInputFiles(file("coloured.xyz", table(rows)));
    await reports("coloured.xyz: 900 points");
  },
);
