// Runs the aliasing tests on CPython 3.14, which npm's pyodide package holds. Arguments: its folder, and site-packages.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const [pyodideFolder, packages] = process.argv.slice(2).map((path) => resolve(path));
const { loadPyodide } = await import(pathToFileURL(`${pyodideFolder}/pyodide.mjs`));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/project", process.cwd());
pyodide.mountNodeFS("/packages", packages);
process.exitCode = pyodide.runPython(`
import os, sys
assert sys.version_info[:2] == (3, 14), sys.version
sys.dont_write_bytecode = True
sys.path += ["/project", "/packages"]
os.chdir("/project")
os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
import pytest
without = ["-p", "no:cacheprovider", "-p", "no:faulthandler", "--noconftest", "--capture=sys"]
int(pytest.main(["-q", *without, "tests/shared/test_aliasing.py"]))
`);
