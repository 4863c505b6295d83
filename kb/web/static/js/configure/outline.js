// The nodes of the tree, and which of them are rows. A node is a symbol or a group of symbols.

const MOST_EXPANDED = 300; // A larger tree starts with only its top levels expanded.
const TOP_LEVELS = 3;

/** From the "tree" of `configure`: `nodes` in preorder, and `symbols` by name. */
export function buildOutline(tree) {
  const symbols = new Map(
    tree.symbols.map((each) =>
      [each.name, { ...each, folded: each.name.toLowerCase(), children: [] }]),
  );
  for (const group of tree.groups) {
    const parent = symbols.get(group.parent);
    if (!parent) continue;
    const children = group.members.map((name) => symbols.get(name)).filter(Boolean);
    const node = { group, key: groupKey(group), parent, children };
    for (const child of children) child.parent = node;
    parent.children.push(node);
  }
  const nodes = [];
  const pending = [...symbols.values()].filter((node) => !node.parent).reverse();
  while (pending.length) {
    const node = pending.pop();
    node.id = `configure-row-${nodes.length}`;
    node.level = node.parent ? node.parent.level + 1 : 1;
    node.expanded = Boolean(node.group) || symbols.size <= MOST_EXPANDED || node.level < TOP_LEVELS;
    nodes.push(node);
    for (let at = node.children.length - 1; at >= 0; at--) pending.push(node.children[at]);
  }
  return { nodes, symbols };
}

/** Expand the ancestors of a node. */
export function unfoldTo({ parent }) {
  for (let node = parent; node; node = node.parent) node.expanded = true;
}

/** What tells a group from the others: a feature is in only one. */
export function groupKey(group) {
  return group.members[0];
}

/** The nodes that `matches` accepts, with their ancestors. */
export function withAncestors(nodes, matches) {
  const kept = new Set();
  for (const found of nodes.filter((node) => !node.group && matches(node))) {
    for (let node = found; node && !kept.has(node); node = node.parent) kept.add(node);
  }
  return kept;
}

/** A row `{node, position, siblings, expanded}` for each node in view. `kept` may be null. */
export function rowsOf(nodes, kept, isExpanded) {
  const rows = [];
  const siblingsUnder = new Map([[undefined, { size: 0 }]]);
  for (const node of nodes) {
    const siblings = siblingsUnder.get(node.parent);
    if (!siblings || (kept && !kept.has(node))) continue;
    const isParent = node.children.some((child) => !kept || kept.has(child));
    const expanded = isParent ? isExpanded(node) : null;
    if (expanded) siblingsUnder.set(node, { size: 0 });
    rows.push({ node, position: ++siblings.size, siblings, expanded });
  }
  return rows;
}
