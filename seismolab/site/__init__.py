"""The browser edition: a static site that runs the kit in Pyodide. See docs/browser.md."""
