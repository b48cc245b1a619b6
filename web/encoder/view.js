/** The Encoder tab: the Workbench's code, seen as a convolutional code. */

import { button, scroller } from "../ui/controls.js";
import { fill, h, loadStyles } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { math, prose } from "../ui/math.js";
import { alphasCard } from "./alphas.js";
import { distancesCard } from "./distances.js";
import { registersCard } from "./registers.js";
import { Searches } from "./searches.js";

/**
 * @param {HTMLElement} panel
 * @param {import("../ui/context.js").TabContext} context
 */
export async function mount(panel, context) {
  await loadStyles(new URL("./view.css", import.meta.url));
  const searches = new Searches(context.engine);
  const job = jobLine();
  const code = scroller("The code");
  const registers = registersCard(context);
  const distances = distancesCard(searches);
  const alphas = alphasCard(searches, (alpha) => context.adoptCode({ alpha }));
  const columns = h("div", { class: "columns encoder-columns" }, distances.element, alphas.element);
  const cards = h("div", { class: "stack", hidden: true }, registers.element, columns);
  /** @type {"wanted" | "asked" | "shown"} */
  let encoderIs = "wanted";

  function update() {
    const changed = searches.follow(context.code());
    encoderIs = "asked";
    if (changed !== "nothing") distances.clear();
    else distances.pause();
    alphas.pause();
    if (changed === "more") {
      alphas.clear();
      cards.hidden = code.hidden = true;
    }
    job.run("Building the minimal encoder", build, show);
  }

  /** @param {{signal: AbortSignal}} options */
  async function build({ signal }) {
    try {
      return await context.engine.call("encoder.encoder", context.workbench(), { signal });
    } catch (error) {
      if (!signal.aborted) cards.hidden = code.hidden = true;
      throw error;
    }
  }

  /** @param {import("./answers.js").Encoder} encoder */
  function show(encoder) {
    encoderIs = "shown";
    cards.hidden = code.hidden = false;
    fill(code, math(encoder.latex));
    registers.show(encoder);
    columns.hidden = !encoder.k;
    alphas.element.hidden = !encoder.hasAlpha;
    if (encoder.k) distances.refresh();
    alphas.refresh();
  }

  const lede = "The Workbench's code as a circuit, in which $z$ is a delay of one tick of a clock.";
  const change = button("Change the code", context.showWorkbench, { small: true });
  fill(
    panel,
    h(
      "div",
      { class: "stack encoder" },
      h("h2", null, "Encoder"),
      h("p", { class: "lede" }, prose(lede)),
      h("div", { class: "row encoder-code" }, code, change, job.element),
      cards,
    ),
  );

  context.onWorkbench(update);
  // Python answers one call at a time, so a hidden tab must not keep it busy.
  new MutationObserver(() => {
    if (panel.hidden) {
      for (const stop of [distances.pause, alphas.pause]) stop();
      if (encoderIs !== "asked") return;
      job.clear();
      encoderIs = "wanted";
    } else if (encoderIs === "wanted") update();
    else if (encoderIs === "shown")
      for (const resume of [distances.resume, alphas.resume]) resume();
  }).observe(panel, { attributeFilter: ["hidden"] });
  if (!panel.hidden) update();
}
