// All the dashboards are one document with one Python. The address names the page: #cd, or #cd.LINK.
import { Manager } from "./widgets.js";

const worker = new Worker("worker.js", { type: "module" });
const starting = document.getElementById("starting"), failure = document.getElementById("failure");
const [bar, step] = starting.children;
const main = document.querySelector("main");
const waiting = new Map(), opened = new Set(), lastLinks = new Map();
let requests = 0, fetched = 0, shown, visit;

const python = (name, ...values) => new Promise((resolve, reject) => {
  waiting.set(++requests, { resolve, reject });
  main.ariaBusy = true;
  worker.postMessage({ id: requests, name, values });
});
const live = new Manager((id, data, buffers) =>
  python("receive", id, JSON.stringify(data), buffers).catch(fail));

function fail(error) {
  console.error(error);
  starting.hidden = true;
  failure.hidden = false;
  failure.textContent = `Python has stopped, or could not start. Reload the page; if that does not
    help, use a recent Chrome, Edge or Firefox. (${String(error).trim().split("\n").at(-1)})`;
}

function showProgress() {
  const downloading = fetched < bar.max;
  if (downloading) bar.value = fetched;
  else bar.removeAttribute("value");
  step.textContent = `${downloading ? "Downloading Python" : "Starting the page"}. Until then, this is
    only a picture.`;
}

worker.onerror = (event) => fail(event.message ?? "a file did not load");
worker.onmessage = ({ data }) => {
  if (data.text) return live.receive(data.text, data.buffers);
  if (data.bytes) return showProgress((fetched += data.bytes));
  const { resolve, reject } = waiting.get(data.id);
  waiting.delete(data.id);
  main.ariaBusy = waiting.size > 0;
  if (data.error) reject(data.error);
  else resolve(data.value);
};

// The page's widgets as they were recorded when the site was built.
async function showPicture(name, stage, signal) {
  const { root, messages } = await (await fetch(`pictures/${name}.json`)).json();
  if (signal.aborted) return;
  const recorded = new Manager(() => {});
  const bytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  for (const [text, parts] of messages) recorded.receive(text, parts.map(bytes));
  stage.replaceChildren(recorded.view(root, signal).el);
}

async function showPage(name, stage, signal) {
  const picture = new AbortController();
  signal.addEventListener("abort", () => {
    stage.replaceChildren();
    python("leave_page", name).catch(fail);
  });
  stage.inert = true;
  starting.hidden = false;
  showProgress();
  if (!opened.has(name)) showPicture(name, stage, AbortSignal.any([picture.signal, signal]));
  const root = await python("open_page", name);
  opened.add(name);
  picture.abort();
  if (signal.aborted) return;
  stage.replaceChildren(live.view(root, signal).el);
  stage.inert = false;
  starting.hidden = true;
}

const pageOf = (hash) => hash.slice(1).split(".")[0];

function route(event) {
  const left = event ? new URL(event.oldURL).hash : "";
  lastLinks.set(pageOf(left), left);
  const sections = [...main.children];
  const section = sections.find((one) => one.dataset.page === pageOf(location.hash)) ?? sections[0];
  const name = section.dataset.page, stage = section.querySelector(".stage");
  // A page is as it was left, so its address must be too.
  if (location.hash === `#${name}`) history.replaceState(null, "", lastLinks.get(name));
  if (name === shown) return;
  shown = name;
  visit?.abort();
  visit = new AbortController();
  for (const one of sections) one.hidden = one !== section;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  }
  document.title = section.querySelector("h1").textContent;
  main.scrollTop = 0;
  starting.hidden = true;
  if (stage) showPage(name, stage, visit.signal).catch(fail);
}

// One page links to another as it does under Voila: frame.ipynb#LINK. That is mended before any way
// of using the link, such as opening it in a new tab.
function mendLink({ target }) {
  const link = target.closest("a[href*='.ipynb#']");
  if (link) link.href = link.hash;
}

for (const use of ["pointerdown", "focusin", "click"]) addEventListener(use, mendLink);
addEventListener("hashchange", route);
route();
