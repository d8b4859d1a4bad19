// Talks to the worker that holds the model.

/** @type {Map<number, {resolve: (answer: any) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
let asked = 0;
let worker = start();

/** The page sets these. */
export const listeners = {
  /** @type {(stage: string, fraction: number) => void} */
  progress() {},
  failure() {},
};

/** The error of each request that `stop` cuts short. */
export class Stopped extends Error {}

function start() {
  const started = new Worker("worker.js", { type: "module" });
  started.onmessage = (/** @type {MessageEvent} */ { data: { id, answer, error, stage, fraction } }) => {
    if (stage) return listeners.progress(stage, fraction);
    if (error) waiting.get(id)?.reject(new Error(error));
    else waiting.get(id)?.resolve(answer);
    waiting.delete(id);
  };
  started.onerror = () => listeners.failure();
  return started;
}

/** @param {string} request @param {unknown} [argument] @returns {Promise<any>} */
export function ask(request, argument) {
  worker.postMessage({ id: ++asked, request, argument });
  return new Promise((resolve, reject) => waiting.set(asked, { resolve, reject }));
}

/** A busy worker reads no message, so only a new one can end its work. */
export function stop() {
  worker.onmessage = null;
  worker.terminate();
  for (const { reject } of waiting.values()) reject(new Stopped());
  waiting.clear();
  worker = start();
}
