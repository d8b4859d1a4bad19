// A model's text reaches the page only through `append` and `textContent`, so it is never taken for HTML.

/** @typedef {{number: string, entity: string, name: string | null, hasChildren: boolean}} Thing */
/** @typedef {{severity: string, kind: string, name: string | null, message: string, line: number | null, thing: Thing | null}} Finding */

const PAGE = 100;
const OPEN_LEVELS = 3;
const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const progress = /** @type {HTMLProgressElement} */ (document.querySelector("progress"));
const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const worker = new Worker("worker.js", { type: "module" });
/** @type {Map<number, {resolve: (answer: any) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
let asked = 0;
let findings = { first: 0, listed: 0 };

/** @param {string} request @param {unknown} [argument] @returns {Promise<any>} */
function ask(request, argument) {
  worker.postMessage({ id: ++asked, request, argument });
  return new Promise((resolve, reject) => waiting.set(asked, { resolve, reject }));
}

worker.onmessage = (/** @type {MessageEvent} */ { data: { id, answer, error, stage, fraction } }) => {
  if (stage) {
    progress.value = fraction;
    return say(`${stage}…`);
  }
  if (error) waiting.get(id)?.reject(new Error(error));
  else waiting.get(id)?.resolve(answer);
  waiting.delete(id);
};
worker.onerror = () => say("The checker did not load. Serve this page over HTTP.", true);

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

/** @param {number} first */
async function showFindings(first) {
  if (first < 0 || first >= Math.max(findings.listed, 1)) return;
  findings.first = first;
  /** @type {Finding[]} */
  const page = await ask("findings", { first, count: PAGE });
  const rows = page.map(({ severity, kind, name, message, line, thing }) => {
    const level = element("span", { className: severity }, severity);
    return row([level, kind, String(line ?? ""), thing ? link(thing) : "", name ? `${name}: ${message}` : message]);
  });
  byId("findings").replaceChildren(...rows);
  byId("range").textContent = page.length ? `${first + 1} to ${first + page.length} of ${findings.listed}` : "None";
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  main.hidden = byId("sheet").disabled = true;
  progress.hidden = false;
  progress.removeAttribute("value");
  try {
    const { schema, isPartial, instances, unchecked, errors, warnings, listed } = await ask("open", file);
    findings = { first: 0, listed };
    byId("tree").replaceChildren();
    byId("details").replaceChildren();
    byId("details-title").textContent = "Choose a thing to see its properties";
    showThings(byId("tree"), await ask("below"), OPEN_LEVELS);
    await showFindings(0);
    const judge = isPartial ? `the embedded schema, which leaves ${unchecked} of them unchecked` : schema;
    say(`${file.name}: errors ${errors}, warnings ${warnings}. Its ${instances} instances were read with ${judge}.`);
    main.hidden = byId("sheet").disabled = false;
  } catch (error) {
    say(`${file.name} cannot be opened: ${error instanceof Error ? error.message : error}`, true);
  }
  progress.hidden = true;
}

byId("file").onchange = () => open(byId("file").files?.[0]);
byId("sample").onclick = async () => open(new File([await (await fetch("sample.ifc")).blob()], "level-crossing.ifc"));
byId("previous").onclick = () => showFindings(findings.first - PAGE);
byId("next").onclick = () => showFindings(findings.first + PAGE);
byId("sheet").onclick = async () => {
  // The byte order mark tells Excel that this is UTF-8.
  const href = URL.createObjectURL(new Blob(["\uFEFF", await ask("zoneSheet")], { type: "text/csv" }));
  element("a", { href, download: "zones.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
};
byId("schemas").textContent = `Built with ${(await ask("schemas")).join(", ")}.`;
