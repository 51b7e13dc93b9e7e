// Sends files to an `UploadButton` in parts, because servers drop a large message without a word.
// It gives false if the kernel will refuse their size. `to` comes back in the kernel's answer.
async function sendFiles(model, files, to) {
  const PART = 2_000_000;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  model.send({ kind: "start", size });
  if (!files.length || size > model.get("look").limit) return false;
  for (const file of files) {
    for (let at = 0; at === 0 || at < file.size; at += PART) {
      const part = await file.slice(at, at + PART).arrayBuffer();
      model.send({ kind: "part", name: file.name }, undefined, part.byteLength ? [part] : []);
    }
  }
  model.send({ kind: "end", to });
  return true;
}

function download(name, parts) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(parts));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
