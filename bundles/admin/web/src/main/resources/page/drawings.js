// The three pictures: channel load, positions and the network.
import {duration, el, note, svg} from './common.js';

const MAX_DRAWN = 60;
const MAX_NAMED = 40;

export function loadChart(port) {
  const load = [...Array(Math.max(0, 15 - port.loadPercent.length)).fill(0), ...port.loadPercent];
  const peak = Math.max(...load);
  const top = [10, 25, 50, 100].find(scale => scale >= peak);
  const bars = load.map((percent, x) => svg('rect', {x: x + .1, width: .8, y: top - percent, height: percent}));
  return [
    svg('svg', {
      class: 'load', viewBox: `0 0 ${load.length} ${top}`, preserveAspectRatio: 'none',
      role: 'img', 'aria-label': `Channel load, at most ${peak} %`,
    }, bars),
    el('div', {class: 'ends'},
      el('span', {}, `${duration(load.length * port.loadStepSeconds)} ago`),
      el('span', {}, `load, 0 to ${top} %; peak ${peak} %`),
      el('span', {}, 'now')),
  ];
}

export function positionPlot(heard) {
  const stations = [...new Map(heard.filter(each => 'latitude' in each).map(each => [each.call, each])).values()];
  if (!stations.length) return note('No station has sent its position yet.');
  const [width, height, kmPerDegree] = [440, 260, 111.2];
  // Longitudes are taken from the first station's, so that the date line splits nothing.
  const east = station => (station.longitude - stations[0].longitude + 540) % 360 - 180;
  const extent = values => ({
    middle: (Math.min(...values) + Math.max(...values)) / 2,
    span: Math.max(.01, Math.max(...values) - Math.min(...values)),
  });
  const [across, up] = [extent(stations.map(east)), extent(stations.map(station => station.latitude))];
  const squeeze = Math.max(.05, Math.cos(up.middle * Math.PI / 180));
  const scale = Math.min((width - 100) / (across.span * squeeze), (height - 70) / up.span);
  const gridKm = 10 ** Math.ceil(Math.log10(25 / scale * kmPerDegree));
  const step = gridKm / kmPerDegree * scale;
  const grid = [];
  for (let x = width / 2 % step; x < width; x += step) grid.push(svg('line', {class: 'grid', x1: x, x2: x, y2: height}));
  for (let y = height / 2 % step; y < height; y += step) grid.push(svg('line', {class: 'grid', y1: y, y2: y, x2: width}));
  const dots = stations.map((station, index) => {
    const x = width / 2 + (east(station) - across.middle) * squeeze * scale;
    const y = height / 2 - (station.latitude - up.middle) * scale;
    return svg('g', {}, svg('title', {}, `${station.call} ${station.comment}`), svg('circle', {cx: x, cy: y, r: 5}),
      index < MAX_NAMED && svg('text', {x, y: y - 10}, station.call));
  });
  return [
    svg('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'Positions of stations'}, grid, dots),
    note(`North is up. Grid lines are ${gridKm} km apart.`),
  ];
}

/** A tree from this node, left to right, with a row for each station that leads no further. */
export function networkDrawing(edges, ownName) {
  if (!edges.length) return note('No neighbour is known yet.');
  const places = new Map([['', {depth: 0, children: []}]]);
  for (const [name, place] of places) {
    for (const edge of edges) {
      if (edge.from === name && !places.has(edge.to) && places.size < MAX_DRAWN) {
        places.set(edge.to, {depth: place.depth + 1, children: []});
        place.children.push(places.get(edge.to));
      }
    }
  }
  const columns = Math.max(...[...places.values()].map(place => place.depth));
  const width = Math.max(440, 120 + 160 * columns);
  let rows = 0;
  (function arrange(place) {
    place.children.forEach(arrange);
    place.x = 60 + (width - 120) * place.depth / Math.max(1, columns);
    place.y = place.children.length ? (place.children[0].y + place.children.at(-1).y) / 2 : 36 + 56 * rows++;
  })(places.get(''));
  const networks = [...new Set(edges.map(edge => edge.network))].sort();
  const lines = edges.filter(edge => places.has(edge.from) && places.has(edge.to)).flatMap(edge => {
    const [from, to] = [places.get(edge.from), places.get(edge.to)];
    return [
      svg('line', {class: edge.network === networks[0] ? '' : 'other', x1: from.x, y1: from.y, x2: to.x, y2: to.y}),
      svg('text', {class: 'faint', x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 + 4}, edge.label),
    ];
  });
  const stations = [...places].flatMap(([name, {x, y}]) => [
    svg('circle', {class: name ? '' : 'here', cx: x, cy: y, r: name ? 7 : 9}),
    svg('text', {x, y: y - 15}, name || ownName),
  ]);
  const height = 56 * rows + 4;
  const drawing = svg('svg', {class: 'wide', viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'The network'},
    lines, stations);
  const frame = el('div', {}, drawing);
  drawing.style.maxWidth = `${width * 1.25}px`;
  return [frame, note(`Solid: ${networks[0]}.` + (networks.length > 1 ? ` Dashed: ${networks.slice(1).join(', ')}.` : '')
    + (places.size === MAX_DRAWN ? ` Only the nearest ${MAX_DRAWN} are drawn.` : ''))];
}
