// What `prove` gives: a Fitch proof or a tableau. Its first lines are `premises`, in order.

import { asSentence, remark, section } from "./parts.js";

export function drawDeduction(proof, premises, rows, place) {
  const title = `of ${proof.conclusion}, from the premises that it needs`;
  const premise = (number) => ({ entry: premises[number - 1], place: place(premises[number - 1]) });
  const parts = proof.cut_short ? [remark(asSentence(proof.cut_short))] : [];
  if (proof.written_out) {
    parts.push(remark("The proof has xor, counts and true written out, since they have no rules."));
  }
  if (proof.lines.length) {
    parts.push(section(`Fitch proof ${title}`, rows.list("Steps", fitch(proof.lines, premise))));
  }
  if (proof.tableau.length) {
    const branches = proof.tableau.map((branch, index) => tableauBranch(branch, index, premise));
    parts.push(section(`Tableau ${title}`, rows.tree("Steps", branches)));
  }
  return parts;
}

function lineRow({ number, sentence }, reason, cited) {
  const cites = cited.map((each) => `line ${each}`);
  return { key: `line ${number}`, number, text: sentence, reason, cites };
}

function premiseRow(line, { entry, place }) {
  return { ...lineRow(line, `premise, ${place}`, []), entry };
}

function fitch(lines, premise) {
  return lines.map((line, index) => {
    const depth = line.depth + 1;
    if (line.rule === "PR") {
      const isLast = !lines[index + 1] || lines[index + 1].rule !== "PR";
      return { ...premiseRow(line, premise(line.number)), depth, kind: isLast ? "is-ruled" : "" };
    }
    if (line.rule === "AS") {
      return { ...lineRow(line, "assumption", []), depth, kind: "is-ruled opens-subproof" };
    }
    const cited = line.citations.map((each) => [each].flat().join("–")).join(", ");
    return { ...lineRow(line, `${line.rule} ${cited}`, line.citations.flat()), depth };
  });
}

function tableauBranch({ depth, lines, end, closed_by: closedBy }, index, premise) {
  const rows = lines.map((line) => {
    if (line.rule === "premise") return premiseRow(line, premise(line.number));
    if (line.source === null) return lineRow(line, line.rule, []);
    return lineRow(line, `${line.source} ${line.rule}`, [line.source]);
  });
  if (end === "closed") {
    const cites = closedBy.map((each) => `line ${each}`);
    const reason = closedBy.join(", ");
    rows.push({ key: `end ${index}`, text: "× closed", reason, cites, kind: "is-closed" });
  }
  return { depth, rows };
}
