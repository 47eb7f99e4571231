// Building the page. Text goes in only as text nodes.
import type { FromPage, Picture } from "../src/preview/messages";

const vscode = acquireVsCodeApi();

export function send(message: FromPage): void {
  vscode.postMessage(message);
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id}`);
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

export function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** A message of the server's, whose `symbols` stand in backticks. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`]+)`/).map((it, index) => (index % 2 ? make("code", "", it) : it));
}

export function drawing(picture: Picture): HTMLElement {
  if ("problem" in picture) return make("p", "note", ...prose(picture.problem));
  const svg = new DOMParser().parseFromString(picture.svg, "image/svg+xml").documentElement;
  // It shrinks to fit, but past this point its labels could not be read, so it scrolls.
  svg.style.minWidth = `${0.6 * parseFloat(svg.getAttribute("width") ?? "0")}px`;
  return make("div", "picture", svg);
}
