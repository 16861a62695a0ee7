// Where the tests find what they test.
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const built = process.env.PLAYGROUND_BUILD ?? join(root, "build/playground");
export const native = (name) => resolve(process.env.NATIVE_BIN ?? join(root, "build/release/bin"), name);
