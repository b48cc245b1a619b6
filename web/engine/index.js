import { Engine } from "./client.js";
import { keepForOffline } from "./offline.js";

export { EngineError, isCancelled } from "./errors.js";

/** The page's one Python. It starts loading as soon as this module runs. */
export const engine = new Engine();

engine.subscribe(({ state }) => {
  document.documentElement.dataset.engine = state;
});
keepForOffline(engine);
