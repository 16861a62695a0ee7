// What scripts/bundle.js supplies.

declare module "built:web" {
  export default function create(settings: import("./module.js").Settings): Promise<import("./module.js").Service>;
}

declare module "built:node" {
  export default function create(settings: import("./module.js").NodeSettings): Promise<import("./module.js").Programs>;
}

/** The text of each file of examples/, by its path there. */
declare module "built:examples" {
  const texts: Record<string, string>;
  export default texts;
}

/** The names of the site's files, which change with their contents. */
declare const BUILT: { wasm: string; worker: string; graphviz: string };
declare const OFFLINE: { version: string; files: string[] };
