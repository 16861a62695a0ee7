// The page's furniture: its tabs, the bar between its halves, its theme, its help and its announcements.
import { byId, switchTheme } from "../../../driver/report/page/dom.js";

/** The source has a tab only on a narrow screen. Elsewhere it is always in view, and that tab means the passes. */
export const tabs = ["source", "passes", "pipeline", "debug"] as const;
export type Tab = (typeof tabs)[number];

const narrow = matchMedia("(max-width: 900px)");
const buttonOf = (tab: Tab): HTMLElement => byId(`tab-${tab}`);

export const usable = (tab: Tab): Tab => (tab === "source" && !narrow.matches ? "passes" : tab);

export function showTab(chosen: Tab): void {
  document.body.dataset.tab = chosen;
  for (const tab of tabs) {
    buttonOf(tab).ariaSelected = String(tab === chosen);
    buttonOf(tab).tabIndex = tab === chosen ? 0 : -1;
    if (tab !== "source") byId(`${tab}-panel`).hidden = tab !== chosen;
  }
}

export function listenToTabs(onChoose: (tab: Tab) => void): void {
  for (const tab of tabs) {
    buttonOf(tab).addEventListener("click", () => onChoose(tab));
    buttonOf(tab).addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      const shown = tabs.filter((each) => usable(each) === each);
      const next = shown.at((shown.indexOf(tab) + direction) % shown.length) ?? tab;
      onChoose(next);
      buttonOf(next).focus();
    });
  }
  narrow.addEventListener("change", () => onChoose(usable(document.body.dataset.tab as Tab)));
}

let announcementTimer = 0;

/** Good news goes away by itself. */
export function announce(text: string, kind: "news" | "trouble" = "trouble"): void {
  clearTimeout(announcementTimer);
  byId("announcement").className = text ? kind : "";
  byId("announcement-text").textContent = text;
  if (kind === "news") announcementTimer = window.setTimeout(() => announce(""), 4000);
}

function listenToDivider(): void {
  const divider = byId("divider");
  const place = (percent: number) => {
    divider.ariaValueNow = String(Math.round(Math.min(Math.max(percent, 20), 70)));
    document.body.style.setProperty("--left", `${divider.ariaValueNow}%`);
  };
  divider.addEventListener("pointerdown", ({ pointerId }) => divider.setPointerCapture(pointerId));
  divider.addEventListener("pointermove", ({ pointerId, clientX }) => divider.hasPointerCapture(pointerId) && place((100 * clientX) / innerWidth));
  divider.addEventListener("keydown", (event) => {
    const change = { ArrowLeft: -2, ArrowRight: 2 }[event.key];
    if (!change) return;
    event.preventDefault();
    place(Number(divider.ariaValueNow) + change);
  });
}

/** Without storage, the choice lasts until the page is left. */
function listenToTheme(): void {
  const { dataset } = document.documentElement;
  byId("theme").addEventListener("click", switchTheme);
  try {
    const chosen = localStorage.getItem("cminus.theme");
    if (chosen) dataset.theme = chosen;
    byId("theme").addEventListener("click", () => localStorage.setItem("cminus.theme", dataset.theme ?? ""));
  } catch {
    return;
  }
}

export function setUpLayout(): void {
  // On a low screen the code needs the chart's room.
  (byId("cost") as HTMLDetailsElement).open = innerHeight >= 720;
  listenToDivider();
  listenToTheme();
  byId("dismiss").addEventListener("click", () => announce(""));
  byId("show-help").addEventListener("click", () => (byId("help") as HTMLDialogElement).showModal());
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("run").click();
  });
}
