// Helpers for all the scripts. Text only ever enters the page as text nodes.

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const css = colour => "#" + colour;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// roundDown returns the largest of 1, 2 and 5 times a power of ten up to a value.
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((([5, 2].find(step => step * power <= value) ?? 1) * power).toPrecision(1));
}
