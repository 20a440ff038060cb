// Views are built afresh and then patched into the page, so that focus, typing and scrolling outlive every update.

import { el } from "/shared/dom.js";

const PROPERTIES = /^(on.*|value|checked)$/;
const declared = new WeakMap();

/** As `el`. `data-key` gives an element an identity among its siblings; `data-keep` leaves it to other code. */
export function h(tag, props, ...children) {
  const entries = Object.entries(props ?? {});
  const properties = entries.filter(([name]) => PROPERTIES.test(name));
  // An absent child holds its place, so that those after it are not taken for one another.
  const nodes = children.flat(Infinity).map((child) => (child || child === 0 ? child : new Comment()));
  const element = el(tag, Object.fromEntries(entries.filter(([name]) => !PROPERTIES.test(name))), nodes);
  if (properties.length) assign(element, properties);
  return element;
}

export function patch(element, children) {
  const focused = document.activeElement;
  patchChildren(element, h("div", null, children));
  if (focused !== document.activeElement && focused?.isConnected) focused.focus({ preventScroll: true });
}

function assign(element, properties) {
  declared.set(element, properties);
  for (const [name, value] of properties) if (element[name] !== value) element[name] = value;
}

function byKey(parent) {
  let position = 0;
  return new Map([...parent.childNodes].map((node) => [`${node.nodeName} ${node.dataset?.key ?? position++}`, node]));
}

function patchChildren(old, fresh) {
  const [present, wanted] = [byKey(old), byKey(fresh)];
  const kept = new Set([...wanted.keys()].map((key) => present.get(key)));
  for (const node of [...old.childNodes]) if (!kept.has(node)) node.remove();
  let next = old.firstChild;
  for (const [key, node] of wanted) {
    const same = present.get(key);
    if (same) patchNode(same, node);
    if (same && same === next) next = next.nextSibling;
    else old.insertBefore(same ?? node, next);
  }
}

function patchNode(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  if (old.hasAttribute("data-keep")) return;
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  patchChildren(old, fresh);
  for (const [name] of declared.get(old) ?? []) if (name.startsWith("on")) old[name] = null;
  assign(old, declared.get(fresh) ?? []);
}
