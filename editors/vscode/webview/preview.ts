// The preview's page: takes the reader's question, and shows the extension's answers.
import type { Answer, Question, ToPage } from "../src/preview/messages";
import { sentence } from "../src/verdict";
import { byId, make, part, prose, send } from "./dom";
import { Run } from "./run";
import { Trees, countInWords } from "./trees";

const MESSAGES = ["problem", "words", "ambiguity", "verdict", "refused", "nearest", "explanation"];

const input = byId("input", HTMLInputElement);
let question: Question = { input: "", tree: 0, pair: false };
let hasAsked = false;
/** The last message of each type. Showing one again would take the focus from its buttons. */
const shown = new Map<ToPage["type"], string>();
const run = new Run();
const trees = new Trees(ask);

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => receive(data));
input.addEventListener("input", () => ask({ input: input.value, tree: 0 }));
input.addEventListener("keydown", ({ key, shiftKey }) => {
  if (key === "Enter") move(shiftKey ? -1 : 1);
});
document.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
  if (!by || event.target === input || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  move(by);
});
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof SVGElement)) return;
  const line = Number(target.closest("[data-line]")?.getAttribute("data-line"));
  if (line > 0) send({ type: "goTo", line });
});
send({ type: "ready" });

function receive(message: ToPage): void {
  const json = JSON.stringify(message);
  if (message.type === "reset" || message.type === "problem") shown.clear();
  if (shown.get(message.type) === json) return;
  shown.set(message.type, json);
  switch (message.type) {
    case "reset":
      hasAsked = false;
      question = message.question;
      input.value = question.input;
      run.clear();
      trees.clear();
      for (const id of MESSAGES) fill(id, []);
      break;
    case "suggestion":
      if (!hasAsked) input.value = question.input = message.input;
      break;
    case "answer":
      show(message.answer);
      break;
    case "problem":
      fill("problem", ["Not updating: ", ...prose(message.message)]);
      part("answer").classList.add("stale");
      break;
    case "words":
      showWords(message.words);
      break;
    case "ambiguity":
      fill(
        "ambiguity",
        message.witness === null
          ? []
          : offer("Ambiguous. See two trees of", message.witness, { pair: true }),
      );
      break;
  }
}

function ask(change: Partial<Question>): void {
  hasAsked = true;
  question = { ...question, ...change };
  if (input.value !== question.input) input.value = question.input;
  send({ type: "ask", question });
}

function move(by: number): void {
  run.move(by);
  trees.move(by);
}

function show(answer: Answer): void {
  const { verdict } = answer;
  fill("problem", []);
  part("answer").classList.remove("stale");
  fill("verdict", prose(sentence(verdict) + countInWords(verdict)));
  part("verdict").dataset.accepted = String(verdict.accepted);
  fill("refused", verdict.refused ? ["Not shown in full: ", ...prose(verdict.refused)] : []);
  const nearest = verdict.explanation?.nearest?.input;
  fill("nearest", nearest === undefined ? [] : offer("Nearest accepted string", nearest));
  // A rejected string has no tree to draw, but the text has the partial one that got furthest.
  const partial = answer.kind === "cfgrammar" && !verdict.accepted;
  const paragraphs = verdict.explanation?.text.split("\n\n") ?? [];
  // Its first paragraph is the verdict, and its last the nearest string: both stand above.
  const text = paragraphs.slice(1, nearest === undefined ? undefined : -1).join("\n\n");
  fill("explanation", partial && text ? [text] : []);
  (answer.kind === "pda" ? trees : run).clear();
  if (answer.kind === "pda") run.show(answer.diagram, verdict);
  else trees.show(answer.trees, verdict, answer.question);
}

function showWords(words: string[]): void {
  const chips = words.map((word) => chip(word));
  fill("words", chips.length === 0 ? [] : [make("span", "note", "First words"), ...chips]);
}

function offer(label: string, word: string, how?: Partial<Question>): HTMLElement[] {
  return [make("span", "note", label), chip(word, how)];
}

function chip(word: string, how?: Partial<Question>): HTMLElement {
  const button = make("button", "chip", word || "ε");
  button.addEventListener("click", () => ask({ input: word, tree: 0, ...how }));
  return button;
}

function fill(id: string, children: (Node | string)[]): void {
  part(id).replaceChildren(...children);
  part(id).hidden = children.length === 0;
}
