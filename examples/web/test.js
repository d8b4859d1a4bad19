// Drives the page in headless Chromium. CHROMIUM names the browser, and SCREENSHOTS a folder for pictures.
// FEATURES builds releases and their sets in, and MODEL then names a real export that breaks PSE001.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const sample = readFileSync("../zone-check/level-crossing-faulty.ifc", "latin1");
const withRecords = (records) => sample.replace(/ENDSEC;\s*END-ISO/, () => `${records.join("\n")}\nENDSEC;\nEND-ISO`);
const requests = [];
let server, browser, page, address;

before(async () => {
  server = spawn("target/debug/serve", ["--port", "0", "--features", process.env.FEATURES ?? ""], { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(server.stdout)) {
    if ((address = line.match(/http:\S+/)?.[0])) break;
  }
  const args = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  page.context().on("request", (request) => requests.push(request));
  await page.goto(address);
  await page.getByText("Built with").waitFor();
});

after(async () => {
  await browser?.close();
  server.kill();
});

async function open(name, text) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(text, "latin1") });
  await page.locator("#status", { hasText: name }).waitFor({ timeout: 120_000 });
  await picture(name);
  return page.textContent("#status");
}

const picture = (name) => process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
const headings = (part) => page.locator(`#findings summary ${part}`).allTextContents();
const people = (count) => withRecords(Array.from({ length: count }, (_, at) => `#${at + 10_000}=IFCPERSON($,$,$,$,$,$,$,$);`));

async function saved(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await download.path(), "utf8");
}

test("the sample opens by keyboard, with its three where findings, its tree and its sheet", async () => {
  await page.focus("#file");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator("#status", { hasText: "level-crossing.ifc" }).waitFor();
  assert.equal((await headings(".kind")).filter((kind) => kind === "where").length, 3);
  await page.locator("#tree .thing", { hasText: "IfcSpatialZone" }).first().press("Enter");
  await page.locator("#details td", { hasText: "GlobalId" }).waitFor();
  await picture("sample");
  assert.match(await saved("#sheet"), /^\uFEFF"Name",/);
});

test("the normative rules run, and their findings can be filtered and saved", async () => {
  const set = (at) => `#${at}=IFCPROPERTYSET('000000000000000000${at}',$,'pset_${at}',$,(#9000));`;
  await open("sets.ifc", withRecords(["#9000=IFCPROPERTYSINGLEVALUE('a',$,$,$);", set(9001), set(9002)]));
  assert.deepEqual([...new Set(await headings("> :first-child"))], ["error", "warning"]);
  assert.equal(await page.locator("#findings summary", { hasText: "PSE002" }).locator(".count").textContent(), "2");
  assert.match(await page.textContent("#normative"), /no certification.*Not run .*SWE001/);
  await page.fill("#filter", "PSET_9002");
  await page.getByText("Findings: 1. Rules: 1.").waitFor();
  await page.click("#findings summary");
  await page.locator("#findings .thing", { hasText: "#9002" }).waitFor();
  assert.match(await saved("#report"), /no certification[^]*PSE002, 2 times/);
});

test("a real model gets the findings of its release", { skip: !process.env.MODEL }, async () => {
  await open("real.ifc", readFileSync(process.env.MODEL, "latin1"));
  await page.locator("#findings summary", { hasText: "PSE001" }).click();
  await page.locator("#findings td", { hasText: "it belongs to" }).first().waitFor();
  await picture("real-opened");
});

test("a long check can be stopped, or replaced by that of another file", async () => {
  const long = { name: "long.ifc", mimeType: "text/plain", buffer: Buffer.from(people(600_000)) };
  await page.setInputFiles("#file", long);
  await page.locator("#stop").dispatchEvent("click");
  await page.getByText("The check was stopped.").waitFor();
  await page.setInputFiles("#file", long);
  assert.match(await open("short.ifc", sample), /^short.ifc: errors 3/);
});

test("a name that holds HTML stays text", async () => {
  const name = "<img src=x onerror=alert(1)><u>underlined</u>";
  await open("html.ifc", withRecords([`#9001=IFCZONE('0000000000000000009001',$,'${name}',$,$,$);`]));
  await page.locator("#tree .thing", { hasText: name }).click();
  await page.locator("#details td", { hasText: name }).waitFor();
  assert.equal(await page.locator("main img, main u").count(), 0);
});

test("a damaged file gets a message, and the next one opens", async () => {
  assert.match(await open("noise.ifc", "\x00\x01 no model"), /cannot be opened: not an ISO 10303-21 file/);
  await open("cut.ifc", sample.slice(0, sample.length / 2));
  await page.locator("#findings summary", { hasText: "syntax" }).first().click();
  await page.locator("#findings td", { hasText: "cut short" }).first().waitFor();
});

test("a hundred thousand findings are shown a page at a time", async () => {
  await open("many.ifc", people(100_000));
  await page.locator("#findings summary").first().click();
  await page.getByText("99900 more").click();
  await page.locator("#findings tr").nth(199).waitFor();
  assert.equal(await page.locator("#findings tr").count(), 200);
});

test("rules on a chain of fifty thousand end without a trap", async () => {
  const unit = (at) => [
    `#${at}=IFCCONVERSIONBASEDUNIT(#9000,.LENGTHUNIT.,'u',#${at + 1});`,
    `#${at + 1}=IFCMEASUREWITHUNIT(IFCREAL(1.),#${at + 2});`,
  ];
  const items = (at) => [`#${at}=IFCBOOLEANRESULT(.UNION.,#${at + 2},#${at + 2});`];
  const chains = Array.from({ length: 50_000 }, (_, at) => [...unit(10_000 + 2 * at), ...items(200_000 + 2 * at)]).flat();
  const ends = ["#9000=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);", "#110000=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);"];
  assert.match(await open("deep.ifc", withRecords([...chains, ...ends])), /instances were read/);
});

test("new GlobalIds are random", async () => {
  const fresh = (copy) => page.evaluate(async (copy) => {
    const module = await import(`./ifc_page.js#${copy}`);
    await module.default();
    return module.global_id();
  }, copy);
  assert.notEqual(await fresh(1), await fresh(2));
});

test("nothing is sent anywhere", () => {
  assert.deepEqual(requests.filter((it) => it.method() !== "GET" || !it.url().replace("blob:", "").startsWith(address)), []);
});
