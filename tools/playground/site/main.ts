// Starts the playground.
import "./style.css";
import { byId } from "../../../driver/report/page/dom.js";
import { setUpLayout } from "./layout.js";
import { Playground } from "./playground.js";
import { fetchModule, messageOf } from "./remote.js";

function explain(error: unknown): string {
  if (location.protocol === "file:") return "A browser does not run WebAssembly from a file. Put this folder on any web host.";
  if (error instanceof WebAssembly.CompileError) return "This browser is too old for the playground, which needs WebAssembly's tail calls and exceptions.";
  return `The compiler could not be loaded: ${messageOf(error)}. Your work is safe; try reloading the page.`;
}

try {
  setUpLayout();
  await new Playground(await fetchModule()).start();
  document.body.classList.remove("loading");
  // Only a secure page may have a service worker. Without one, all is the same but for a reload when offline.
  if ("serviceWorker" in navigator) setTimeout(() => void navigator.serviceWorker.register("offline.js").catch(() => undefined), 1000);
} catch (error) {
  byId("loading").textContent = explain(error);
}
