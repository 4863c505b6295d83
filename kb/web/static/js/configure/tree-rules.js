// The rules that a feature tree stands for, in words.

import { groupRule, namesText } from "./wording.js";

const MOST_NAMED = 4;
const LABEL = /^([^]+)\.(root|mandatory|optional|alternative|or|group)(?:-(\d+))?$/;
const KINDS = ["mandatory", "optional", "alternative", "or"];

/**
 * A premise in words, or null if it is not a rule of the tree. Of a group's members, those that
 * `matters(node)` accepts are named first.
 */
export function treeRule({ label, sentence }, outline, matters) {
  const [, name, word, number = 1] = LABEL.exec(label || "") || [];
  const parent = outline.symbols.get(name);
  if (!parent || !parent.children.length) return null;
  if (word === "root") {
    const isRoot = !parent.parent && sentence === parent.sentence;
    return isRoot ? `${name} is the root, so it is always on.` : null;
  }
  const wordOf = ({ group }) => (KINDS.includes(group.kind) ? group.kind : "group");
  const node = parent.children.filter((each) => wordOf(each) === word)[number - 1];
  if (!node || !sentence.includes(node.children[0].sentence)) return null;

  const first = new Set(node.children.filter(matters));
  const listed = (nodes) => namesText([...nodes].map((each) => each.name), MOST_NAMED);
  if (word === "mandatory" || word === "optional") {
    const named = first.size ? [...first] : node.children;
    const one = word === "optional" ? "an optional" : "a mandatory";
    const are = named.length === 1 ? `is ${one} child` : `are ${word} children`;
    return `${listed(named)} ${are} of ${name}.`;
  }
  const members = listed(new Set([...first, ...node.children]));
  return `${name} needs ${groupRule(node.group)} of its children ${members}, and each needs it.`;
}
