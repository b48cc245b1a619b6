import { Engine } from "./client.js";
import { keepForOffline } from "./offline.js";

export { EngineError, isCancelled } from "./errors.js";

/** The Python that all tabs but the console share. It starts loading as soon as this module runs. */
export const engine = new Engine("worker", Reflect.get(window, "earlyWorker"));

engine.subscribe(({ state }) => {
  document.documentElement.dataset.engine = state;
});
keepForOffline(engine);
