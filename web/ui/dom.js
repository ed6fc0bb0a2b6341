// Screens are functions from state to a tree of plain objects, and `render` makes the document match.
// Text only ever becomes a text node, so nothing that a player writes can act as markup.

/** Attributes, `on...` listeners, `key`, and `vars` for CSS variables. @typedef {Record<string, any>} Props */
/** @typedef {{ tag: string, props: Props, children: (Tree | string)[] }} Tree */
/** @typedef {Tree | string | number | false | null | undefined | Children} Child */
/** @typedef {Child[]} Children */

const SVG = 'http://www.w3.org/2000/svg';

/** @type {WeakMap<Node, Tree>} */
const drawn = new WeakMap();

/**
 * @param {string} selector A tag and its classes, as in `p.note`.
 * @param {Props | Child} [first] The props, or without them the first child.
 * @param {Child[]} rest
 * @returns {Tree}
 */
export function h(selector, first, ...rest) {
  const [tag, ...classes] = selector.split('.');
  /** @type {Props} */
  const props = isProps(first) ? first : {};
  const children = isProps(first) ? rest : [first, ...rest];
  const className = [...classes, props.class].flat().filter(Boolean).join(' ') || null;
  return { tag, props: { ...props, class: className }, children: flatten(children) };
}

/** @param {unknown} value @returns {value is Props} */
const isProps = (value) => typeof value === 'object' && value !== null && !Array.isArray(value) && !('tag' in value);

/** @param {Child} child @returns {(Tree | string)[]} */
function flatten(child) {
  if (Array.isArray(child)) return child.flatMap(flatten);
  if (typeof child === 'number') return [String(child)];
  // A child that is left out still holds its place, so that its neighbours keep their elements.
  return [child || ''];
}

/**
 * Changes only what differs, so focus, selection and running animations stay.
 * @param {Element} parent
 * @param {(Tree | string)[]} children
 */
export function render(parent, children) {
  const old = [...parent.childNodes];
  const keyed = new Map(old.map((node) => [drawn.get(node)?.props.key, node]));
  const unkeyed = old.filter((node) => drawn.get(node)?.props.key === undefined).values();
  const nodes = children.map((child) => {
    const key = typeof child === 'string' ? undefined : child.props.key;
    const node = key === undefined ? unkeyed.next().value : keyed.get(key);
    keyed.delete(key);
    return typeof child === 'string' ? drawText(node, child) : drawElement(node, child, parent);
  });
  /** @type {Set<Node>} */
  const kept = new Set(nodes);
  old.filter((node) => !kept.has(node)).forEach((node) => node.remove());
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** @param {Node | undefined} node @param {string} text */
function drawText(node, text) {
  if (!(node instanceof Text)) return new Text(text);
  if (node.data !== text) node.data = text;
  return node;
}

/** @param {Node | undefined} node @param {Tree} tree @param {Element} parent */
function drawElement(node, tree, parent) {
  const before = node && drawn.get(node);
  const isReused = before?.tag === tree.tag;
  const element = /** @type {HTMLElement} */ (isReused ? node : createElement(tree.tag, parent));
  drawn.set(element, tree);
  render(element, tree.children);
  const oldProps = isReused ? before.props : {};
  for (const name of Object.keys({ ...oldProps, ...tree.props }))
    setProp(element, name, tree.props[name], oldProps[name]);
  return element;
}

/** @param {string} tag @param {Element} parent */
function createElement(tag, parent) {
  const isSvg = tag === 'svg' || parent.namespaceURI === SVG;
  return isSvg ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

/** @param {HTMLElement} element @param {string} name @param {any} value @param {any} old */
function setProp(element, name, value, old) {
  const isProperty = name.startsWith('on') || name === 'value' || name === 'checked';
  if (isProperty) {
    if (Reflect.get(element, name) !== value) Reflect.set(element, name, value ?? null);
  } else if (name === 'vars') {
    for (const variable of Object.keys({ ...old, ...value }))
      element.style.setProperty(`--${variable}`, value?.[variable] ?? null);
  } else if (name !== 'key' && value !== old) {
    setAttribute(element, name, value);
  }
}

/** @param {HTMLElement} element @param {string} name @param {any} value */
function setAttribute(element, name, value) {
  const isFlag = typeof value === 'boolean' && !name.startsWith('aria-');
  if (isFlag) element.toggleAttribute(name, value);
  else if (value === null || value === undefined) element.removeAttribute(name);
  else element.setAttribute(name, value);
}
