// The panels beside the text.
import assert from "node:assert/strict";
import { expectText } from "../patience.ts";
import { CLASS } from "./class.ts";
import { FOR_PICTURES, type Test } from "./visit.ts";

export const panels: Test[] = [
  {
    name: "the page tests a string, and steps through its derivation",
    async run(visit, { address }) {
      await visit.open(address, { cfg: "S -> aSb | T\nT -> ε" });
      await visit.input.fill("aab");
      await expectText(visit.verdict, /rejected[^]*expected b/);
      await visit.input.fill("ab");
      await expectText(visit.verdict, /accepted\s+with one parse tree/);
      const steps = [
        { form: "S", nodes: "S" },
        { form: "aSb", nodes: "SaSb", line: "S -> aSb | T" },
        { form: "aTb", nodes: "SaSTb", line: "S -> aSb | T" },
        { form: "ab", nodes: "SaSTεb", line: "T -> ε" },
      ];
      for (const { form, nodes, line } of steps) {
        await visit.press("Enter");
        await expectText(visit.part(".derivation [aria-current]"), form);
        const grown = await visit.part(".node:not(.future) text").allTextContents();
        assert.equal(grown.join(""), nodes);
        assert.deepEqual(await visit.part(".lit").allTextContents(), line ? [line] : []);
      }
    },
  },
  {
    name: "the page offers an exercise, says what is wrong, and repairs it on request",
    options: FOR_PICTURES,
    async run(visit, { address }) {
      await visit.open(address);
      await visit.choose("Exercises", "at-most.cfg");
      await visit.input.fill("abb");
      await expectText(visit.verdict, /accepted/);
      await visit.screenshot("exercise-start");
      await visit.typeAtEnd("S -> aSb | ε");
      await expectText(visit.problems, /b is in the language[^]*\{ aⁿbᵐ \| n < m \}[^]*Repair/);
      await expectText(visit.verdict, /rejected/);
      await visit.screenshot("page-exercise");
      await visit.click(/^Repair/);
      await visit.expectSource(/S -> aSb \| ε \| Sb/);
      await expectText(visit.part(".remark.good"), "✓ proved");
    },
  },
  {
    name: "the page helps with a second file's language, a step at a time",
    async run(visit, { address }) {
      await visit.open(address, { cfg: "S -> aSb | ab" });
      await visit.upload("wanted.cfg", Buffer.from("%language { a^n b^n }"));
      await visit.expectSource(/%language/);
      await visit.tabs.first().click();
      await visit.click("Compare", "tab");
      await visit.click("Show the whole difference");
      await expectText(visit.part("#comparison"), /missing strings are \{ε\}/);
      await visit.click("Look for a repair");
      await visit.click(/^Repair /);
      await expectText(visit.part("#comparison"), /the same language/);
    },
  },
  {
    name: "the page gives no verdict while the file is broken",
    async run(visit, { address }) {
      await visit.open(address, { cfg: "S -> a" });
      await expectText(visit.verdict, /accepted/);
      await visit.typeAtEnd("\n-> b");
      await expectText(visit.verdict, "no verdict");
      await expectText(visit.part("#activity"), /line 2/);
      await visit.press("Home", "S");
      await expectText(visit.verdict, /accepted/);
      await visit.part("#activity-text").waitFor({ state: "hidden" });
    },
  },
  {
    name: "the page steps through a run",
    options: FOR_PICTURES,
    async run(visit, { address }) {
      await visit.open(address);
      await visit.choose("Examples", "m1.pda");
      await visit.input.fill("01");
      await expectText(visit.part("#progress"), "Step 0 of 4");
      await visit.input.fill("0011");
      await expectText(visit.part("#progress"), "Step 0 of 6");
      await visit.click("Step ›");
      await visit.press("ArrowRight", "ArrowRight", "ArrowRight");
      await visit.part('.state.active[data-state="q3"]').waitFor();
      await expectText(visit.part("#tape .read"), "0\n0\n1");
      await expectText(visit.part("#stack .cell"), "0\n$");
      await expectText(visit.part(".lit"), "q2, 1, 0 -> q3, ε");
      await expectText(visit.part("#summary"), /tests pass/);
      await visit.screenshot("page-run");
      await visit.click("End");
      await expectText(visit.part("#progress"), "Step 6 of 6: accepted");
    },
  },
  {
    name: "the page converts, with the steps, and compares the result",
    async run(visit, { address }) {
      await visit.open(address, { cfg: "S -> aSb | ε" });
      await visit.click("Convert", "tab");
      await expectText(visit.part(".timeline h3"), /^The grammar\nStep 1\. Add a new start/);
      await expectText(visit.part(".timeline li:nth-child(2) ins"), "S0 -> S\n");
      await visit.page.getByLabel("Convert to").selectOption("pda");
      await expectText(visit.part(".timeline"), /q_loop/);
      await visit.click("Open the result");
      await expectText(visit.tabs, "shared.cfg\nshared-pda.pda");
      await visit.page.getByLabel("Convert to").selectOption("cfg");
      await expectText(visit.part(".timeline"), /A_\{/);

      await visit.click("Compare", "tab");
      await expectText(visit.part("#comparison"), /the same language|no difference found/);
      const buffer = Buffer.from("S -> aSb | ab");
      await visit.part("#open-other-input").setInputFiles({ name: "b.cfg", mimeType: "", buffer });
      await expectText(visit.part("#comparison"), /ε is in shared-pda.pda, but not in b.cfg/);
    },
  },
  {
    name: "the page shows a parse with its automaton, and the pumping lemma",
    options: FOR_PICTURES,
    async run(visit, { address }) {
      await visit.open(address, { cfg: "%form any\nS -> aSb | c" });
      await expectText(visit.part("#words > :last-child"), "and more");
      await visit.input.fill("aacbb");
      await visit.page.getByLabel("Show", { exact: true }).selectOption("pump");
      await expectText(visit.part(".split .cell"), "u = a\nv = a\nx = c\ny = b\nz = b");
      await expectText(visit.part(".picture .part"), "u\nv\nx\ny\nz");
      await visit.part(".pumped .chip").first().click();
      await visit.page.getByLabel("Show", { exact: true }).selectOption("lalr1");
      await expectText(visit.part("#move"), "Move 1 of 6");
      await visit.click("Step ›");
      await visit.press("ArrowRight");
      await expectText(visit.part("#moves [aria-current] td"), "0 a 2 c 3\nb $\nreduce S -> c");
      await expectText(visit.part(".state.active text"), "3\nS → c •, { b $ }");
      await expectText(visit.part(".lit"), "S -> aSb | c");
      await visit.screenshot("page-parse");
      assert.match((await visit.save("SVG picture")).content.toString(), /S → c •/);
    },
  },
  {
    name: "the page combines two files, or says why it cannot",
    async run(visit, { address }) {
      await visit.open(address, { cfg: "S -> aSb | ε" });
      await visit.upload("even.cfg", Buffer.from("S -> aaS | Sb | ε"));
      await expectText(visit.tabs, /even/);
      await visit.click("shared.cfg");
      await visit.click("Convert", "tab");
      await visit.page.getByLabel("Convert to").selectOption("intersect");
      await expectText(visit.part(".timeline h3"), /second grammar\nStep 1\. Build the smallest/);
      await visit.page.getByLabel("Second file").selectOption("shared.cfg");
      await expectText(visit.part("#activity"), /neither language could be shown to be regular/);
      assert.equal(await visit.part(".timeline").count(), 0);
      await visit.page.getByLabel("Convert to").selectOption("star");
      await visit.click("Open the result");
      await visit.expectSource(/^S0 -> S S0 \| ε/);
    },
  },
  {
    name: "the page grades a dropped zip, and its report opens",
    options: FOR_PICTURES,
    async run(visit, { address }) {
      await visit.open(address);
      await visit.drop({ "ex1.cfg": "S -> aSb | ε", "ex2.cfg": "S -> 0S | 1", "hw.zip": CLASS });
      await expectText(
        visit.part("#grades [role=status]"),
        /^hw.zip: Graded 6 files of 3 students/,
      );
      const verdicts = "equal equal different missing unmatched different unreadable";
      await expectText(visit.part("#grades .badge"), verdicts.replaceAll(" ", "\n"));
      await expectText(visit.part("#grades td:first-child"), /<i>Zoë/);
      await visit.screenshot("page-grade");
      const csv = await visit.download(() => visit.click("Download the CSV"));
      assert.match(csv.content.toString(), /^\ufeffstudent,.*\r\nAda,1,ex1,/);
      const report = await visit.download(() => visit.click("Download the report"));

      await visit.page.getByLabel("ex2.cfg", { exact: true }).uncheck();
      await expectText(visit.part("#grades [role=status]"), /1 equal, 0 equal-up-to, 4 different/);
      await visit.drop({ "other.zip": "no zip" });
      await expectText(visit.part("#activity"), /other.zip: it is not a zip/);

      await visit.page.goto(`data:text/html;base64,${report.content.toString("base64")}`);
      await expectText(visit.part("summary"), /^Different: wrongly rejects ε 2 files/);
      assert.equal(await visit.part("i").count(), 0);
    },
  },
  {
    name: "the page tells the facts",
    async run(visit, { address }) {
      await visit.open(address);
      await visit.click("Facts", "tab");
      await expectText(visit.part("#facts"), /5 rules, 1 variable[^]*LL\(1\)no3 conflicts/);
      await expectText(visit.part("#facts tbody"), /Eno\( id num/);
      await visit.page.getByLabel("Show a table").selectOption("SLR(1)");
      await expectText(visit.part("#tables .several").first(), /^s\d+\nr\d+$/);
      await visit.click("See both");
      await expectText(visit.part(".tree > h2:first-child"), "Tree 1\nTree 2");

      await visit.choose("Examples", "m3.pda");
      await visit.click("Facts", "tab");
      await expectText(visit.part("#facts"), /Deterministicno2 competing pairs/);
    },
  },
];
