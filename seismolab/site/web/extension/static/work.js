// A bar above JupyterLite: a student's files as one zip, and back again.
(() => {
  const zipLibrary = new URL("zip.js", document.currentScript.src).href;
  // build.py dates the course's own files in 2001.
  const isOwn = (file) => new Date(file.last_modified).getFullYear() > 2001;

  async function* filesIn(contents, folder) {
    for (const entry of (await contents.get(folder, { content: true })).content) {
      if (entry.type === "directory") yield* filesIn(contents, entry.path);
      else yield entry;
    }
  }

  async function read(contents, path) {
    const { format, content } = await contents.get(path, { content: true });
    if (format === "base64") return Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
    return new TextEncoder().encode(format === "json" ? JSON.stringify(content, null, 1) : content);
  }

  function modelOf(path, bytes) {
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    if (path.endsWith(".ipynb")) return { type: "notebook", format: "json", content: JSON.parse(text) };
    if (!text.includes("\ufffd")) return { type: "file", format: "text", content: text };
    const letters = Array.from(bytes, (code) => String.fromCharCode(code));
    return { type: "file", format: "base64", content: btoa(letters.join("")) };
  }

  async function write(contents, path, bytes) {
    const names = path.split("/");
    for (let depth = 1; depth < names.length; depth++) {
      const folder = names.slice(0, depth).join("/");
      await contents.get(folder).catch(() => contents.save(folder, { type: "directory" }));
    }
    await contents.save(path, modelOf(path, bytes));
  }

  // What is open is saved first.
  async function ownFiles(app) {
    for (const { context } of app.shell.widgets("main")) if (context?.model.dirty) await context.save();
    const { contents } = app.serviceManager, files = {};
    for await (const file of filesIn(contents, "")) {
      if (isOwn(file)) files[file.path] = await read(contents, file.path);
    }
    return files;
  }

  async function download(app) {
    const files = await ownFiles(app);
    if (!Object.keys(files).length) return "You have not changed any file yet.";
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([(await import(zipLibrary)).zipSync(files)]));
    link.download = "seismolab-work.zip";
    link.click();
    return `Downloaded: ${Object.keys(files).join(", ")}.`;
  }

  // Nothing is lost: a file of the student's that differs stays, under another name.
  async function bringBack(app, zip) {
    const files = (await import(zipLibrary)).unzipSync(new Uint8Array(await zip.arrayBuffer()));
    const { contents } = app.serviceManager, present = await ownFiles(app), kept = [];
    const time = new Date().toISOString().slice(0, 19).replaceAll(":", "");
    const paths = Object.keys(files).filter((path) => !path.endsWith("/"));
    for (const path of paths) {
      if (present[path] && String(present[path]) !== String(files[path])) {
        kept.push(path.replace(/(\.\w+)?$/, `-before-${time}$1`));
        await write(contents, kept.at(-1), present[path]);
      }
      await write(contents, path, files[path]);
    }
    for (const { context } of app.shell.widgets("main")) await context?.revert();
    await app.commands.execute("filebrowser:refresh");
    const others = kept.length ? ` What was here is now ${kept.join(", ")}.` : "";
    return `Brought back: ${paths.join(", ")}.${others}`;
  }

  function activate(app) {
    const bar = document.body.appendChild(document.createElement("div"));
    bar.id = "sl-work";
    bar.innerHTML = `<style>
        #sl-work { position: fixed; inset: 0 0 auto; display: flex; flex-wrap: wrap; align-items: center;
          gap: 4px 12px; padding: 7px 12px; background: #fff3cd; color: #1c2530; font: 13px system-ui, sans-serif; }
        #sl-work :is(a, button) { flex: none; font: inherit; }
        #sl-work a { color: #0072b2; font-weight: 700; }
        #sl-work output { max-height: 20vh; overflow: auto; }
      </style><a href="../../index.html">Dashboards</a>
      <span>Your work is kept in this browser only. Download it before you leave.</span>
      <button>Download my work</button><button>Bring my work back</button>
      <input type="file" accept=".zip" hidden><output></output>`;
    new ResizeObserver(() => {
      app.shell.node.style.top = `${bar.offsetHeight}px`;
      app.shell.update();
    }).observe(bar);
    // A stored list of Python's packages may name those of an earlier build.
    fetch("../../python/pyodide-lock.json", { cache: "no-cache" });
    const [save, load] = bar.querySelectorAll("button"), picker = bar.querySelector("input");
    const message = bar.querySelector("output");
    async function say(outcome) {
      message.value = "Please wait.";
      message.value = await outcome;
    }
    save.onclick = () => say(download(app).catch((error) => `Not downloaded: ${error.message}.`));
    load.onclick = () => picker.click();
    picker.onchange = () => {
      const explain = (error) => `Choose a file from “Download my work” (${error.message}).`;
      say(bringBack(app, picker.files[0]).catch(explain));
      picker.value = "";
    };
  }

  const plugin = { id: "seismolab:work", autoStart: true, activate };
  (globalThis._JUPYTERLAB ??= {})["seismolab-work"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
