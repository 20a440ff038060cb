// Building elements. Strings always become text, never markup.

/**
 * `props` are attributes, except `onclick` and the like (listeners), `dataset` and `style` (objects), and `value`,
 * `checked` and `selected` (properties). Props and children that are null, undefined or false are left out.
 */
export function el(tag, props, ...children) {
  return build(document.createElement(tag), props, children);
}

export function svg(tag, props, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), props, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isPresent));
  return element;
}

export function severityBadge(severity) {
  const label = `Severity ${severity}`;
  return el("span", { class: "severity", dataset: { severity }, role: "img", "aria-label": label }, severity);
}

function build(element, props, children) {
  fill(element, children);
  for (const [name, value] of Object.entries(props ?? {})) {
    if (!isPresent(value)) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2).toLowerCase(), value);
    else if (name === "dataset" || name === "style") Object.assign(element[name], value);
    else if (["value", "checked", "selected"].includes(name)) element[name] = value;
    else element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}
