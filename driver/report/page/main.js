// The report's page: the viewer, around the pipelines that were written into it.
import { addressOf, viewIn } from "./address.js";
import { listen } from "./controls.js";
import { storedDetails } from "./details.js";
import { byId, exact, html, switchTheme } from "./dom.js";
import { Listing } from "./listing.js";
import { drawMessages, wording } from "./messages.js";
import { Model } from "./model.js";
import { sceneOf } from "./scene.js";
import { Viewer } from "./viewer.js";

/** @type {Model[]} */
const models = JSON.parse(byId("data").textContent ?? "").map((/** @type {import("./model.js").Data} */ each) => new Model(each));
const recorded = models.map((model) => ({ model, details: storedDetails(model) }));

/**
 * Each problem comes under its line.
 * @param {Model} model
 */
function sourceRows({ data }) {
  const counts = new Map(data.run?.byLine);
  return data.source.flatMap((text, i) => [
    { text, line: i + 1, count: counts.get(i + 1) },
    ...data.problems.filter(({ line }) => line === i + 1).map((each) => ({ text: wording(each), line: i + 1, kind: each.kind, isProse: true })),
  ]);
}

/**
 * A row of the table of the two pipelines.
 * @param {Model} model
 * @param {number} index
 */
function versusRow(model, index) {
  const { data, stages } = model;
  const kindsOf = (/** @type {Model} */ each) => new Set(each.stages.map(({ name }) => name.replace(/\.\d+$/, "")));
  const theirs = kindsOf(models[1 - index]);
  const own = [...kindsOf(model)].filter((name) => !theirs.has(name)).join(", ");
  const failure = data.problems.find(({ kind }) => kind === "error" || kind === "fault");
  const figures = [model.costAt(stages.length - 1)?.steps, data.size].map((count) => html("td", { class: "figure" }, count ? exact(count) : "–"));
  const options = index === 0 ? "as asked" : data.command.replace(/^cminus/, "with");
  return html("tr", {}, html("th", { scope: "row" }, "AB"[index]), html("td", {}, options), ...figures, html("td", { title: own }, failure ? wording(failure) : own || "–"));
}

/**
 * Adds a step to the history, unless the address already means this view.
 * @param {import("./address.js").View} view
 */
function remember(view) {
  const address = addressOf(view);
  if (address === addressOf(sceneOf(recorded, viewIn(location.hash), ""))) history.replaceState(null, "", address);
  else history.pushState(null, "", address);
}

function start() {
  const { data } = models[0];
  const source = new Listing(byId("source"), () => viewer.light());
  const viewer = new Viewer(recorded, viewIn(location.hash), { remember, reveal: (line) => source.revealLine(line) });

  document.title = `${data.file} · cminus ${data.version}`;
  byId("command").textContent = data.command;
  byId("problems").hidden = data.problems.length === 0;
  byId("problems").append(...drawMessages(data.problems));
  byId("versus").hidden = models.length < 2;
  if (models.length > 1) byId("versus-rows").append(...models.map(versusRow));
  byId("source-pane").hidden = data.source.length === 0;
  byId("source-note").textContent = data.file + (data.run?.byLine.length ? " · steps in the final code" : "");
  source.show(sourceRows(models[0]), "source");

  listen(viewer, document.body);
  byId("theme").addEventListener("click", switchTheme);
  window.addEventListener("hashchange", () => viewer.update(viewIn(location.hash)));
  viewer.update({});
  if (!viewer.view.followed) source.revealLine(data.problems.find(({ kind }) => kind === "error" || kind === "fault")?.line ?? 0);
}

start();
