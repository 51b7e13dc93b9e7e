// Runs _in_browser/rehearsal.py: node rehearsal.mjs PYODIDE KIT NOTEBOOK SITE
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, kit, notebook, site] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/kit", kit);
pyodide.mountNodeFS("/notebook", notebook);
pyodide.mountNodeFS("/site", site);
try {
  pyodide.runPython(`
    import sys
    sys.path += ["/kit", "/notebook"]
    sys.dont_write_bytecode = False
    from seismolab.site._in_browser import rehearsal
    rehearsal.main("/site")`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
process.exit(0);
