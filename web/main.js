/** Starts the page: the engine, the state in the address bar, and the tabs. */

import { engine } from "./engine/index.js";
import { Store } from "./state/store.js";
import { tabContext } from "./ui/context.js";
import { byId } from "./ui/dom.js";
import { rememberWork, resumeWork } from "./ui/last-work.js";
import { reportLink, showEngineStatus } from "./ui/messages.js";
import { startTabs } from "./ui/tabs.js";
import { mountWorkbench } from "./workbench/view.js";

/** @type {import("./workbench/answers.js").FirstScreen} */
const firstScreen = JSON.parse(byId("first-screen").textContent ?? "");
await resumeWork();
const store = new Store(firstScreen.presets[0].state, reportLink);
rememberWork(store);

showEngineStatus(engine);
startTabs(store, async (tab, panel) => {
  if (tab === "workbench") return mountWorkbench(panel, store, firstScreen);
  const view = await import(`./${tab}/view.js`);
  return view.mount(panel, tabContext(tab, store, engine));
});
