// Finding and making elements. Text only ever enters the page as text, never as markup.

/** @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element '${id}'`);
  return found;
}

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function make(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} id
 * @param {() => void} action
 */
export function onSubmit(id, action) {
  element(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

/**
 * Marks one of a group's buttons as chosen, or none.
 * @param {string} id
 * @param {string} [value]
 */
export function press(id, value) {
  for (const button of element(id).querySelectorAll("button"))
    button.setAttribute("aria-pressed", String(button.value === value));
}

/**
 * Shows these panels, and hides the others.
 * @param {...("welcome" | "progress" | "verdict" | "listing")} ids
 */
export function showPanels(...ids) {
  for (const panel of element("output").children)
    panel.toggleAttribute("hidden", !ids.some((id) => id === panel.id));
}

/** @param {string} id */
export function bringForward(id) {
  element(id).focus({ preventScroll: true });
  element(id).closest("section")?.scrollIntoView({ block: "nearest" });
}
