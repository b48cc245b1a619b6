/** The fields that describe a run. */

import { MAX_TAB_VALUE_LENGTH } from "../state/schema.js";
import { CHANNELS, DECODERS } from "../ui/choices.js";
import { codeForm } from "../ui/code-form.js";
import { button, fold, segmented, textField } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { checkboxes } from "./checkboxes.js";

/**
 * @import { FieldError } from "../ui/controls.js"
 * @import { Offers } from "./answers.js"
 * @import { Choice } from "./checkboxes.js"
 * @import { Settings } from "./settings.js"
 *
 * @typedef {object} Field
 * @property {HTMLElement} element
 * @property {(text: string) => void} setValue
 * @property {(error: FieldError | null) => void} setError
 */

const WORD_KEYS = ["channels", "counts", "degrees", "erasures"];
const FRAME_KEYS = ["probabilities", "losses", "ticks", "dead", "lying"];

/** @type {Record<string, Parameters<typeof textField>[0]>} */
const TEXT_FIELDS = {
  counts: {
    label: "Error counts",
    help: "How much damage each word takes; if blank, up to one past the decoders’ reach.",
    placeholder: "0 to reach + 1",
    hint: "Such as 0-4",
  },
  degrees: {
    label: "Error degrees",
    help: "The highest power of $z$ in an error: how long it lasts in time.",
    placeholder: "2",
    hint: "Such as 0,2,5",
  },
  erasures: {
    label: "Added erasures",
    help: "Symbols lost from every word, besides what the channel does.",
    numeric: true,
    placeholder: "0",
  },
  probabilities: {
    label: "Error probabilities",
    help: "The chance that a scalar which arrives is wrong. Each gives a point of the curve.",
    placeholder: "0",
    hint: "Such as 2%, 5% or 0.02, 0.05",
  },
  losses: {
    label: "Loss probabilities",
    help: "The chance that a scalar does not arrive, which the decoder then knows.",
    placeholder: "0",
  },
  ticks: {
    label: "Ticks per frame",
    help: "How many ticks of message a frame holds. A few more empty the encoder’s registers.",
    numeric: true,
    placeholder: "100",
  },
  dead: {
    label: "Dead nodes",
    help: "Nodes, counted from 0, that lose every scalar.",
    placeholder: "none",
  },
  lying: {
    label: "Lying nodes",
    help: "Nodes, counted from 0, whose every scalar is wrong.",
    placeholder: "none",
  },
  trials: {
    label: "Trials per point",
    help: "More trials give narrower intervals, and take longer.",
    numeric: true,
    placeholder: "100",
  },
  seed: {
    label: "Seed",
    help: "The same seed draws the same messages and damage, here and with the command.",
    numeric: true,
    placeholder: "0",
  },
  budget: {
    label: "Budget of steps",
    help: "How long a decoder that searches, such as the sequential one, may try.",
    numeric: true,
    placeholder: "default",
  },
};

/**
 * @param {object} listeners
 * @param {(changes: Settings, typing?: boolean) => void} listeners.onChange
 * @param {(sends: string) => void} listeners.onSends
 * @param {() => void} listeners.onUseWorkbench
 */
export function settingsForm({ onChange, onSends, onUseWorkbench }) {
  /** @type {Map<string, Field>} */
  const fields = new Map();
  const code = codeForm(onChange, { maxLength: MAX_TAB_VALUE_LENGTH });

  /**
   * @param {string} key
   * @param {Parameters<typeof textField>[0]} options
   */
  function text(key, options) {
    const field = textField({ ...options, oninput: (value) => onChange({ [key]: value }, true) });
    field.input.maxLength = MAX_TAB_VALUE_LENGTH;
    fields.set(key, field);
    return field.element;
  }

  /**
   * @param {string} key
   * @param {string} legend
   * @param {Choice[]} options
   */
  function choices(key, legend, options) {
    const field = checkboxes(legend, options, (value) => onChange({ [key]: value }));
    fields.set(key, field);
    return field;
  }

  const sends = segmented({
    label: "What is sent",
    options: [
      ["", "Words", "Whole words, each with a given count of errors."],
      ["frames", "Frames", "Short streams, in which each scalar may be wrong or lost by chance."],
    ],
    onchange: onSends,
  });
  const channels = choices(
    "channels",
    "Channels",
    Object.entries(CHANNELS).map(([channel, { name, help }]) => [channel, [name], help]),
  );
  const decoders = choices(
    "algorithms",
    "Decoders",
    Object.values(DECODERS).map(({ name, title, aka, help, in_time }) => [
      name,
      [title, " ", h("span", { class: "muted small" }, aka)],
      help,
      in_time ? "In time" : "By node",
    ]),
  );
  const trialsLabel = h("span");
  const texts = Object.fromEntries(
    Object.entries(TEXT_FIELDS).map(([key, options]) => [
      key,
      text(key, key === "trials" ? { ...options, label: trialsLabel } : options),
    ]),
  );
  /** @param {...string} keys */
  const grid = (...keys) => h("div", { class: "fields" }, ...keys.map((key) => texts[key]));

  const rarelyUsed = fold(
    "More settings",
    h("div", { class: "stack" }, grid("erasures", "dead", "lying", "budget"), code.rare),
  );
  const element = h(
    "div",
    { class: "stack" },
    code.chooser,
    code.common,
    h("div", null, sends.element),
    texts.probabilities,
    grid("counts", "degrees", "losses", "ticks", "trials", "seed"),
    channels.element,
    decoders.element,
    rarelyUsed,
    h("div", null, button("Use the Workbench’s code", onUseWorkbench, { small: true })),
  );

  /**
   * Return every field by its key. The code's fields are read anew, since its family may change.
   */
  const allFields = () => new Map([...fields, ...code.fields()]);

  return {
    element,
    /** @param {Settings} settings */
    show(settings) {
      code.show(settings);
      const sendsFrames = settings.sends === "frames";
      sends.setValue(sendsFrames ? "frames" : "");
      fill(trialsLabel, sendsFrames ? "Frames per point" : "Words per point");
      for (const [key, field] of allFields()) {
        const isUnused = (sendsFrames ? WORD_KEYS : FRAME_KEYS).includes(key);
        field.element.hidden = isUnused;
        field.setValue(settings[key]);
        const isFolded = !isUnused && rarelyUsed.contains(field.element);
        if (settings[key] && isFolded) rarelyUsed.open = true;
      }
    },
    /**
     * @param {Offers | null} offers The choices that apply to the code, or null to offer them all.
     */
    offer(offers) {
      channels.offer(offers?.channels);
      decoders.offer(offers?.algorithms);
    },
    /**
     * Marks the field at fault and clears the others. Returns whether there is such a field.
     * @param {(FieldError & {parameter: string | null}) | null} error
     */
    blame(error) {
      const shown = allFields();
      for (const [key, field] of shown) field.setError(error?.parameter === key ? error : null);
      const field = shown.get(error?.parameter ?? "");
      if (field && rarelyUsed.contains(field.element)) rarelyUsed.open = true;
      return Boolean(field);
    },
  };
}
