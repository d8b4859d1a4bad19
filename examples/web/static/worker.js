// Holds the model, so that the page never waits for it.
import init, { Checked, schemas } from "./ifc_page.js";

const ready = init();
/** @type {Checked | undefined} */
let checked;

/** @param {string} stage @param {number} fraction */
const reportProgress = (stage, fraction) => postMessage({ stage, fraction });
Object.assign(globalThis, { reportProgress });

function model() {
  if (!checked) throw new Error("no model is open");
  return checked;
}

/** @type {Record<string, (argument: any) => unknown>} */
const requests = {
  schemas,
  async open(/** @type {Blob} */ file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    checked?.free();
    checked = undefined;
    checked = new Checked(bytes);
    return JSON.parse(checked.summary());
  },
  groups: (filter) => JSON.parse(model().groups(filter)),
  findings: ({ group, first, count }) => JSON.parse(model().findings(group, first, count)),
  report: () => model().report(),
  below: (number) => JSON.parse(model().below(number)),
  details: (number) => JSON.parse(model().details(number)),
  zoneSheet: () => model().zone_sheet(),
};

onmessage = async ({ data: { id, request, argument } }) => {
  try {
    await ready;
    postMessage({ id, answer: await requests[request](argument) });
  } catch (error) {
    postMessage({ id, error: error instanceof Error ? error.message : String(error) });
  }
};
