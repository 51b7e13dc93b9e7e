// The browser's half of address.py. A link is "page.settings" or "page.settings.digest".
// The last link of each page is in localStorage, and uploads are in IndexedDB, by their digest.
// While a variant is previewed, the link of the user's own document is in `history.state`.
const MOST_UPLOADS = 10;
const ADDRESS_DELAY = 200; // ms

const answerOf = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function uploadStore(mode) {
  const request = indexedDB.open("seismolab");
  request.onupgradeneeded = () =>
    request.result.createObjectStore("uploads", { keyPath: "digest" }).createIndex("time", "time");
  return (await answerOf(request)).transaction("uploads", mode).objectStore("uploads");
}

async function keepUploads({ digest, text }) {
  const store = await uploadStore("readwrite");
  store.put({ digest, text, time: Date.now() });
  const digests = await answerOf(store.index("time").getAllKeys());
  digests.slice(0, -MOST_UPLOADS).forEach((old) => store.delete(old));
}

async function keptUploads(link) {
  const digest = link.split(".")[2];
  return (digest && (await answerOf((await uploadStore("readonly")).get(digest)))?.text) || "";
}

function headOf(link) {
  const packed = atob(link.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Blob([Uint8Array.from(packed, (letter) => letter.charCodeAt(0))]);
  return new Response(bytes.stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

// A browser may refuse to store anything. The page works all the same.
function orNothing(act) {
  try {
    return act();
  } catch {
    return null;
  }
}

function render({ model, el }) {
  const name = model.get("look").label, key = `seismolab:${name}`;
  const me = Math.random().toString(36).slice(2);
  const hasAddress = "voila" in document.body.dataset; // JupyterLab's address is its own
  const link = () => model.get("case").link;
  const inAddress = () =>
    hasAddress && location.hash.startsWith(`#${name}.`) ? location.hash.slice(1) : "";
  el.innerHTML = `<p class="sl-warning" role="alert"></p><p class="sl-small" hidden>This browser
    has kept your last work on this page. <button class="sl-button">Bring it back</button>
    <button class="sl-button">No, thanks</button></p>`;
  const [problem, offer] = el.children;

  async function filesOf(wanted, whose = "") {
    const uploads = await keptUploads(wanted).catch(() => "");
    return [new File([wanted], `${whose}link`), new File([uploads], `${whose}uploads`)];
  }

  async function open(wanted, own, opening) {
    el.dataset.opening = true;
    const files = await filesOf(wanted);
    if (own) files.push(...(await filesOf(own, "own ")));
    if (opening) files.push(new File([], "opening"));
    await sendFiles(model, files, me);
  }

  // A new address is slow work for a browser, and it ignores a flood of them, as from a slider.
  let waiting;
  function writeAddress() {
    clearTimeout(waiting);
    waiting = setTimeout(() => {
      if (el.dataset.opening) return;
      const { own } = model.get("case");
      orNothing(() => history.replaceState({ own }, "", `#${link()}`));
    }, ADDRESS_DELAY);
  }

  function follow() {
    if (el.dataset.opening) return;
    if (hasAddress) writeAddress();
    if (model.get("case").isWork) orNothing(() => localStorage.setItem(key, link()));
  }

  function keep() {
    if (model.get("uploads").digest) keepUploads(model.get("uploads")).catch(() => {});
  }

  function explain() {
    problem.textContent = model.get("error") || model.get("notice");
    problem.hidden = !problem.textContent;
  }

  // Without a kernel, Save settings still gives the last document that arrived.
  async function saveHere(event) {
    const lost = document.querySelector("#sl-closed:not([hidden])");
    if (!lost || !event.target.closest(".sl-save button")) return;
    event.stopPropagation();
    download(`${name}.toml`, [await headOf(link()), model.get("uploads").text]);
  }

  const wanted = inAddress();
  const last = orNothing(() => localStorage.getItem(key));
  offer.hidden = !last || [wanted || link(), history.state?.own].includes(last);
  offer.onclick = ({ target }) => {
    if (!target.matches("button")) return;
    offer.hidden = true;
    if (target === offer.querySelector("button")) open(last, "", false);
    else if (localStorage.getItem(key) === last) localStorage.removeItem(key);
  };
  const openAddress = (opening) => open(inAddress(), history.state?.own, opening);
  if (wanted && wanted !== link()) openAddress(true);

  model.on("change:case", follow);
  model.on("change:uploads", keep);
  model.on("change:error", explain);
  model.on("change:notice", explain);
  model.on("msg:custom", ({ to }) => {
    if (to !== me) return;
    delete el.dataset.opening;
    // A link that could not be opened whole stays in the address.
    setTimeout(() => model.get("error") || model.get("notice") || follow(), 100);
  });
  explain();
  keep();

  const listening = new AbortController(), { signal } = listening;
  addEventListener("hashchange", () => inAddress() && openAddress(false), { signal });
  addEventListener("click", saveHere, { signal, capture: true });
  return () => {
    listening.abort();
    clearTimeout(waiting);
  };
}

export default { render };
