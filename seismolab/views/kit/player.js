// The browser's half of player.py.
const floats = (view) =>
  new Float32Array(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));

function deformed({ corners, shapes, weights, onsets }, polygons, frame, time) {
  const moved = corners.slice(), count = shapes.length / corners.length;
  for (let shape = 0; shape < count; shape++) {
    const weight = weights[frame * count + shape], start = shape * corners.length;
    for (let n = 0; n < moved.length; n++) moved[n] += weight * shapes[start + n];
  }
  const split = (values) => Array.from({ length: polygons }, (_, n) =>
    values.subarray((n * values.length) / polygons, ((n + 1) * values.length) / polygons));
  const [xs, ys] = [0, 1].map((axis) => split(moved.filter((_, n) => n % 2 === axis)));
  if (!onsets) return { xs, ys };
  return { xs, ys, level: split(onsets).map((own) => own.filter((at) => at <= time + 1e-4).length) };
}

function dataAt({ reached, width, polygons, columns }, frame, time) {
  if (polygons) return deformed(Object.fromEntries(columns), polygons, frame, time);
  return Object.fromEntries(columns.map(([name, values]) => {
    if (reached) return [name, values.subarray(0, reached[frame] + 1)];
    if (values.length === width) return [name, values];
    return [name, values.subarray(frame * width, (frame + 1) * width)];
  }));
}

const same = (a, b) =>
  a.length === undefined ? Object.is(a, b) : a.length === b?.length && a.every((one, n) => same(one, b[n]));

// JupyterLab can show one output in several views. They share a clock, as they share the plots.
export default () => {
  const bars = new Set();
  let times = [], tracks = [], timed, now = 0, speed = "1";
  let playing = false, resting = true, last, request;

  function showClock() {
    for (const bar of bars) {
      const action = playing ? "Pause" : "Play";
      if (bar.button.textContent !== action) bar.button.textContent = action;
      if (bar.speed.value !== speed) bar.speed.value = speed;
      if (!times.length) continue;
      bar.scrubber.min = times[0].toFixed(2);
      bar.scrubber.max = times.at(-1).toFixed(2);
      bar.scrubber.value = now;
      bar.clock.textContent = timed
        ? `${now.toFixed(2)} s`
        : `${Math.round((100 * now) / times.at(-1))}%`;
    }
  }

  function paint(canvases = globalThis.seismolab?.canvases ?? []) {
    let frame = times.findIndex((time) => time >= now - 1e-5);
    if (frame < 0) frame = times.length - 1;
    for (const { plot, doc } of canvases) {
      for (const track of tracks.filter((one) => one.plot === plot)) {
        const source = doc.get_model_by_id(track.source);
        const data = dataAt(track, frame, times[frame]);
        // Bokeh would paint the plot again even if its data were the same.
        if (source && !Object.keys(data).every((name) => same(data[name], source.data[name]))) {
          source.data = data;
        }
      }
    }
    showClock();
  }

  function play(on) {
    playing = on;
    cancelAnimationFrame(request);
    last = null;
    if (on) request = requestAnimationFrame(tick);
    showClock();
  }

  function tick(stamp) {
    now = Math.min(now + (Math.min(stamp - (last ?? stamp), 200) / 1000) * speed, times.at(-1));
    last = stamp;
    paint();
    const inSight = [...bars].some((bar) => bar.button.offsetParent);
    if (now >= times.at(-1) || !inSight) play(false);
    else request = requestAnimationFrame(tick);
  }

  function load(animation) {
    if (!animation.times) return;
    times = floats(animation.times);
    timed = animation.timed;
    tracks = animation.tracks.map((track) => ({
      ...track,
      reached: track.reached && floats(track.reached),
      columns: Object.entries(track.columns).map(([name, bytes]) => [name, floats(bytes)]),
    }));
    now = resting ? animation.rest : Math.min(now, times.at(-1));
    paint();
  }

  // A plot that has just been drawn or changed holds the animation's first instant.
  function repaint({ detail: canvas }) {
    if (tracks.some(({ plot }) => plot === canvas.plot)) paint([canvas]);
  }

  function initialize({ model }) {
    model.on("change:animation", () => load(model.get("animation")));
    load(model.get("animation"));
  }

  function render({ el }) {
    el.innerHTML = `<div class="sl-player"><button class="sl-button sl-primary">Play</button>
      <input type="range" aria-label="Time" min="0" step="0.01"><output></output>
      <label>Speed <select><option value="0.1">× 0.1</option><option value="0.25">× 0.25</option>
      <option value="0.5">× 0.5</option><option value="1">× 1</option>
      <option value="2">× 2</option></select></label></div>`;
    const [button, scrubber, clock, label] = el.firstChild.children;
    const bar = { button, scrubber, clock, speed: label.control };
    button.onclick = () => {
      if (!times.length) return;
      if (!playing && (resting || now >= times.at(-1) - 0.01)) now = times[0];
      resting = false;
      play(!playing);
    };
    scrubber.oninput = () => {
      resting = false;
      now = +scrubber.value;
      paint();
    };
    bar.speed.onchange = () => {
      speed = bar.speed.value;
      showClock();
    };
    bars.add(bar);
    document.addEventListener("seismolab:drawn", repaint);
    paint();
    return () => {
      bars.delete(bar);
      if (!bars.size) document.removeEventListener("seismolab:drawn", repaint);
    };
  }

  return { initialize, render };
};
