// A model's text reaches the page only through `append` and `textContent`, so it is never taken for HTML.
import { Stopped, ask, listeners, stop } from "./checker.js";

/** @typedef {{number: string, entity: string, name: string | null, hasChildren: boolean}} Thing */
/** @typedef {{severity: string, kind: string, name: string | null, meaning: string | null, count: number}} Group */
/** @typedef {{message: string, line: number | null, thing: Thing | null}} Finding */
/** @typedef {{title: string, broken: number, passed: number, notRun: [string, string[]][]}} Normative */

const PAGE = 100;
const OPEN_LEVELS = 3;
const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const progress = /** @type {HTMLProgressElement} */ (document.querySelector("progress"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let fileName = "";

listeners.progress = (stage, fraction) => {
  progress.value = fraction;
  say(`${stage}…`);
};
listeners.failure = () => say("The checker did not load. Serve this page over HTTP.", true);

/** @param {string} text */
function say(text, isError = false) {
  Object.assign(byId("status"), { textContent: text, className: isError ? "error" : "" });
}

/** @param {string} tag @param {object} fields @param {...(Node | string)} children */
function element(tag, fields, ...children) {
  const made = Object.assign(document.createElement(tag), fields);
  made.append(...children);
  return made;
}

const row = (/** @type {(Node | string)[]} */ cells) => element("tr", {}, ...cells.map((it) => element("td", {}, it)));
const label = (/** @type {Thing} */ it) => `#${it.number} ${it.entity} ${it.name ?? ""}`.trim();
const link = (/** @type {Thing} */ it) => element("button", { className: "thing", onclick: () => showDetails(it) }, label(it));

/** @param {Thing} thing */
async function showDetails(thing) {
  byId("details").replaceChildren(...(await ask("details", thing.number)).map(row));
  byId("details-title").textContent = label(thing);
  byId("details-title").scrollIntoView({ block: "nearest" });
}

/** @param {HTMLElement} list @param {Thing[]} things @param {number} levels how many to open at once */
function showThings(list, things, levels) {
  for (const thing of things.slice(0, PAGE)) {
    const below = element("ul", { hidden: true });
    const toggle = element("button", { className: "toggle", disabled: !thing.hasChildren, ariaExpanded: "false" });
    toggle.ariaLabel = `Parts of ${label(thing)}`;
    toggle.onclick = async () => {
      below.hidden = !below.hidden;
      toggle.ariaExpanded = String(!below.hidden);
      const parts = below.hidden ? [] : await ask("below", thing.number);
      below.replaceChildren();
      showThings(below, parts, levels - 1);
    };
    list.append(element("li", {}, toggle, link(thing), below));
    if (levels > 0 && things.length <= 10) toggle.click();
  }
  if (things.length <= PAGE) return;
  const more = element("li", {}, element("button", {}, `${things.length - PAGE} more`));
  more.onclick = () => {
    showThings(list, things.slice(PAGE), 0);
    /** @type {HTMLElement | null | undefined} */ (more.nextElementSibling?.querySelector(".thing"))?.focus();
    more.remove();
  };
  list.append(more);
}

async function showGroups() {
  /** @type {Group[]} */
  const groups = await ask("groups", byId("filter").value);
  const count = groups.reduce((sum, group) => sum + group.count, 0);
  byId("findings").replaceChildren(...groups.map(groupElement));
  byId("shown").textContent = `Findings: ${count}. Rules: ${groups.length}.`;
}

/** The findings of a group are fetched when it is opened. @param {Group} heading @param {number} group */
function groupElement({ severity, kind, name, meaning, count }, group) {
  const rows = element("tbody", {});
  const more = element("button", {});
  let fetched = 0;
  async function showMore() {
    const first = fetched;
    fetched = Math.min(count, first + PAGE);
    Object.assign(more, { hidden: fetched === count, textContent: `${count - fetched} more` });
    /** @type {Finding[]} */
    const page = await ask("findings", { group, first, count: PAGE });
    rows.append(...page.map(({ message, line, thing }) => row([line ? `line ${line}` : "", thing ? link(thing) : "", message])));
  }
  more.onclick = showMore;
  const summary = element(
    "summary",
    {},
    element("span", { className: severity }, severity),
    element("span", { className: "count" }, String(count)),
    element("b", {}, name ?? ""),
    element("span", { className: "kind" }, kind),
    meaning ?? "",
  );
  return element("details", { ontoggle: () => fetched || showMore() }, summary, element("table", {}, rows), more);
}

/** @param {Normative} normative */
function showNormative({ title, broken, passed, notRun }) {
  const lines = notRun.map(([reason, names]) => `Not run (${reason}): ${names.join(", ")}`);
  const texts = [`${title} Broken: ${broken}. Passed: ${passed}.`, ...lines];
  byId("normative").replaceChildren(...texts.map((text) => element("p", {}, text)));
}

/** @param {"busy" | "empty" | "open"} state */
function showState(state) {
  main.hidden = byId("sheet").disabled = byId("report").disabled = state !== "open";
  progress.hidden = byId("stop").hidden = state !== "busy";
  progress.removeAttribute("value");
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  if (!progress.hidden) stop();
  showState("busy");
  try {
    const { schema, isPartial, instances, unchecked, errors, warnings, listed, normative } = await ask("open", file);
    fileName = file.name;
    byId("filter").value = "";
    byId("tree").replaceChildren();
    byId("details").replaceChildren();
    byId("details-title").textContent = "Choose a thing to see its properties";
    showThings(byId("tree"), await ask("below"), OPEN_LEVELS);
    showNormative(normative);
    await showGroups();
    const judge = isPartial ? `the embedded schema, which leaves ${unchecked} of them unchecked` : schema;
    const cut = listed < errors + warnings ? `, of which ${listed} are listed` : "";
    say(`${file.name}: errors ${errors}, warnings ${warnings}${cut}. Its ${instances} instances were read with ${judge}.`);
    showState("open");
  } catch (error) {
    if (error instanceof Stopped) return;
    say(`${file.name} cannot be opened: ${error instanceof Error ? error.message : error}`, true);
    showState("empty");
  }
}

/** The byte order mark tells Excel and Notepad that this is UTF-8. @param {string} download @param {string} type @param {string} text */
function save(download, type, text) {
  const href = URL.createObjectURL(new Blob(["\uFEFF", text], { type }));
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

byId("file").onchange = () => {
  const file = byId("file").files?.[0];
  // Otherwise the same file could not be chosen again, once it is mended.
  byId("file").value = "";
  open(file);
};
byId("sample").onclick = async () => open(new File([await (await fetch("sample.ifc")).blob()], "level-crossing.ifc"));
byId("stop").onclick = () => {
  stop();
  showState("empty");
  say("The check was stopped.");
};
byId("filter").oninput = showGroups;
byId("report").onclick = async () => save(`${fileName}.report.txt`, "text/plain", `${byId("status").textContent}\n\n${await ask("report")}`);
byId("sheet").onclick = async () => save("zones.csv", "text/csv", await ask("zoneSheet"));
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
};
byId("schemas").textContent = `Built with ${(await ask("schemas")).join(", ")}.`;
