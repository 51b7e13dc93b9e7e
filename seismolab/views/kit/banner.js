// The browser's half of `Banner`. Its details stay open, or folded, while its text changes.
export default {
  render({ model, el }) {
    let open = false;
    function show() {
      open = el.querySelector("details")?.open ?? open;
      el.innerHTML = model.get("value");
      el.querySelector("details")?.toggleAttribute("open", open);
    }
    el.dataset.lmSuppressShortcuts = true;
    model.on("change:value", show);
    show();
  },
};
