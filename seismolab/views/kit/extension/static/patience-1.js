// anywidget 0.11 gives a widget's script 2 s to load. A widget that takes longer is still drawn,
// but never hears the kernel again, and so shows old numbers. This lengthens that limit alone.
// It must run before any widget does, so JupyterLab and Voila load it as an extension.
// Browsers keep an extension's file for good: give this one a new name whenever it changes.
(() => {
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (ms) =>
    timeout(ms === 2000 && new Error().stack?.includes("/anywidget/") ? 600_000 : ms);
  (globalThis._JUPYTERLAB ??= {}).seismolab = { init() {} };
})();
