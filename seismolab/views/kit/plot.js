// The browser's half of plot.py. One copy of BokehJS serves every plot of every open notebook.
// Bokeh's ids repeat in each kernel, so `canvases` is searched by `plot`, the widget's own id.
const shared = (globalThis.seismolab ??= { canvases: new Set() });

// It is not made a global, so that it leaves alone a user's own Bokeh plots.
function loaded(script) {
  const root = {};
  new Function(new TextDecoder().decode(script)).call(root);
  return withoutStyleLookups(root.Bokeh);
}

// For each colour and font that it paints, Bokeh makes the browser work out the page's styles
// again. Ours never come from a style sheet, and our fonts are in px.
function withoutStyleLookups(Bokeh) {
  Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => "";
  const { PlotView } = Bokeh.require("models/plots/plot_canvas");
  Object.defineProperty(PlotView.prototype, "base_font_size", { get: () => 13 });
  return Bokeh;
}

// An axis goes back to its first limits whenever its data change, unless it is told of new ones.
function keepLimits(doc, events) {
  for (const { attr, model, new: limit } of events) {
    if (attr !== "start" && attr !== "end") continue;
    doc.get_model_by_id(model.id)[`_initial_${attr}`] = Number.isFinite(limit) ? limit : null;
  }
}

// A tall figure shrinks in a low window, so that the foot of a structure stays in sight.
const fitted = (height) => Math.min(height, Math.max(340, window.innerHeight - 420));

// The kernel draws a download. It does not know the zoom, or the instant of an animation.
function onScreen({ view, doc }) {
  const listed = (values) => Array.from(values, (one) => (one.length === undefined ? one : listed(one)));
  const columns = {};
  for (const { data_source: source } of doc.roots()[0].renderers) {
    if (source.name !== "animated") continue;
    const entries = Object.entries(source.data).map(([name, values]) => [name, listed(values)]);
    columns[source.id] = Object.fromEntries(entries);
  }
  const { x_range: x, y_range: y } = view.model;
  return { x: [x.start, x.end], y: [y.start, y.end], columns };
}

function render({ model, el, signal }) {
  const me = Math.random().toString(36).slice(2);
  let views, drawnScene, lastChange, queue = Promise.resolve();

  el.innerHTML = `<figure class="sl-plot">
    <figcaption class="sl-caption">SAVE_BUTTONS<div class="sl-title"></div></figcaption>
    <div class="sl-y"></div><div class="sl-canvas"></div><div class="sl-x"></div>
    <button class="sl-button sl-zoom" hidden>Reset zoom</button>
    <div class="sl-legend"></div></figure>`;
  const canvas = el.querySelector(".sl-canvas"), unzoom = el.querySelector(".sl-zoom");
  unzoom.onclick = () => canvas.view.reset();
  for (const button of el.querySelectorAll("[data-format]")) {
    const { format } = button.dataset;
    button.onclick = () => inTurn(() => model.send({ kind: "save", to: me, format, ...onScreen(canvas) }));
  }
  model.on("msg:custom", ({ to, svg, format }) => to === me && savePicture(svg, format));

  function caption() {
    const captions = model.get("captions");
    for (const key of ["title", "x", "y", "legend"]) {
      const part = el.querySelector(`.sl-${key}`), html = captions[key] ?? "";
      if (part.shown !== html) part.innerHTML = part.shown = html;
    }
    canvas.style.minHeight = `${fitted(captions.height)}px`;
  }

  function clear() {
    shared.canvases.delete(canvas);
    views?.clear();
    const documents = shared.Bokeh?.documents ?? [];
    if (documents.includes(canvas.doc)) documents.splice(documents.indexOf(canvas.doc), 1);
  }

  function applyChanges(doc) {
    if (model.get("scene").number !== drawnScene) return;
    const changes = Object.entries(model.get("changes")).filter(([, number]) => number > lastChange);
    changes.sort(([, a], [, b]) => a - b);
    const events = changes.map(([key]) => JSON.parse(model.get(key)));
    lastChange = changes.at(-1)?.[1] ?? lastChange;
    keepLimits(doc, events);
    doc.apply_json_patch({ events });
  }

  async function build(scene) {
    const library = await model.widget_manager.get_model(scene.library);
    const Bokeh = (shared.Bokeh ??= loaded(library.get("script")));
    const doc = Bokeh.require("document").Document.from_json(JSON.parse(scene.json));
    for (const figure of doc.roots()) figure.height = fitted(figure.height);
    doc.on_event("tap", (_, { x, y }) => model.send({ kind: "tap", x, y }));
    drawnScene = lastChange = scene.number;
    applyChanges(doc);
    clear();
    views = await Bokeh.embed.add_document_standalone(doc, canvas);
    const [view] = views;
    unzoom.hidden = true;
    view.state.changed.connect(() => (unzoom.hidden = !view.state.can_undo));
    shared.canvases.add(Object.assign(canvas, { plot: scene.plot, doc, view }));
  }

  async function draw() {
    const scene = model.get("scene");
    if (signal.aborted) return;
    // A plot has not been sent yet if it was added to a page later, or is in a user's own box.
    if (!scene) return model.send({ kind: "figure" });
    if (scene.number !== drawnScene) await build(scene);
    applyChanges(canvas.doc);
    // On the document, since JupyterLab detaches the cells that are out of sight.
    document.dispatchEvent(new CustomEvent("seismolab:drawn", { detail: canvas }));
  }

  const inTurn = (step) => void (queue = queue.then(step).catch(console.error));
  model.on("change:captions", caption);
  model.on("change:scene change:changes", () => inTurn(draw));
  caption();
  inTurn(draw);
  return () => inTurn(clear);
}

export default { render };
