// A verdict in words, for the extension and the preview alike.
import type { Verdict } from "./protocol";

export function sentence({ accepted, reason }: Verdict): string {
  const word = accepted === null ? "? Not decided" : accepted ? "✓ Accepted" : "✗ Rejected";
  return reason ? `${word}: ${reason}` : word;
}

/** Rounded if it is huge, and `Infinity` if a cycle makes it so. */
export function treeCount({ accepted, trees }: Verdict): number {
  if (!accepted) return 0;
  return trees === "infinite" ? Infinity : Number(trees ?? 1);
}
