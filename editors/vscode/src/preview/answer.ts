// Gathers from the server what the preview shows for one question.
import type * as vscode from "vscode";
import { describe } from "../messages";
import type { Verdict } from "../protocol";
import type { Server } from "../server";
import { treeCount } from "../verdict";
import type { Answer, Picture, Question, Tree } from "./messages";

/** Fails if the file is broken. */
export async function answer(
  server: Server,
  document: vscode.TextDocument,
  question: Question,
  token: vscode.CancellationToken,
): Promise<Answer> {
  const { input } = question;
  const test = async (options: { count?: boolean; tree?: number }): Promise<Verdict> => {
    const asked = { inputs: [input], explain: true, ...options };
    const [verdict] = await server.ask("cfl.test", document, asked, token);
    if (!verdict) throw new Error("the server gave no verdict");
    return verdict;
  };
  const draw = (options: { input?: string; tree?: number }): Promise<Picture> =>
    server.ask("cfl.draw", document, { themed: true, ...options }, token).then(
      ({ text }) => ({ svg: text }),
      (error: unknown) => ({ problem: describe(error) }),
    );

  if (document.languageId === "pda") {
    const [verdict, diagram] = await Promise.all([test({}), draw({})]);
    return { kind: "pda", question, verdict, diagram };
  }

  const verdict = await test({ count: true });
  const count = treeCount(verdict);
  // An edit may have left fewer trees.
  const shown = Math.min(count, question.pair ? 2 : 1);
  const first = Math.max(0, Math.min(question.tree, count - shown));
  const trees = await Promise.all(
    Array.from({ length: shown }, async (_, offset): Promise<Tree> => {
      const tree = first + offset;
      const { explanation } = tree === 0 ? verdict : await test({ tree });
      const picture = await draw({ input, tree });
      const { derivation = [], cut = [] } = explanation ?? {};
      return { number: tree, picture, derivation, cut: cut.includes("derivation") };
    }),
  );
  return { kind: "cfgrammar", question: { ...question, tree: first }, verdict, trees };
}
