// Redrawing by changing only what differs, which keeps focus, scrolling and animations as they are.

import { el } from "/shared/dom.js";
import { behaviours } from "./touch.js";

export function morph(element, children) {
  morphChildren(element, el("div", null, children));
}

function morphChildren(old, fresh) {
  const wanted = [...fresh.childNodes];
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
  wanted.forEach((node, index) => {
    const present = old.childNodes[index];
    if (!present) old.append(node);
    else if (present.nodeName !== node.nodeName || present.id !== node.id) present.replaceWith(node);
    else if (node.nodeType === Node.ELEMENT_NODE) morphElement(present, node);
    else if (present.data !== node.data) present.data = node.data;
  });
}

function morphElement(old, fresh) {
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  if (behaviours.has(fresh)) behaviours.set(old, behaviours.get(fresh));
  morphChildren(old, fresh);
}
