// Chooses the page from the address's fragment, and keeps it fresh while it is in sight.
import {api, duration, el} from './common.js';
import * as status from './status.js';
import * as sysop from './sysop.js';

const QUICK_PAGES = ['Monitor', 'Terminal'];
const byId = id => document.getElementById(id);

/** Each page's name, and what makes its views. A plugin's panels follow them, on a new page if they name one. */
function pages(state) {
  const {loggedIn} = state.node;
  const all = new Map([
    ['Overview', () => [status.ports(), status.pictures(), status.monitor(true)]],
    ['Monitor', () => [status.monitor(false)]],
    ['Heard', () => [status.heard()]],
    ['Links', () => [status.connections()]],
    ['Network', () => [status.network()]],
  ]);
  for (const page of state.panels.map(panel => panel.page).sort()) {
    if (!all.has(page)) all.set(page, () => page === 'Mail' && loggedIn ? [sysop.mail()] : []);
  }
  all.set('Plugins', () => [sysop.plugins(state)]);
  if (!loggedIn) return all.set('Log in', () => [sysop.login(state)]);
  return all.set('Terminal', () => [sysop.terminal()])
    .set('Configuration', () => [sysop.configuration()])
    .set('Log out', () => [sysop.logout()]);
}

let state;
let stateAt = 0;
let shown = {};
let menu;

async function readState() {
  const [node, contributed] = await Promise.all([api('node'), api('panels')]);
  state = {node, ...contributed, name: [node.alias, node.call].filter(Boolean).join(':')};
  stateAt = performance.now();
  byId('name').textContent = state.name;
  byId('about').textContent = [node.location, node.sysop && `sysop ${node.sysop}`, `up ${duration(node.uptimeSeconds)}`]
    .filter(Boolean).join(' · ');
}

function choosePage() {
  const all = pages(state);
  const link = name => `#${encodeURIComponent(name)}`;
  const page = [...all.keys()].find(name => link(name) === location.hash) ?? 'Overview';
  if (menu !== [...all.keys()].join()) {
    menu = [...all.keys()].join();
    byId('pages').replaceChildren(...[...all.keys()].map(name => el('a', {href: link(name)}, name)));
  }
  for (const item of byId('pages').children) item.ariaCurrent = item.textContent === page ? 'page' : null;
  // A page that is on offer no longer stays until the reader leaves it, so that nothing typed is lost to an update.
  if (shown.hash !== location.hash) {
    shown = {page, hash: location.hash, views: [...all.get(page)(), status.panelsOf(page)]};
    byId('view').replaceChildren(...shown.views.map(view => view.element));
    document.title = `${page} · ${state.name}`;
  }
}

async function refresh() {
  try {
    if (!state || performance.now() - stateAt > 2500) await readState();
    choosePage();
    await Promise.all(shown.views.map(view => view.refresh?.(state)));
    byId('offline').hidden = true;
  } catch (error) {
    byId('offline').textContent = error.message;
    byId('offline').hidden = false;
  }
}

async function run() {
  for (;;) {
    if (!document.hidden || !state) await refresh();
    if (shown.hash !== undefined && shown.hash !== location.hash && byId('offline').hidden && !document.hidden) continue;
    await new Promise(resolve => {
      window.onhashchange = resolve;
      setTimeout(resolve, QUICK_PAGES.includes(shown.page) ? 700 : 3000);
    });
  }
}

run();
