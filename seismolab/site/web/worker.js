// Runs Python for every dashboard, so that the page still answers while it computes.
import { loadPyodide } from "./python/pyodide.mjs";

// Pyodide does not tell of its progress, so its downloads are counted here. The server is asked
// whether each has changed, since a stored list of packages may name those of an earlier build.
const plainFetch = fetch;
globalThis.fetch = async (address, options) => {
  const response = await plainFetch(address, { ...options, cache: "no-cache" });
  const counter = new WritableStream({ write: ({ length }) => postMessage({ bytes: length }) });
  response.clone().body.pipeTo(counter);
  return response;
};

async function start() {
  const pyodide = await loadPyodide({ packages: ["kit"], env: { JUPYTER_WIDGETS_ECHO: "0" } });
  const dashboards = pyodide.pyimport("seismolab.site._in_browser.dashboards");
  dashboards.connect((text, parts) => postMessage({ text, buffers: parts.toJs() }));
  return dashboards;
}

const started = start();

// Each request names a function of _in_browser/dashboards.py.
onmessage = async ({ data: { id, name, values } }) => {
  try {
    postMessage({ id, value: (await started)[name](...values) });
  } catch (error) {
    postMessage({ id, error: String(error) });
  }
};
