// Building elements. Strings become text nodes, so users' text is never read as markup.

/**
 * Make an element. An attribute `onclick` adds a listener, `true` sets an empty attribute, and
 * `false`, `null` or `undefined` none; an `aria-` attribute spells out its boolean. Children may
 * be nested in arrays, and `false`, `null` and `undefined` are left out.
 */
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes || {})) {
    if (value === null || value === undefined) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2).toLowerCase(), value);
    else if (name.startsWith("aria-")) element.setAttribute(name, String(value));
    else if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** Replace the children of an element, which are given as to `h`. */
export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) fragment.append(child);
  }
  element.replaceChildren(fragment);
  return element;
}

/** A function that runs `action` once calls have paused. Its `cancel` drops a pending run. */
export function debounce(action, milliseconds) {
  let timer;
  const debounced = (...values) => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds, ...values);
  };
  debounced.cancel = () => clearTimeout(timer);
  return debounced;
}

/** "1 error", "2,000 errors". */
export function counted(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
