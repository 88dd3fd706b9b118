// Makes elements. Text only ever enters a page through these, as text.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

// An attribute such as onclick becomes a listener. Attributes and children that are false or null are left out.
function assemble(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      node.addEventListener(name.slice('on'.length), value);
    } else if (isPresent(value)) {
      node.setAttribute(name, value);
    }
  }
  return fill(node, ...children);
}

function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}

export function html(tag, attributes = {}, ...children) {
  return assemble(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return assemble(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

// Replaces a node's children. A child may be a list, of any length.
export function fill(node, ...children) {
  node.replaceChildren();
  children.flat(Infinity).filter(isPresent).forEach(child => node.append(child));
  return node;
}

export function button(label, onclick, attributes = {}) {
  return html('button', { type: 'button', onclick, ...attributes }, label);
}

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
