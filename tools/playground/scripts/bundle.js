// Usage: node bundle.js MODULES OUT
// Makes OUT/site and OUT/package from the TypeScript here, and from the WebAssembly modules in the folder MODULES.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import ts from "typescript";

const here = fileURLToPath(new URL("..", import.meta.url));
const root = join(here, "../..");
const [modules, out] = process.argv.slice(2).map((path) => resolve(path));
const read = (/** @type {string[]} */ ...path) => readFileSync(join(...path), "utf8");
const hashOf = (/** @type {string | Buffer} */ bytes) => createHash("sha256").update(bytes).digest("hex").slice(0, 10);

function exampleTexts() {
  const folder = join(root, "examples");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => statSync(join(folder, path)).isFile());
  const offered = read(here, "site/examples.ts");
  return Object.fromEntries(paths.filter((path) => offered.includes(`"${path}"`)).map((path) => [path, read(folder, path)]));
}

/** @type {esbuild.Plugin} Supplies what src/built.d.ts declares. */
const built = {
  name: "built",
  setup(build) {
    build.onResolve({ filter: /^built:web$/ }, () => ({ path: join(modules, "web.mjs") }));
    build.onResolve({ filter: /^built:node$/ }, () => ({ path: "./node.mjs", external: true }));
    build.onResolve({ filter: /^built:examples$/ }, ({ path }) => ({ path, namespace: "examples" }));
    build.onLoad({ filter: /./, namespace: "examples" }, () => ({ contents: JSON.stringify(exampleTexts()), loader: "json" }));
  },
};

/** @type {Set<string>} The npm packages that have gone into the site. */
const libraries = new Set();

/**
 * Gives the names of the files that it wrote, by their extensions.
 * @param {string} entry
 * @param {esbuild.BuildOptions} [options]
 */
async function bundleForSite(entry, options) {
  const { metafile } = await esbuild.build({
    ...{ absWorkingDir: here, entryPoints: [entry], outdir: join(out, "site"), entryNames: "[name]-[hash]", plugins: [built] },
    ...{ bundle: true, format: "esm", minify: true, loader: { ".woff2": "file" }, ...options, metafile: true },
  });
  for (const input of Object.keys(metafile.inputs)) libraries.add(/^node_modules\/((@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? "");
  return Object.fromEntries(Object.keys(metafile.outputs).map((path) => [extname(path), basename(path)]));
}

/**
 * @param {string} path
 * @param {string} stem
 */
function copyToSite(path, stem) {
  const name = `${stem}-${hashOf(readFileSync(path))}${extname(path)}`;
  cpSync(path, join(out, "site", name));
  return name;
}

/** @param {string} library */
function licenceOf(library) {
  const folder = join(here, "node_modules", library);
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `== ${library}\n\n${file ? read(folder, file) : `Licence: ${JSON.parse(read(folder, "package.json")).license}\n`}`;
}

/** Every file but the page and its service worker has a hash in its name, so no cache can mix two versions. */
async function makeSite() {
  const wasm = copyToSite(join(modules, "web.wasm"), "cminus");
  const graphviz = (await bundleForSite("@viz-js/viz", { entryNames: "graphviz-[hash]" }))[".js"];
  const worker = (await bundleForSite("site/worker.ts", { define: { BUILT: JSON.stringify({ graphviz }) } }))[".js"];
  const main = await bundleForSite("site/main.ts", { define: { BUILT: JSON.stringify({ wasm, worker }) } });

  /** @type {Record<string, string>} */
  const names = { "main.js": main[".js"], "main.css": main[".css"], "icon.svg": copyToSite(join(here, "site/icon.svg"), "icon") };
  const page = read(here, "site/index.html").replace(/@([\w.]+)@/g, (_, hole) => names[hole] ?? read(root, "driver/report/page", hole));
  writeFileSync(join(out, "site/licences.txt"), [...libraries].filter(Boolean).sort().map(licenceOf).join("\n"));

  const files = readdirSync(join(out, "site"));
  writeFileSync(join(out, "site/index.html"), page);
  const offline = JSON.stringify({ version: hashOf(page + files.join()), files });
  await bundleForSite("site/offline.ts", { entryNames: "[name]", format: "iife", define: { OFFLINE: offline } });
}

async function makePackage() {
  const folder = join(out, "package");
  const entryPoints = ["api", "launch", "program"].map((name) => `package/${name}.ts`);
  await esbuild.build({ absWorkingDir: here, entryPoints, outdir: join(folder, "lib"), plugins: [built], bundle: true, format: "esm", platform: "node" });
  for (const name of ["node.mjs", "node.wasm"]) cpSync(join(modules, name), join(folder, "lib", name));
  writeFileSync(join(folder, "lib/api.d.ts"), ts.transpileDeclaration(read(here, "package/api.ts"), {}).outputText);

  const manifest = JSON.parse(read(here, "package/package.json"));
  const version = /project\(cminus VERSION (\S+)/.exec(read(root, "CMakeLists.txt"))?.[1];
  writeFileSync(join(folder, "package.json"), `${JSON.stringify({ name: manifest.name, version, ...manifest }, null, 2)}\n`);
  cpSync(join(here, "package/README.md"), join(folder, "README.md"));
  // A pass in Python finds its package beside the compiler, as in any installation.
  cpSync(join(root, "python/cminus"), join(folder, "share/cminus/python/cminus"), { recursive: true, filter: (path) => !path.includes("__pycache__") });
  mkdirSync(join(folder, "bin"));
  for (const [name, script] of Object.entries(manifest.bin)) {
    const text = `#!/usr/bin/env node\nimport { launch } from "../lib/launch.js";\n\nlaunch("${name}", import.meta.url);\n`;
    writeFileSync(join(folder, String(script)), text, { mode: 0o755 });
  }
}

for (const made of ["site", "package"]) rmSync(join(out, made), { recursive: true, force: true });
await makeSite();
await makePackage();
