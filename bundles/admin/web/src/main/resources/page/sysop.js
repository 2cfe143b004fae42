// Logging in, and what needs it.
import {api, button, card, el, follow, labelled, request, show, table} from './common.js';
import {live} from './status.js';

/** Runs an action, and puts the sentence that it returns, or its failure, in `output`. */
async function report(output, action) {
  output.className = 'faint';
  output.textContent = 'Working…';
  try {
    output.textContent = await action() ?? '';
    output.className = '';
  } catch (error) {
    output.textContent = error.message;
    output.className = 'bad';
  }
}

function form(submitText, action, ...controls) {
  const output = el('output');
  const submit = el('button', {type: 'submit'}, submitText);
  let busy = false;
  const element = el('form', {onsubmit: async event => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    await report(output, () => action(Object.fromEntries(new FormData(element)), element));
    busy = false;
  }}, ...controls, submit, output);
  return element;
}

const field = (text, name, more = {}) => labelled(text, el('input', {name, required: '', ...more}));

function restartAt(page) {
  location.hash = page;
  location.reload();
}

export function login({node}) {
  if (!node.canLogIn) return {element: card('Log in', 'A login needs HTTPS, or a browser on the node itself.')};
  const element = card('Log in', form('Log in', async fields => {
    sessionStorage.setItem('token', (await api('login', fields)).token);
    restartAt('Overview');
  },
  field('Callsign', 'call', {autocomplete: 'username', autocapitalize: 'characters'}),
  field('Password', 'password', {type: 'password', autocomplete: 'current-password'})));
  element.className = 'narrow';
  return {element};
}

export const logout = () => ({element: card('Log out', form('Log out', async () => {
  await api('logout', {});
  sessionStorage.removeItem('token');
  restartAt('Overview');
}))});

export function terminal() {
  const screen = el('div', {class: 'screen', tabindex: 0, role: 'log'});
  const output = el('output');
  let connected = false;
  const toggle = button('Connect', () => report(output, async () => {
    await api(connected ? 'terminal/close' : 'terminal/open', {});
    await refresh();
    typing.elements.line.focus();
  }));
  const typing = form('Send', async (fields, element) => {
    await api('terminal/send', fields);
    element.reset();
    await refresh();
  }, field('Line', 'line', {required: false, autocomplete: 'off', autocapitalize: 'off'}));

  async function refresh() {
    const state = await api('terminal');
    connected = state.connected;
    toggle.textContent = connected ? 'Disconnect' : 'Connect';
    follow(screen, () => show(screen, state.lines.join('\n')));
  }

  return {element: card('The node\'s prompt', toggle, output, screen, typing), refresh};
}

export function mail() {
  const folder = el('select', {onchange: () => list('')},
    ['inbox', 'outbox', 'sent', 'bulletins', 'all'].map(name => el('option', {}, name)));
  const [entries, reading, output] = [el('div'), el('div', {class: 'stack', tabindex: -1}), el('output')];
  const compose = form('Send', async (fields, element) => {
    const {message} = await api('mail/send', fields);
    element.reset();
    list('');
    return message;
  }, field('To', 'to'), field('Subject', 'subject'), labelled('Text', el('textarea', {name: 'body', rows: 8, required: ''})));

  const list = before => report(output, async () => {
    const found = await api(`mail?folder=${folder.value}${before}`);
    entries.replaceChildren(table(['Subject', 'From', 'To', 'Stored', ''], found.map(entry => [
      button(entry.subject || '(none)', () => read(entry.number)), entry.from, entry.to.join(', '),
      new Date(entry.stored).toLocaleString(), entry.unread ? 'unread' : ''])));
    if (found.length === 50) entries.append(button('Older', () => list(`&before=${found.at(-1).number}`)));
  });

  const save = (number, index, name) => report(output, async () => {
    const href = URL.createObjectURL(await (await request(`mail/attachment?number=${number}&index=${index}`)).blob());
    el('a', {href, download: name}).click();
    URL.revokeObjectURL(href);
  });

  const read = number => report(output, async () => {
    const letter = await api('mail/read', {number});
    const reply = () => {
      compose.elements.to.value = letter.from;
      compose.elements.subject.value = `Re: ${letter.subject.replace(/^Re: /i, '')}`;
      compose.elements.body.focus();
    };
    reading.replaceChildren(card(letter.subject,
      el('p', {class: 'faint'}, `From ${letter.from} to ${letter.to.join(', ')}, ${new Date(letter.date).toLocaleString()}`),
      el('pre', {class: 'letter'}, letter.lines.join('\n')),
      el('div', {class: 'row'}, button('Reply', reply),
        letter.attachments.map((name, index) => button(`Save ${name}`, () => save(number, index, name))))));
    reading.focus();
  });

  list('');
  return {element: el('div', {class: 'stack'},
    card('Messages', el('div', {class: 'row'}, labelled('Folder', folder), button('Refresh', () => list(''))), output, entries),
    reading, card('Write', compose))};
}

export function configuration() {
  const text = el('textarea', {rows: 24, spellcheck: 'false', wrap: 'off', oninput: () => { apply.disabled = true; }});
  const output = el('output');
  let revision;

  async function load() {
    const file = await api('config');
    text.value = file.text;
    revision = file.revision;
    apply.disabled = true;
  }

  async function submit(action, heading) {
    const {errors, warnings, changes} = await api(`config/${action}`, {text: text.value, revision});
    if (errors.length) throw new Error(errors.join('\n'));
    return [heading, ...changes.length ? changes : ['no change to the running node'], ...warnings].join('\n');
  }

  const preview = button('Preview', () => report(output, async () => {
    const summary = await submit('preview', 'Applying this would give:');
    apply.disabled = false;
    return summary;
  }));
  const apply = button('Apply', () => report(output, async () => {
    const summary = await submit('apply', 'Applied:');
    await load();
    return summary;
  }));
  report(output, load);
  return {element: card('Configuration', labelled('trellis.conf', text),
    el('p', {class: 'row'}, preview, apply, button('Load again', () => report(output, load))), output)};
}

export function plugins({node}) {
  const output = el('output');
  const rollBack = name => report(output, async () => (await api('plugins/rollback', {name})).message);
  const list = live(async () => card('Plugins', table(
    ['Plugin', 'Version', 'State', 'From', 'Previous', 'Detail'],
    (await api('plugins')).map(plugin => [
      plugin.name, plugin.version, el('span', {class: plugin.condition === 'active' ? 'good' : 'bad'}, plugin.condition),
      plugin.shipped ? 'Trellis' : 'the sysop',
      node.loggedIn && plugin.previous ? button(`Roll back to ${plugin.previous}`, () => rollBack(plugin.name)) : plugin.previous,
      plugin.detail]))));
  const install = form('Install', async ({jar}) => (await api('plugins/install', jar)).message,
    field('A plugin\'s JAR. It will run with the node\'s full rights.', 'jar', {type: 'file', accept: '.jar'}));
  return {
    element: el('div', {class: 'stack'}, node.loggedIn && card('Install or update', install, output), list.element),
    refresh: list.refresh,
  };
}
