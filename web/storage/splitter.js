/** Choosing a file and its code, and splitting it. */

import { button, card, notice, textField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { jobLine } from "../ui/job.js";
import { MAX_FILE_BYTES, MAX_NODES, MAX_SHARD_BYTES, sizeText } from "./answers.js";
import { splitFile } from "./cluster.js";
import { dropZone } from "./dropzone.js";
import { preparePreview } from "./preview.js";
import { samplePicture } from "./sample.js";
import { saveList } from "./saves.js";
import { startTrial } from "./trial.js";

const DEFAULTS = { k: "7", m: "4" };
const USE_COMMAND = "The dcc command has no such limit.";

/** @param {import("../ui/context.js").TabContext} context */
export function splitter(context) {
  const { engine } = context;
  const job = jobLine();
  const refusal = h("div", { role: "alert" });
  // Downloads outlive a trial, so that a change of k or m does not cancel them.
  const saves = saveList();
  /** @type {{file: File, isSample: boolean} | undefined} */
  let chosen;
  /** @type {ReturnType<typeof startTrial> | undefined} */
  let trial;
  const fields = {
    k: textField({
      label: "Data nodes, k",
      help: "The file is cut into this many parts, and any k sound nodes give it back.",
      numeric: true,
      oninput: (text) => edited("k", text),
    }),
    m: textField({
      label: "Parity nodes, m",
      help: "These extra nodes are computed from the data, and pay for the faults.",
      numeric: true,
      oninput: (text) => edited("m", text),
    }),
  };

  /**
   * @param {"k" | "m"} key
   * @param {string} text
   */
  function edited(key, text) {
    context.setState({ [key]: text === DEFAULTS[key] ? "" : text }, { typing: true });
    split();
  }

  /** @param {Record<string, string>} state */
  function load(state) {
    const { k, m } = { ...DEFAULTS, ...state };
    if (k === fields.k.input.value && m === fields.m.input.value) return;
    fields.k.setValue(k);
    fields.m.setValue(m);
    split();
  }

  /** @param {File[]} files */
  function choose(files, isSample = false) {
    if (files.length !== 1) {
      refuse("Drop one file. To store several, put them in an archive first.");
    } else if (files[0].size > MAX_FILE_BYTES) {
      refuse(`${files[0].name} is larger than ${sizeText(MAX_FILE_BYTES)}. ${USE_COMMAND}`);
    } else {
      chosen = { file: files[0], isSample };
      split();
    }
  }

  /** @param {string} message why a choice was not taken; the work on the last file goes on */
  function refuse(message) {
    fill(refusal, notice("bad", null, message));
  }

  function split() {
    fill(refusal);
    job.clear();
    trial?.stop();
    const k = wholeNumber(fields.k, 1, MAX_NODES);
    const m = wholeNumber(fields.m, 0, MAX_NODES - (k ?? 1));
    if (!chosen || k === null || m === null) return;
    const { file, isSample } = chosen;
    // Headers, markers and checksums add a little, and what is split here must fit when it is joined.
    const total = (1.01 * file.size * (k + m)) / k;
    if (total > MAX_SHARD_BYTES) {
      const limit = `this page holds ${sizeText(MAX_SHARD_BYTES)}`;
      job.refuse(
        `The shards would take about ${sizeText(total)}, and ${limit}. Raise k or lower m.`,
      );
      return;
    }
    job.run(
      "Splitting",
      async (options) => {
        const cluster = await splitFile(engine, file, { name: file.name, k, m }, options);
        return { cluster, preview: await preparePreview(engine, file, cluster, isSample, options) };
      },
      ({ cluster, preview }) => {
        trial = startTrial(engine, cluster, preview, saves.save);
        element.after(trial.element);
      },
    );
  }

  const zone = dropZone(
    {
      prompt: "Drop a file here",
      choose: "Choose a file",
      hint: `Up to ${sizeText(MAX_FILE_BYTES)}. It never leaves this device.`,
      onfiles: choose,
    },
    button("Take the sample picture", () => choose([samplePicture()], true), { kind: "primary" }),
  );
  const element = card(
    "Split a file",
    h(
      "div",
      { class: "storage-start" },
      zone,
      h(
        "div",
        { class: "stack" },
        h("div", { class: "fields" }, fields.k.element, fields.m.element),
        h(
          "p",
          { class: "muted small" },
          "Any m nodes may be lost or corrupted. If some forge their checksums, the limit is " +
            "m − 1; forgers in concert count double against m.",
        ),
      ),
    ),
    refusal,
    job.element,
  );
  load(context.state());
  context.onState(load);
  return [element, saves.element];
}

/**
 * The number in a field; if it is out of bounds, null and a complaint under the field.
 * @param {import("../ui/controls.js").TextField} field
 * @param {number} lowest
 * @param {number} highest
 */
function wholeNumber(field, lowest, highest) {
  const text = field.input.value.normalize("NFKC").trim();
  const valid = /^\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest;
  const message = `Give a whole number from ${lowest} to ${highest} (${MAX_NODES} nodes at most).`;
  field.setError(valid ? null : { message });
  return valid ? Number(text) : null;
}
