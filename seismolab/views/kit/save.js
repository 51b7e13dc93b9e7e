// Saves the text of an SVG picture as a file, in the format "svg" or "png".
const PNG_SCALE = 3; // about 300 dots an inch, at the width of a printed page

async function savePicture(svg, format) {
  let file = new Blob([svg], { type: "image/svg+xml" });
  if (format === "png") {
    const image = new Image(), canvas = document.createElement("canvas");
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    canvas.width = PNG_SCALE * image.width;
    canvas.height = PNG_SCALE * image.height;
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    file = await new Promise((done) => canvas.toBlob(done));
  }
  const title = new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("title");
  const words = title.textContent.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["figure"];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = `${words.join("-").slice(0, 80)}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// For a click on the buttons that `embed.saveable` puts beside a picture in any HTML.
function savePictureBeside({ target }) {
  const picture = target.dataset?.format && target.closest(".sl-picture")?.querySelector("svg");
  if (picture) savePicture(new XMLSerializer().serializeToString(picture), target.dataset.format);
}
