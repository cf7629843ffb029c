// Draws a search's values, and the best so far, into an SVG element of 760 by 250 units.
const LEFT = 64, RIGHT = 744, TOP = 28, BOTTOM = 210;

function shape(name, attributes, text = '') {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

function ticks(low, high, leastStep = 0) {
  const rough = Math.max((high - low) / 5, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (_, n) => Number(((first + n) * step).toPrecision(10)));
}

// The worst tenth is left out, or a few poor beam sets would flatten the rest.
function range(values) {
  const sorted = values.filter(value => value !== null).sort((a, b) => a - b);
  const low = sorted[0];
  const high = Math.max(sorted[Math.ceil(0.9 * (sorted.length - 1))], values.find(value => value !== null));
  const margin = 0.06 * (high - low) || 0.05 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

function axes(x, y, count, low, high) {
  return [
    ...ticks(low, high).flatMap(value => [
      shape('line', {class: 'grid', x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value)}),
      shape('text', {x: LEFT - 8, y: y(value) + 4, 'text-anchor': 'end'}, value)]),
    ...ticks(0, count, 1).map(n => shape('text', {x: x(n), y: BOTTOM + 16, 'text-anchor': 'middle'}, n)),
    shape('text', {x: (LEFT + RIGHT) / 2, y: 246, 'text-anchor': 'middle'}, 'Beam sets evaluated'),
    shape('text', {x: 0, y: 12}, 'Objective (lower is better)'),
    shape('circle', {class: 'tried', cx: 545, cy: 8, r: 3}),
    shape('text', {x: 554, y: 12}, 'Beam set'),
    shape('path', {class: 'best', d: 'M636 8h20'}),
    shape('text', {x: 662, y: 12}, 'Best so far')];
}

export function drawSearch(svg, values, budget) {
  const empty = values.every(value => value === null);
  svg.toggleAttribute('hidden', empty);
  if (empty) return;
  const count = Math.max(budget, values.length);
  const [low, high] = range(values);
  const x = n => LEFT + (RIGHT - LEFT) * n / count;
  const y = value => BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low);
  const dots = [];
  let best = Infinity, path = '';
  values.forEach((value, index) => {
    if (value === null) return;
    if (value <= high) dots.push(shape('circle', {class: 'tried', cx: x(index + 1), cy: y(value), r: 2.6}));
    best = Math.min(best, value);
    path += path ? `H${x(index + 1)}V${y(best)}` : `M${x(index + 1)} ${y(best)}`;
  });
  svg.replaceChildren(...axes(x, y, count, low, high), ...dots, shape('path', {id: 'best', class: 'best', d: path}));
}
