// The server's commands, as `workspace/executeCommand` takes and answers them.
import type { Range, WorkspaceEdit } from "vscode-languageclient";

export interface Commands {
  "cfl.test": [{ inputs: string[]; count?: boolean; explain?: boolean; tree?: number }, Verdict[]];
  "cfl.tests": [object, OwnTest[]];
  "cfl.addTest": [{ input: string; accepts: boolean }, WorkspaceEdit];
  "cfl.words": [{ most: number }, string[]];
  "cfl.info": [object, { ambiguousString?: string | null }];
  "cfl.targets": [object, Target[]];
  "cfl.convert": [{ to: string }, Output];
  "cfl.draw": [{ input?: string; tree?: number; themed: boolean }, Output];
}

export interface Verdict {
  input: string;
  /** Null if the question is past a limit. */
  accepted: boolean | null;
  reason?: string;
  /** A decimal number of any size, or "infinite". */
  trees?: string;
  explanation?: Explanation;
  /** Why the count or the explanation is missing. */
  refused?: string;
}

export interface Explanation {
  /** Its first line is the verdict. */
  text: string;
  derivation?: string[];
  tape?: string[];
  run?: Configuration[];
  nearest?: { input: string };
  /** The fields above that hold only their beginning. */
  cut?: string[];
}

export interface Configuration {
  state: string;
  /** How many symbols of the tape are used up. */
  read: number;
  /** Top first. */
  stack: string[];
  /** The number of the move just taken, and its line from 1. */
  transition: number | null;
  line: number | null;
}

export interface OwnTest extends Verdict {
  expected: boolean;
  range: Range;
}

export interface Target {
  name: string;
  title: string;
  kind: string;
}

export interface Output {
  /** The usual file extension of the text. */
  kind: string;
  text: string;
}
