// npm runs this to install from a git URL. The copy that it installs keeps the script, but is built
// already and has no sources.
import { existsSync } from "node:fs";

if (existsSync(new URL("build.js", import.meta.url))) await import("./build.js");
