// The browser's half of grid.py. Cells are updated in place, so that the focus stays put.
function render({ model, el }) {
  el.innerHTML = `<div class="sl-scroll"><table class="sl-grid"><thead></thead><tbody></tbody></table>
    </div><div class="sl-error" role="alert"></div><div class="sl-small">
    <button class="sl-button"></button></div>`;
  const [head, body, problem, add] = ["thead", "tbody", ".sl-error", ".sl-small button"].map(
    (part) => el.querySelector(part));
  let shape;
  add.onclick = () => model.send({ kind: "add" });

  // A `fixed` table has no rows to add or remove, and its ✕ undoes the edits of a row.
  function build({ noun, columns, rows, fixed }) {
    head.innerHTML = rows.length
      ? `<tr><th>#</th>${columns.map(({ label }) => `<th>${label}</th>`).join("")}<th></th></tr>` : "";
    add.textContent = `Add ${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
    add.hidden = !!fixed;
    body.replaceChildren();
    rows.forEach((cells, row) => {
      const line = body.insertRow();
      line.insertCell().textContent = row + 1;
      columns.forEach(({ key, wide, choices }, index) => {
        const tag = choices?.length ? "select" : "input";
        const input = line.insertCell().appendChild(document.createElement(tag));
        const ticked = typeof cells[index][0] === "boolean";
        if (choices?.length) input.append(...choices.map((choice) => new Option(choice)));
        else input.type = ticked ? "checkbox" : "text";
        input.classList.toggle("sl-wide", !!wide);
        input.ariaLabel = `${head.rows[0].cells[index + 1].textContent}, ${noun} ${row + 1}`;
        input.oninput = () => (input.typing = !ticked);
        // JupyterLab keeps Enter from committing an entry.
        input.onkeyup = ({ key }) => key === "Enter" && input.typing && input.onchange();
        input.onblur = () => (input.typing = false);
        input.onchange = () => {
          input.typing = false;
          model.send({ kind: "cell", row, key, value: ticked ? input.checked : input.value });
        };
      });
      const remove = line.insertCell().appendChild(document.createElement("button"));
      remove.textContent = "✕";
      remove.ariaLabel = remove.title = `${fixed ? "Undo the edits of" : "Remove"} ${noun} ${row + 1}`;
      remove.onclick = () => model.send({ kind: "remove", row });
    });
  }

  function update() {
    const look = model.get("look");
    if (!look.rows) return;
    const now = JSON.stringify([look.columns, look.rows.length]);
    if (shape !== now) build(look, (shape = now));
    const problems = look.error ? [look.error] : [];
    body.querySelectorAll("input, select").forEach((input, index) => {
      const width = look.columns.length;
      const [value, error, edited] = look.rows[Math.floor(index / width)][index % width];
      if (input.type === "checkbox") input.checked = value;
      else if (!input.typing && input.value !== value) input.value = value;
      input.classList.toggle("sl-edited", !!edited);
      input.ariaInvalid = !!error;
      if (error) problems.push(`${input.ariaLabel}: ${error}`);
    });
    for (const line of look.fixed ? body.rows : []) {
      line.querySelector("button").hidden = !line.querySelector(".sl-edited, [aria-invalid=true]");
    }
    problem.textContent = problems.join("\n");
  }
  model.on("change:look", update);
  update();
}

export default { render };
