// Requests, and elements. Strings only ever become text nodes, so nothing from the air is read as HTML.

export async function request(path, body) {
  const token = sessionStorage.getItem('token');
  const response = await fetch(`api/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: token ? {Authorization: `Bearer ${token}`} : {},
    body: body && (body instanceof Blob ? body : new URLSearchParams(body)),
  }).catch(() => { throw new Error('The node does not answer.'); });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const api = async (path, body) => (await request(path, body)).json();

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(child => child !== false));
  return element;
}

export const el = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, ...children) => el('section', {}, el('h2', {}, title), ...children);
export const note = text => el('p', {class: 'faint'}, text);
export const button = (text, onclick) => el('button', {type: 'button', onclick}, text);
export const labelled = (text, control) => el('label', {}, text, control);

export function table(headings, rows) {
  if (!rows.length) return note('None.');
  return el('div', {class: 'scroll', tabindex: 0}, el('table', {},
    el('thead', {}, el('tr', {}, headings.map(heading => el('th', {scope: 'col'}, heading)))),
    el('tbody', {}, rows.map(row => el('tr', {}, row.map(cell => el('td', {}, cell)))))));
}

/** Replaces what a box holds if that differs, and keeps the focus and the sideways scrolling of its tables. */
export function show(box, ...children) {
  const fresh = el('div', {}, ...children);
  if (fresh.innerHTML === box.innerHTML) return;
  const stops = () => [...box.querySelectorAll('.scroll, button')];
  const before = stops().map(stop => ({left: stop.scrollLeft, focused: stop === document.activeElement}));
  box.replaceChildren(...fresh.childNodes);
  stops().slice(0, before.length).forEach((stop, index) => {
    stop.scrollLeft = before[index].left;
    if (before[index].focused) stop.focus({preventScroll: true});
  });
}

/** Changes a log, and follows its end unless the reader has scrolled back. */
export function follow(screen, change) {
  const atEnd = screen.scrollHeight - screen.scrollTop - screen.clientHeight < 30;
  change();
  if (atEnd) screen.scrollTop = screen.scrollHeight;
}

export function duration(seconds) {
  const [size, unit] = [[86400, 'd'], [3600, 'h'], [60, 'min']].find(([least]) => seconds >= 2 * least) ?? [1, 's'];
  return `${Math.floor(seconds / size)} ${unit}`;
}
