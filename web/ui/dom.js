// Screens are functions from state to a tree of plain objects, and `render` makes the document match.
// Text only ever becomes a text node, so nothing that a player writes can act as markup.

/** Attributes, `on...` listeners, `key`, and `vars` for CSS variables. @typedef {Record<string, any>} Props */
/** @typedef {{ tag: string, props: Props, children: (Tree | string)[] }} Tree */
/** @typedef {Tree | string | number | false | null | undefined | Children} Child */
/** @typedef {Child[]} Children */

const SVG = 'http://www.w3.org/2000/svg';

/** @type {WeakMap<Node, Tree>} */
const drawn = new WeakMap();

/** @param {string} selector A tag and its classes, as in `p.note`. @param {Props | Child} [props] @param {Child[]} children @returns {Tree} */
export function h(selector, props, ...children) {
  const [tag, ...classes] = selector.split('.');
  const hasProps = typeof props === 'object' && props !== null && !Array.isArray(props) && !('tag' in props);
  const own = /** @type {Props} */ (hasProps ? props : {});
  const className = [...classes, own.class].flat().filter(Boolean).join(' ') || null;
  return {
    tag,
    props: { ...own, class: className },
    children: flatten(hasProps ? children : [/** @type {Child} */ (props), ...children]),
  };
}

/** A child that is left out still holds its place, so that its neighbours keep their elements. @param {Child[]} children @returns {(Tree | string)[]} */
const flatten = (children) =>
  children.flatMap((child) =>
    Array.isArray(child) ? flatten(child) : typeof child === 'number' ? String(child) : child || '',
  );

/** Changes only what differs, so focus, selection and running animations stay. @param {Element} parent @param {(Tree | string)[]} children */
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
  const element = /** @type {HTMLElement} */ (
    isReused
      ? node
      : tree.tag === 'svg' || parent.namespaceURI === SVG
        ? document.createElementNS(SVG, tree.tag)
        : document.createElement(tree.tag)
  );
  drawn.set(element, tree);
  render(element, tree.children);
  const oldProps = isReused ? before.props : {};
  for (const name of Object.keys({ ...oldProps, ...tree.props }))
    setProp(element, name, tree.props[name], oldProps[name]);
  return element;
}

/** @param {HTMLElement} element @param {string} name @param {any} value @param {any} old */
function setProp(element, name, value, old) {
  if (name.startsWith('on') || name === 'value' || name === 'checked') {
    if (Reflect.get(element, name) !== value) Reflect.set(element, name, value ?? null);
  } else if (name === 'vars') {
    Object.keys({ ...old, ...value }).forEach((variable) =>
      element.style.setProperty(`--${variable}`, value?.[variable] ?? null),
    );
  } else if (name !== 'key' && value !== old) {
    const isFlag = typeof value === 'boolean' && !name.startsWith('aria-');
    if (isFlag) element.toggleAttribute(name, value);
    else if (value === null || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value);
  }
}
