// What anybody may see. Each view is {element, refresh}; the page calls refresh while the view is shown.
import {api, button, card, duration, el, follow, labelled, note, show, table} from './common.js';
import {loadChart, networkDrawing, positionPlot} from './drawings.js';

const MAX_FRAMES = 500;

/** A view that is drawn afresh from what `draw` returns. */
export function live(draw, layout = 'stack') {
  const element = el('div', {class: layout});
  return {element, refresh: async state => show(element, await draw(state))};
}

export const panelsOf = page => live(({panels}) => panels.filter(panel => panel.page === page).map(panel =>
  card(panel.title, table(panel.headings, panel.rows),
    panel.total > panel.rows.length && note(`The first ${panel.rows.length} of ${panel.total}.`))));

export const ports = () => live(async () => (await api('ports')).map(port => card(
  [`${port.name} `, el('span', {class: port.up ? 'good' : 'bad'}, port.up ? '● up' : `○ down: ${port.reason}`)],
  note(port.description || port.driver),
  port.bitrate > 0 && loadChart(port),
  el('p', {}, `Frames: ${port.framesReceived} received, ${port.framesSent} sent, ${port.queued} queued, `
    + `${port.dropped} dropped, ${port.badInput} bad`))), 'columns');

export const network = () => live(({edges, name}) => card('Network', networkDrawing(edges, name)));

export const pictures = () => live(async ({edges, name}) => [
  card('Network', networkDrawing(edges, name)),
  card('Positions', positionPlot(await api('heard'))),
], 'columns');

export const heard = () => live(async () => {
  const stations = await api('heard');
  return [
    card('Positions', positionPlot(stations)),
    card('Stations heard', table(['Station', 'Port', 'Ago', 'Frames', 'Via', 'Position', 'Comment'], stations.map(each => [
      each.call, each.port, duration(each.agoSeconds), each.frames, each.via.join(','),
      'latitude' in each ? `${each.latitude.toFixed(4)}, ${each.longitude.toFixed(4)}` : '', each.comment ?? '']))),
  ];
});

export const connections = () => live(async () => card('Connections', table(
  ['Peer', 'Service', 'Direction', 'State', 'For', 'Bytes in', 'Bytes out', 'Mean bit/s'],
  (await api('connections')).map(link => [
    link.peer, link.service, link.incoming ? 'in' : 'out', link.phase, duration(link.ageSeconds), link.bytesReceived,
    link.bytesSent, Math.round(8 * (link.bytesReceived + link.bytesSent) / Math.max(1, link.ageSeconds))]))));

export function monitor(short) {
  const screen = el('div', {class: short ? 'screen short' : 'screen', tabindex: 0, 'aria-label': 'Frames'});
  const filter = el('input', {type: 'search', oninput: () => follow(screen, applyFilter)});
  let last = 0;
  let paused = false;
  const pause = button('Pause', () => {
    paused = !paused;
    pause.textContent = paused ? 'Resume' : 'Pause';
  });

  function applyFilter() {
    for (const line of screen.children) line.hidden = !line.textContent.toLowerCase().includes(filter.value.toLowerCase());
  }

  async function refresh() {
    const frames = paused ? [] : await api(`monitor?after=${last}`);
    last = frames.at(-1)?.number ?? last;
    follow(screen, () => {
      screen.append(...frames.map(frame => el('div', {class: frame.direction},
        el('span', {class: 'faint'}, `${new Date(frame.time).toTimeString().slice(0, 8)} ${frame.port} ${frame.direction} `),
        frame.lines.join('\n'))));
      while (screen.children.length > MAX_FRAMES) screen.firstChild.remove();
      applyFilter();
    });
  }

  return {element: card('Monitor', !short && el('div', {class: 'row'}, labelled('Show only', filter), pause), screen), refresh};
}
