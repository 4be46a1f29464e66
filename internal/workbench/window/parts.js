// Small parts that the whole window uses. Text only ever enters it as text nodes.

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string | boolean>} [attributes]
 * @returns {HTMLButtonElement}
 */
export function button(text, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.onclick = action;
  return made;
}

/**
 * control finds an element of the page, and checks its kind.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function control(id, kind) {
  const found = byId(id);
  if (found instanceof kind) return found;
  throw new TypeError(`#${id} is not a ${kind.name}`);
}

/**
 * buttons returns those inside an element.
 * @param {string} id
 */
export const buttons = id => [...byId(id).querySelectorAll("button")];

/**
 * offer fills a menu. A value that is not among the options becomes one.
 * @param {HTMLSelectElement} menu
 * @param {string[][]} options each a value and its label
 * @param {string} value
 */
export function offer(menu, options, value) {
  const all = options.some(([known]) => known === value) ? options : [[value, value], ...options];
  menu.replaceChildren(...all.map(([value, label]) => element("option", { value }, label)));
  menu.value = value;
}

/** @param {string} text */
export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * refill replaces an element's children, and keeps the keyboard's place in it.
 * @param {HTMLElement} parent
 * @param {(Node | string)[]} children
 */
export function refill(parent, children) {
  const stops = () => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("button, input, select, summary")]);
  const place = stops().findIndex(stop => stop === document.activeElement);
  parent.replaceChildren(...children);
  if (place >= 0) (stops()[place] ?? stops().at(-1))?.focus({ preventScroll: true });
}
