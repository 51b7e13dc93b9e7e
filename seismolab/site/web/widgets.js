// Shows the widgets that the dashboards use, without Jupyter: boxes, tabs and anywidgets.
// The messages are those of the Jupyter widgets' protocol.
const modules = new Map();
const styles = new Set();

class Model extends EventTarget {
  #unsent = {};
  #sending = false;

  constructor(manager, id, state) {
    super();
    Object.assign(this, { manager, id, state });
  }

  get(key) {
    return this.state[key];
  }

  tell(name, ...detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  update(state) {
    Object.assign(this.state, state);
    for (const key in state) this.tell(`change:${key}`);
  }

  // One change at a time is on its way, so a slider skips the positions that Python has no time for.
  async save() {
    if (this.#sending || !Object.keys(this.#unsent).length) return;
    const state = this.#unsent;
    this.#unsent = {};
    this.#sending = true;
    await this.manager.send(this.id, { method: "update", state }, []);
    this.#sending = false;
    this.save();
  }

  // As one view sees it, until `signal` ends that view.
  forView(signal) {
    return {
      widget_manager: this.manager,
      get: (key) => this.get(key),
      set: (key, value) => this.update({ [key]: (this.#unsent[key] = value) }),
      save_changes: () => this.save(),
      send: (content, _, buffers = []) => this.manager.send(this.id, { method: "custom", content }, buffers),
      on: (names, act) => names.split(" ").forEach((name) =>
        this.addEventListener(name, ({ detail }) => act(...detail), { signal })),
    };
  }
}

function follow(model, key, act) {
  model.on(`change:${key}`, () => act(model.get(key)));
  act(model.get(key));
}

async function showAnywidget(model, el, signal) {
  const script = model.get("_esm"), style = model.get("_css");
  if (style && !styles.has(style)) {
    styles.add(style);
    document.head.appendChild(document.createElement("style")).textContent = style;
  }
  if (!modules.has(script)) {
    modules.set(script, import(URL.createObjectURL(new Blob([script], { type: "text/javascript" }))));
  }
  const { default: exported } = await modules.get(script);
  const widget = typeof exported === "function" ? await exported() : exported;
  if (signal.aborted) return;
  await widget.initialize?.({ model, signal });
  const end = await widget.render({ model, el, signal });
  if (end) signal.addEventListener("abort", end);
}

function showChildren(model, el, signal) {
  let views = new Map();
  follow(model, "children", (references) => {
    const old = views;
    views = new Map(references.map((one) => [one, old.get(one) ?? model.widget_manager.view(one, signal)]));
    for (const [reference, view] of old) if (!views.has(reference)) view.end();
    [...views.values()].forEach((view, n) => {
      if (el.children[n] !== view.el) el.insertBefore(view.el, el.children[n] ?? null);
    });
  });
}

function showTabs(model, el, signal) {
  el.innerHTML = `<div class="lm-TabBar"><ul class="lm-TabBar-content" role="tablist"></ul></div>
    <div class="widget-tab-contents"></div>`;
  const bar = el.querySelector("ul"), contents = el.lastChild;
  model.get("titles").forEach((title, n) => {
    const tab = bar.appendChild(document.createElement("li"));
    Object.assign(tab, { className: "lm-TabBar-tab", role: "tab", tabIndex: 0, textContent: title });
    tab.onkeydown = ({ key }) => key === "Enter" && tab.click();
    tab.onclick = () => {
      model.set("selected_index", n);
      model.save_changes();
    };
  });
  showChildren(model, contents, signal);
  follow(model, "selected_index", (chosen) => [...bar.children].forEach((tab, n) => {
    tab.ariaSelected = tab.classList.toggle("lm-mod-current", n === chosen);
    contents.children[n].classList.toggle("lm-mod-hidden", n !== chosen);
  }));
}

const KINDS = {
  AnyModel: ["anywidget", showAnywidget],
  BoxModel: ["widget-box", showChildren],
  VBoxModel: ["widget-box widget-vbox", showChildren],
  TabModel: ["widget-tab", showTabs],
};

export class Manager {
  #models = new Map();

  // `send(id, data, buffers)` takes a message to Python, and resolves when Python has acted on it.
  constructor(send) {
    this.send = send;
  }

  get_model(reference) {
    return this.#models.get(reference.replace("IPY_MODEL_", ""));
  }

  receive(text, parts) {
    const { type, id, method, state, content, buffer_paths: paths = [] } = JSON.parse(text);
    const buffers = parts.map((bytes) => new DataView(bytes.buffer));
    paths.forEach((path, n) => {
      path.slice(0, -1).reduce((inner, key) => inner[key], state)[path.at(-1)] = buffers[n];
    });
    if (type === "comm_open") this.#models.set(id, new Model(this, id, state));
    else if (type === "comm_close") this.#models.delete(id);
    else if (method === "update") this.#models.get(id).update(state);
    else if (method === "custom") this.#models.get(id).tell("msg:custom", content, buffers);
  }

  // It ends by its own `end`, or with the view that holds it.
  view(reference, outer) {
    const own = new AbortController(), signal = AbortSignal.any([own.signal, outer]);
    const model = this.get_model(reference).forView(signal), el = document.createElement("div");
    const [classes, show] = KINDS[model.get("_model_name")];
    el.className = `jupyter-widgets ${classes}`;
    let added = [];
    follow(model, "_dom_classes", (names) => {
      el.classList.remove(...added);
      el.classList.add(...(added = names));
    });
    const layout = this.get_model(model.get("layout"));
    for (const key of Object.keys(layout.state).filter((name) => !name.startsWith("_"))) {
      follow(layout.forView(signal), key, (value) => el.style.setProperty(key.replaceAll("_", "-"), value));
    }
    show(model, el, signal);
    return { el, end: () => (own.abort(), el.remove()) };
  }
}
