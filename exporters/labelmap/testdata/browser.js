// Drives Chromium for the tests: node browser.js maplibre|viewer JOB.json
const assert = require("node:assert");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const job = JSON.parse(fs.readFileSync(process.argv[3], "utf8"));

async function maplibre(page) {
  const style = JSON.parse(fs.readFileSync(job.File, "utf8"));
  assert.deepStrictEqual(require("@maplibre/maplibre-gl-style-spec").validateStyleMin(style), []);
  await page.setContent(`<body style="margin:0"><div id="map" style="width:${job.Width}px;height:${job.Height}px">`);
  await page.addScriptTag({ path: require.resolve("maplibre-gl/dist/maplibre-gl.js") });
  await page.addStyleTag({ path: require.resolve("maplibre-gl/dist/maplibre-gl.css") });
  const fonts = job.Fonts.map((path) => fs.readFileSync(path).toString("base64"));
  await page.evaluate(async ({ style, fonts }) => {
    for (const [n, font] of fonts.entries()) {
      const bytes = Uint8Array.from(atob(font), (c) => c.charCodeAt(0));
      document.fonts.add(await new FontFace("Noto Sans", bytes, { weight: n ? "700" : "400" }).load());
    }
    window.map = new maplibregl.Map({ container: "map", style, attributionControl: false, fadeDuration: 0 });
    await map.once("load");
  }, { style, fonts });
  for (const shot of job.Shots) {
    await page.evaluate(({ Longitude, Latitude, Zoom }) => map.jumpTo({ center: [Longitude, Latitude], zoom: Zoom - 1 }).once("idle").then(() => {}), shot);
    await page.screenshot({ path: shot.File });
  }
}

async function viewer(page) {
  await page.goto(pathToFileURL(job.File).href);
  const hidden = await page.addStyleTag({ content: ".card { visibility: hidden }" });
  const show = (shot) => page.evaluate(({ X, Y, Zoom }) => {
    Object.assign(view, { x: X, y: Y, zoom: Zoom });
    draw(false);
  }, shot);
  for (const shot of job.Shots) {
    await show(shot);
    await page.screenshot({ path: shot.File });
  }
  await hidden.evaluate((style) => style.remove());

  const [x, y] = [job.Width / 2, job.Height / 2];
  const zoom = () => page.evaluate(() => view.zoom);
  await show(job.Shots[0]);
  await page.click("#in");
  assert.strictEqual(await zoom(), job.Shots[0].Zoom + 1);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, 150);
  await page.waitForFunction((level) => view.zoom === level, job.Shots[0].Zoom + 0.5);

  // A search centres the place. Dragged away and clicked, it says the same.
  await page.fill("#search", job.Search);
  await page.press("#search", "Enter");
  const found = await page.innerText("#details");
  await page.press("#map", "Escape");
  assert.ok(await page.isHidden("#details"));
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 40);
  await page.mouse.up();
  await page.mouse.click(x + 60, y + 40);
  assert.strictEqual(await page.innerText("#details"), found);
  console.log(found);
}

(async () => {
  const browser = await chromium.launch({
    executablePath: job.Browser,
    args: ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
      "--disable-sync", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: job.Width, height: job.Height }, offline: true });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => /^http/.test(request.url()) && faults.push(`asked for ${request.url()}`));
    await { maplibre, viewer }[process.argv[2]](page);
    assert.deepStrictEqual(faults, []);
  } finally {
    await browser.close();
  }
})();
