/** The Run button with its progress, and the command that gives the same numbers. */

import { button, notice } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { copyText } from "../ui/transfer.js";

/** @import { Plan, Report } from "./answers.js" */

/** @param {Plan} plan */
const size = ({ total, unit }) => `${total.toLocaleString("en")} ${unit}${total === 1 ? "" : "s"}`;

/** @param {() => void} onPress */
export function runBar(onPress) {
  // Run and Cancel are one button, so that it keeps the keyboard's focus during a run.
  const action = button("Run", onPress, { kind: "primary" });
  const bar = h("progress", { "aria-label": "Progress of the run", hidden: true });
  const count = h("span", { class: "muted small" });
  const status = h("span", { role: "status" });
  const problem = h("div", { role: "alert", hidden: true });
  const notes = h("div", { class: "stack", role: "status" });
  const command = h("code", { class: "mono small" });
  const copy = () => copyText(command.textContent ?? "", "Command copied.");
  const commandLine = h(
    "div",
    { class: "experiment-command", hidden: true },
    h("p", { class: "muted small" }, "The same numbers from the command line:"),
    command,
    button("Copy", copy, { small: true, name: "Copy the command" }),
  );

  return {
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "row experiment-run" }, action, bar, status, count),
      problem,
      notes,
    ),
    commandLine,
    /**
     * @param {{plan: Plan | null, report: Report | null, running: boolean, failure: string}} state
     *   The plan and the report are given only if they are for the present settings.
     */
    show({ plan, report, running, failure }) {
      const unfinished = report !== null && report.done < report.total;
      fill(action, running ? "Cancel" : unfinished ? "Continue" : "Run");
      bar.hidden = !running;
      if (report) bar.value = report.done / report.total;
      else bar.removeAttribute("value");

      const stage = running ? "Running…" : unfinished ? "Stopped." : report ? "Finished." : "";
      if (status.textContent !== stage) status.textContent = stage;
      const sent = report && `${report.done.toLocaleString("en")} of ${size(report)}`;
      fill(count, sent || (plan && `${size(plan)}. ${plan.code}.`));

      problem.hidden = !failure;
      if (problem.textContent !== failure) fill(problem, failure && notice("bad", null, failure));
      const sentences = plan?.notes ?? [];
      notes.hidden = !sentences.length;
      if (notes.textContent !== sentences.join("")) {
        fill(notes, ...sentences.map((sentence) => notice("warn", null, sentence)));
      }
      commandLine.hidden = !plan;
      if (plan && command.textContent !== plan.command) {
        // Each option gets its own element, so that a line does not break after one of its hyphens.
        const options = plan.command.split(/ (?=--)/).map((option) => h("span", null, option));
        fill(command, options.flatMap((option) => [" ", option]).slice(1));
      }
    },
  };
}
