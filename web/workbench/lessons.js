/** The guide's text, for a reader who knows linear algebra. Its numbers come from the page. */

import { counted } from "../ui/wording.js";
import { nodeChanges, undamaged } from "./inputs.js";
import { nextSeed } from "./parts.js";

/**
 * @import { ChannelNode, Code, Decoding, Explanation, State } from "./answers.js"
 *
 * @typedef {{state: State, code: Code, design: NonNullable<Code["design"]>,
 *   twist: NonNullable<Code["twist"]>,
 *   nodes: ChannelNode[], decoding: Decoding, explanation?: Explanation}} Scene
 * @typedef {[label: string, changes: State, shownIn?: string]} Trial A button that changes the
 *   state. `shownIn` is the id of the card to scroll to afterwards.
 *
 * @typedef {object} Lesson
 * @property {string} title
 * @property {string} card The id of the card that the lesson is about.
 * @property {string} [spot] A selector for the part to keep in view if the card does not fit.
 * @property {(scene: Scene) => {idea: string, now: string, trials: Trial[]}} tell
 */

/** @type {Lesson[]} */
export const LESSONS = [
  {
    title: "The code",
    card: "code",
    tell: ({ code: { n, k, q, facts }, design: { d }, twist }) => ({
      idea:
        `A word is a vector of length $${n}$, with a symbol for each node. A symbol is a ` +
        `fraction of polynomials in $z$ over the field of $${q}$ elements. The code is the ` +
        `subspace where $${d - 1}$ linear equations hold, the checks ` +
        `$\\sum_j y_j\\,${twist.symbol}^i(h_j) = 0$. Each node has a fixed function $h_j$, its point, ` +
        `and $${twist.symbol}^i$ applies the ${twist.noun} $${twist.symbol}$ to it $i$ times. ${facts[0].help}`,
      now:
        `So this code has dimension $${k}$, and two of its words differ in at least ` +
        `${counted(d, "node")}: that is its distance $d$. Type another $d$ to see both change.`,
      trials: [],
    }),
  },
  {
    title: "Encoding",
    card: "message",
    tell: ({ code: { n, k }, state }) => ({
      idea:
        "Encoding is a linear map, $c = mG$, where the rows of $G$ are a basis of the code. " +
        "A symbol is also a stream of scalars: $3 + z^2$ sends $3$ now and $1$ two ticks later. Multiplying " +
        "by $z$ is a delay, so $G$ mixes each input with its neighbours in time: a convolution.",
      now: `Here a message $m$ of ${counted(k, "symbol")} becomes the sent codeword $c$, on ${counted(n, "node")}.`,
      trials: [
        ["Send another message", { message: "", draw: nextSeed(state.draw) }],
        state.view === "time"
          ? ["Show whole symbols", { view: "" }, "channel"]
          : ["Show the streams", { view: "time", node: "" }, "channel"],
      ],
    }),
  },
  {
    title: "Damage",
    card: "channel",
    spot: '[aria-label="Received word"]',
    tell({ design: { d }, nodes, state }) {
      const [sound, wrong, lost] = ["sent", "corrupted", "erased"].map((kind) =>
        positions(nodes, kind),
      );
      /** @type {Trial[]} */
      const worse = [
        ["Corrupt one more", nodeChanges(state, sound[0], "e", `z^${wrong.length + 1}`)],
        ["Erase one more", nodeChanges(state, sound[0], "y", "?")],
      ];
      /** @type {Trial[]} */
      const mend = [["Mend every node", undamaged(state)]];
      return {
        idea:
          "The nodes return $y = c + e$. An erased node returns nothing, which leaves one unknown, " +
          "its value. A corrupted node returns a wrong value and does not say so, which leaves " +
          "two, its value and its place. Each unknown takes one check.",
        now:
          `Here ${counted(wrong.length, "node")} corrupted and ${lost.length} erased make ` +
          `${counted(2 * wrong.length + lost.length, "unknown")}, and the code has ${counted(d - 1, "check")}.`,
        trials: [...(sound.length ? worse : []), ...(sound.length < nodes.length ? mend : [])],
      };
    },
  },
  {
    title: "Locating",
    card: "steps",
    spot: ".step .value",
    tell: (scene) => ({
      idea:
        "The checks give zero on $c$, so on $y$ they see $e$ alone. Their values, divided by " +
        "$h_i$, are the syndromes. They lead to a matrix whose rank counts the independent " +
        "errors. A dependence among its rows gives an operator, the locator, which sends the " +
        "points $h_j$ of the wrong nodes to zero.",
      ...locating(scene),
    }),
  },
  {
    title: "Repair",
    card: "decoded",
    spot: "#verdict",
    tell({ design: { tau }, decoding: { verdict }, state }) {
      const drawn = (/** @type {number} */ count) => ({
        ...undamaged(state),
        channel: "random",
        count: `${count}`,
        seed: nextSeed(state.seed),
      });
      return {
        idea:
          "With the places known, the checks are a linear system for the values of $e$. Then " +
          "$y - e$ is a codeword, and undoing $G$ gives the message. With up " +
          `to ${counted(tau, "error")}, no other codeword is as near to $y$. With more, a decoder may refuse, ` +
          "or reach the wrong codeword.",
        now: `${verdict.title}.`,
        trials: [
          [`Draw ${counted(tau, "error")}`, drawn(tau)],
          ["Draw one too many", drawn(tau + 1)],
        ],
      };
    },
  },
];

/**
 * Return the lesson on locating this word's errors, with a button for each step that the decoder
 * takes.
 * @param {Scene} scene
 * @returns {{now: string, trials: Trial[]}}
 */
function locating({ state, nodes, decoding: { result }, explanation }) {
  /** @type {(label: string, step: string) => Trial} */
  const show = (label, step) => [label, { algorithm: "pgz-full", step }];
  const trials = [
    show("The syndromes", "syndromes"),
    show("Their matrix", "S"),
    show("The locator's zeros", "rho_N"),
  ];
  if (!positions(nodes, "corrupted").length) {
    const [node = 0] = positions(nodes, "sent");
    return {
      now: "No node is corrupted, so there is nothing to locate. Corrupt one to see these steps.",
      trials: [["Corrupt a node", nodeChanges(state, node, "e", "z")]],
    };
  }
  const found = result
    ? `Here the decoder, which never sees $c$, names ${result.located || "no node"}.`
    : "Here the decoder finds no nodes that explain the syndromes.";
  if (!explanation) {
    const first = "This word is large: press “Compute the steps” to see them.";
    return { now: `${found} ${first}`, trials: [] };
  }
  if (state.algorithm !== "pgz-full") return { now: found, trials };
  const taken = trials.filter(([, { step }]) => explanation.steps.some(({ key }) => key === step));
  const early = taken.length < trials.length ? " It stops before it has a locator." : "";
  return { now: found + early, trials: taken };
}

/**
 * @param {ChannelNode[]} nodes
 * @param {string} kind
 */
function positions(nodes, kind) {
  return nodes.flatMap(({ state }, node) => (state === kind ? [node] : []));
}
