// The browser's half of files.py.
function render({ model, el }) {
  const me = Math.random().toString(36).slice(2), look = model.get("look");
  el.innerHTML = `<div class="sl-control"><button class="sl-button"></button>
    <input type="file" hidden><div class="sl-error" role="alert"></div></div>`;
  const [button, picker, problem] = el.firstChild.children;
  const busy = (on) => (button.textContent = on ? "Reading…" : look.label);
  busy(false);
  picker.multiple = !!look.several;
  if (!look.upload) picker.remove();

  async function upload(files) {
    busy(true);
    if (!(await sendFiles(model, files, me))) busy(false);
  }

  button.onclick = () => (look.upload ? picker.click() : model.send({ to: me }));
  picker.onchange = () => upload([...picker.files]).finally(() => (picker.value = ""));
  model.on("msg:custom", ({ to, name }, buffers) => {
    if (to !== me) return;
    busy(false);
    if (name) download(name, buffers);
  });
  const explain = () => (problem.textContent = model.get("error"));
  model.on("change:error", explain);
  explain();
}

export default { render };
