// doseViewer(parent, plans) shows one plan on three planes, or two side by side on one. DoseViewer.java writes a plan's data.
// Positions are mm in DICOM patient coordinates, and axes are numbered x, y, z from 0.
globalThis.doseViewer = (() => {
  const PLANES = [
    {name: 'Axial', across: 0, down: 1, normal: 2, downSign: 1, marks: 'RLAP'},
    {name: 'Coronal', across: 0, down: 2, normal: 1, downSign: -1, marks: 'RLSI'},
    {name: 'Sagittal', across: 1, down: 2, normal: 0, downSign: -1, marks: 'APSI'}];
  const WINDOWS_HU = {'Soft tissue': [400, 40], Lung: [1500, -600], Bone: [1800, 400], Brain: [80, 40], Wide: [2000, 0]};
  const ISODOSES = [[107, '#ff5ce1'], [100, '#ff4d4d'], [95, '#ffe14d'], [80, '#7dff6b'], [50, '#4de3ff'], [30, '#8fa2ff']];
  const LOWER_LEVEL_COLOURS = ['#ffb066', '#ffffff', '#c9f2b0'];
  const WASH_RANGE = [0.2, 1.1];
  const HALF_FULL = 127.5;

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  async function unpack(text) {
    const binary = atob(text);
    const deflated = new Uint8Array(binary.length);
    for (let n = 0; n < binary.length; n++) deflated[n] = binary.charCodeAt(n);
    const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream('deflate'));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    for (let n = 1; n < bytes.length; n++) bytes[n] += bytes[n - 1];
    return bytes;
  }

  // A volume has the positions of its voxels along each axis, and value(index).
  async function load(data) {
    const [levels, low, high] = await Promise.all([data.ct.levels, data.dose.low, data.dose.high].map(unpack));
    const structures = await Promise.all(data.structures.map(async structure => {
      const occupancy = await unpack(structure.occupancy);
      return {...structure, value: n => occupancy[n]};
    }));
    return {
      title: data.title, structures,
      ct: {axesMm: data.ct.axesMm, value: n => data.ct.levelsHu[levels[n]]},
      dose: {axesMm: data.dose.axesMm, value: n => (256 * high[n] + low[n]) * data.dose.stepGy}};
  }

  // Returns the two samples around a position and the share of the second, or nothing beyond the outer voxels' faces.
  function bracket(axisMm, mm) {
    const last = axisMm.length - 1;
    if (last === 0) return [0, 0, 0];
    if (mm < 1.5 * axisMm[0] - axisMm[1] / 2 || mm > 1.5 * axisMm[last] - axisMm[last - 1] / 2) return null;
    let n = 0;
    while (n < last - 1 && axisMm[n + 1] <= mm) n++;
    return [n, n + 1, Math.max(0, Math.min(1, (mm - axisMm[n]) / (axisMm[n + 1] - axisMm[n])))];
  }

  const nearest = (axisMm, mm) => axisMm.reduce((best, at, n) => (Math.abs(at - mm) < Math.abs(axisMm[best] - mm) ? n : best), 0);
  const stridesOf = ({axesMm}) => [1, axesMm[0].length, axesMm[0].length * axesMm[1].length];

  function valueAt(volume, pointMm) {
    const around = volume.axesMm.map((axisMm, axis) => bracket(axisMm, pointMm[axis]));
    if (around.includes(null)) return null;
    const strides = stridesOf(volume);
    const along = (axis, index) => {
      if (axis === 3) return volume.value(index);
      const [a, b, share] = around[axis];
      return (1 - share) * along(axis + 1, index + a * strides[axis]) + share * along(axis + 1, index + b * strides[axis]);
    };
    return along(0, 0);
  }

  // Returns a volume's values on a plane, or nothing if the plane misses it.
  function cut(volume, plane, mm) {
    const layers = bracket(volume.axesMm[plane.normal], mm);
    if (!layers) return null;
    const [a, b, share] = layers;
    const strides = stridesOf(volume);
    const columnsMm = volume.axesMm[plane.across], rowsMm = volume.axesMm[plane.down];
    const values = new Float32Array(columnsMm.length * rowsMm.length);
    for (let row = 0, n = 0; row < rowsMm.length; row++) {
      for (let column = 0; column < columnsMm.length; column++, n++) {
        const index = column * strides[plane.across] + row * strides[plane.down];
        values[n] = (1 - share) * volume.value(index + a * strides[plane.normal]) + share * volume.value(index + b * strides[plane.normal]);
      }
    }
    return {columnsMm, rowsMm, values};
  }

  // A frame is the square of a plane that a canvas shows. Zooming closes in on the point where it was last changed.
  function frameOf(plane, ct, state, pixels) {
    const ends = [plane.across, plane.down].map(axis => [ct.axesMm[axis][0], ct.axesMm[axis].at(-1), state.zoomMm[axis]]);
    const mmPerPixel = 1.1 * Math.max(50, ...ends.map(([from, to]) => to - from)) / state.zoom / pixels;
    const [acrossMm, downMm] = ends.map(([from, to, at]) => at + ((from + to) / 2 - at) / state.zoom ** 2);
    return {
      pixels, mmPerPixel,
      acrossMm: x => acrossMm + (x - pixels / 2) * mmPerPixel,
      downMm: y => downMm + plane.downSign * (y - pixels / 2) * mmPerPixel,
      x: mm => pixels / 2 + (mm - acrossMm) / mmPerPixel,
      y: mm => pixels / 2 + plane.downSign * (mm - downMm) / mmPerPixel};
  }

  // Calls back with the interpolated value under each pixel that the slice covers.
  function eachPixel(slice, frame, paint) {
    if (!slice) return;
    const {values} = slice, width = slice.columnsMm.length;
    const columns = Array.from({length: frame.pixels}, (_, x) => bracket(slice.columnsMm, frame.acrossMm(x + 0.5)));
    for (let y = 0; y < frame.pixels; y++) {
      const rows = bracket(slice.rowsMm, frame.downMm(y + 0.5));
      for (let x = 0; rows && x < frame.pixels; x++) {
        const column = columns[x];
        if (!column) continue;
        const upper = values[rows[0] * width + column[0]] * (1 - column[2]) + values[rows[0] * width + column[1]] * column[2];
        const lower = values[rows[1] * width + column[0]] * (1 - column[2]) + values[rows[1] * width + column[1]] * column[2];
        paint(4 * (y * frame.pixels + x), upper + rows[2] * (lower - upper));
      }
    }
  }

  // Marching squares. Each square's piece runs from the edge that enters the region to the next that leaves it.
  function contour(slice, level, frame) {
    const {columnsMm, rowsMm, values} = slice, width = columnsMm.length;
    const next = new Map();
    for (let n = 0; n + width + 1 < values.length; n++) {
      if (n % width === width - 1) continue;
      const inside = [n, n + 1, n + width + 1, n + width].map(corner => values[corner] >= level);
      const edges = [2 * n, 2 * n + 3, 2 * (n + width), 2 * n + 1];
      for (let side = 0; side < 4; side++) {
        if (inside[side] || !inside[(side + 1) % 4]) continue;
        let leaving = side + 1;
        while (inside[(leaving + 1) % 4]) leaving++;
        next.set(edges[side], edges[leaving % 4]);
      }
    }
    const path = new Path2D();
    for (const start of next.keys()) {
      for (let edge = start, draw = 'moveTo'; edge !== undefined; draw = 'lineTo') {
        const n = edge >> 1, down = edge & 1, column = n % width, row = (n - column) / width;
        const share = (level - values[n]) / (values[n + (down ? width : 1)] - values[n]);
        path[draw](
          frame.x(columnsMm[column] + share * (columnsMm[column + 1 - down] - columnsMm[column])),
          frame.y(rowsMm[row] + share * (rowsMm[row + down] - rowsMm[row])));
        const following = next.get(edge);
        next.delete(edge);
        edge = following;
      }
    }
    return path;
  }

  function paintImage(context, ctSlice, doseSlice, frame, state) {
    const image = context.createImageData(frame.pixels, frame.pixels), rgba = image.data;
    eachPixel(ctSlice, frame, (at, hu) => {
      rgba[at] = rgba[at + 1] = rgba[at + 2] = 255 * ((hu - state.levelHu) / state.windowHu + 0.5);
      rgba[at + 3] = 255;
    });
    const [lowGy, highGy] = state.washGy, stops = state.washColours, opacity = state.washPercent / 100;
    eachPixel(opacity > 0 && doseSlice, frame, (at, gy) => {
      if (gy < lowGy) return;
      const along = Math.min(0.9999, (gy - lowGy) / (highGy - lowGy)) * (stops.length - 1), stop = Math.floor(along);
      for (let channel = 0; channel < 3; channel++) {
        const from = stops[stop] >> 16 - 8 * channel & 255, to = stops[stop + 1] >> 16 - 8 * channel & 255;
        rgba[at + channel] += opacity * (from + (along - stop) * (to - from) - rgba[at + channel]);
      }
      rgba[at + 3] = 255;
    });
    context.putImageData(image, 0, 0);
  }

  function paintMarks(context, plane, frame, state, scale) {
    const side = frame.pixels, x = frame.x(state.cursorMm[plane.across]), y = frame.y(state.cursorMm[plane.down]);
    const [near, far, edge] = [4, 11, 8].map(length => length * scale);
    Object.assign(context, {strokeStyle: '#fff', fillStyle: '#d5dce6', lineWidth: scale, textAlign: 'center', textBaseline: 'middle', font: `${12 * scale}px sans-serif`});
    context.setLineDash([]);
    context.stroke(new Path2D(`M${x - far} ${y}H${x - near}M${x + near} ${y}H${x + far}M${x} ${y - far}V${y - near}M${x} ${y + near}V${y + far}`
      + `M${edge} ${side - near}h${50 / frame.mmPerPixel}`));
    [[edge, side / 2], [side - edge, side / 2], [side / 2, edge], [side / 2, side - edge]].forEach((at, n) => context.fillText(plane.marks[n], ...at));
    context.textAlign = 'left';
    context.fillText('50 mm', edge, side - 1.5 * edge);
  }

  function paint(canvas, plan, plane, frame, state) {
    const context = canvas.getContext('2d'), scale = frame.pixels / (canvas.clientWidth || frame.pixels), mm = state.cursorMm[plane.normal];
    const doseSlice = cut(plan.dose, plane, mm);
    paintImage(context, cut(plan.ct, plane, mm), doseSlice, frame, state);
    // A dark edge keeps a line visible on a wash of its own colour.
    const line = (slice, level, colour, width, dashes) => {
      if (!slice) return;
      const path = contour(slice, level, frame);
      context.setLineDash(dashes.map(length => length * scale));
      for (const [strokeStyle, extra] of [['#0009', 1.4], [colour, 0]]) {
        Object.assign(context, {strokeStyle, lineWidth: (width + extra) * scale, lineJoin: 'round'}).stroke(path);
      }
    };
    plan.structures.filter(({name}) => state.structures.get(name).shown)
      .forEach(structure => line(cut(structure, plane, mm), HALF_FULL, state.structures.get(structure.name).colour, 1.6, []));
    state.isodoses.filter(({shown}) => shown).forEach(({gy, colour}) => line(doseSlice, gy, colour, 1.1, [5, 2.5]));
    paintMarks(context, plane, frame, state, scale);
  }

  function readout(plans, pointMm) {
    const doses = plans.map(plan => {
      const gy = valueAt(plan.dose, pointMm);
      return (plan.title ? `${plan.title}: ` : '') + (gy === null ? 'outside the dose grid' : `${gy.toFixed(2)} Gy`);
    });
    const hu = valueAt(plans[0].ct, pointMm);
    const inside = plans[0].structures.filter(structure => valueAt(structure, pointMm) >= HALF_FULL).map(({name}) => name);
    return [...doses, hu !== null && `about ${Math.round(hu)} HU`, `(${pointMm.map(mm => mm.toFixed(1)).join(', ')}) mm`, inside.join(', ')]
      .filter(Boolean).join('  ·  ');
  }

  // Returns one plane of one plan, and how to draw it anew.
  function view(plans, plan, planeOf, state, viewer) {
    const canvas = element('canvas', {tabIndex: 0, role: 'img'}), caption = element('figcaption');
    const slider = element('input', {type: 'range', autocomplete: 'off'});
    const layersMm = () => plan.ct.axesMm[planeOf().normal];
    let frame;
    const moveTo = layer => {
      state.cursorMm[planeOf().normal] = layersMm()[Math.max(0, Math.min(layersMm().length - 1, layer))];
      viewer.redraw();
    };
    const pointOf = event => {
      const box = canvas.getBoundingClientRect(), pointMm = [...state.cursorMm];
      pointMm[planeOf().across] = frame.acrossMm((event.clientX - box.left) / box.width * frame.pixels);
      pointMm[planeOf().down] = frame.downMm((event.clientY - box.top) / box.height * frame.pixels);
      return pointMm;
    };
    canvas.onpointerdown = canvas.onpointermove = event => {
      if (!frame) return;
      state.pointerMm = pointOf(event);
      viewer.tell();
      if (event.buttons !== 1) return;
      state.cursorMm = onVoxel(plan.ct, state.pointerMm);
      viewer.redraw();
    };
    canvas.onpointerleave = () => {
      state.pointerMm = null;
      viewer.tell();
    };
    // Only a view that has been clicked takes the wheel, so that the page can still be scrolled past it.
    canvas.onwheel = canvas.onkeydown = event => {
      const step = event.type === 'wheel' ? -Math.sign(event.deltaY) : {ArrowUp: 1, ArrowDown: -1}[event.key];
      if (!step || document.activeElement !== canvas) return;
      event.preventDefault();
      moveTo(slider.valueAsNumber + step);
      if (state.pointerMm) state.pointerMm[planeOf().normal] = state.cursorMm[planeOf().normal];
    };
    slider.oninput = () => moveTo(slider.valueAsNumber);
    const draw = () => {
      const plane = planeOf(), mm = state.cursorMm[plane.normal];
      canvas.width = canvas.height = Math.min(1100, Math.round((canvas.clientWidth || 400) * devicePixelRatio));
      frame = frameOf(plane, plans[0].ct, state, canvas.width);
      paint(canvas, plan, plane, frame, state);
      Object.assign(slider, {max: layersMm().length - 1, value: nearest(layersMm(), mm), ariaLabel: `${plane.name} slice`});
      canvas.ariaLabel = caption.textContent = `${plan.title ? `${plan.title}: ` : ''}${plane.name}, ${'xyz'[plane.normal]} = ${mm.toFixed(1)} mm`;
    };
    return {draw, figure: element('figure', {}, canvas, caption, slider)};
  }

  const onVoxel = (volume, pointMm) => volume.axesMm.map((axisMm, axis) => axisMm[nearest(axisMm, pointMm[axis])]);

  function stateOf(data, plans) {
    const [topGy, ...lowerGy] = data.prescriptionsGy, [windowHu, levelHu] = WINDOWS_HU['Soft tissue'];
    const isodoses = [
      ...ISODOSES.map(([percent, colour]) => ({gy: topGy * percent / 100, colour, note: `${percent} %`, shown: [107, 95, 50].includes(percent)})),
      ...lowerGy.map((gy, n) => ({gy: 0.95 * gy, colour: LOWER_LEVEL_COLOURS[n % LOWER_LEVEL_COLOURS.length], note: `95 % of ${gy}`, shown: true}))];
    const structures = new Map();
    plans.flatMap(plan => plan.structures).forEach(({name, colour, shown}) => structures.has(name) || structures.set(name, {name, colour, shown}));
    return {
      windowHu, levelHu, structures, isodoses: isodoses.sort((a, b) => b.gy - a.gy), zoom: 1, plane: PLANES[0],
      cursorMm: onVoxel(plans[0].ct, data.focusMm), zoomMm: data.focusMm, pointerMm: null,
      washPercent: 35, washGy: WASH_RANGE.map(share => share * topGy), washColours: data.washColours};
  }

  // Returns the rows above and below the views.
  function controls(state, viewer, choosesPlane) {
    const row = (title, ...children) => element('div', {className: 'row'}, element('b', {}, title), ...children);
    const sliders = [];
    const slider = (title, name, range, unit, changed = () => {}) => {
      const input = element('input', {type: 'range', name, ...range}), output = element('output');
      const show = () => (output.value = `${input.value = state[name]}${unit}`);
      input.oninput = () => {
        state[name] = input.valueAsNumber;
        changed();
        show();
        viewer.redraw();
      };
      show();
      sliders.push(show);
      return element('label', {}, title, input, output);
    };
    const choice = (name, options, chosen) => element('select', {name, ariaLabel: name, onchange: event => {
      chosen(event.target.value);
      sliders.forEach(show => show());
      viewer.redraw();
    }}, ...options.map(option => new Option(option)));
    const toggle = (item, text, className) => {
      const swatch = element('i', {className});
      swatch.style.color = item.colour;
      return element('label', {}, element('input', {type: 'checkbox', value: text, checked: item.shown, onchange: event => {
        item.shown = event.target.checked;
        viewer.redraw();
      }}), swatch, text);
    };
    const preset = choice('preset', Object.keys(WINDOWS_HU), name => ([state.windowHu, state.levelHu] = WINDOWS_HU[name]));
    preset.append(Object.assign(new Option('Custom'), {hidden: true}));
    const custom = () => (preset.value = 'Custom');
    const wash = element('span', {className: 'wash'});
    wash.style.background = `linear-gradient(90deg, ${state.washColours.map(rgb => `#${rgb.toString(16).padStart(6, '0')}`)})`;
    return [
      [row('CT', choosesPlane ? choice('plane', PLANES.map(({name}) => name), name => (state.plane = PLANES.find(plane => plane.name === name))) : '', preset,
        slider('Window', 'windowHu', {min: 20, max: 3000, step: 10}, ' HU', custom),
        slider('Level', 'levelHu', {min: -1000, max: 1500, step: 10}, ' HU', custom),
        slider('Zoom', 'zoom', {min: 1, max: 6, step: 0.25}, '×', () => (state.zoomMm = [...state.cursorMm])))],
      [row('Wash', element('label', {}, state.washGy[0].toFixed(1), wash, `${state.washGy[1].toFixed(1)} Gy`), slider('Opacity', 'washPercent', {min: 0, max: 80, step: 5}, ' %')),
        row('Isodoses', ...state.isodoses.map(isodose => toggle(isodose, `${isodose.gy.toFixed(1)} Gy (${isodose.note})`, 'isodose'))),
        row('Structures', ...[...state.structures.values()].map(structure => toggle(structure, structure.name, '')))]];
  }

  function help({ct, dose}) {
    const size = ({axesMm}) => axesMm.map(axisMm => +((axisMm.at(-1) - axisMm[0]) / Math.max(1, axisMm.length - 1)).toFixed(2)).join(' × ');
    return element('p', {className: 'help'}, 'Point to read the dose. Click to move the planes there; the wheel and the arrow keys then step through the slices. '
      + `The CT has voxels of ${size(ct)} mm. The dose and the structures are interpolated from ${size(dose)} mm.`);
  }

  return async (parent, data) => {
    const plans = await Promise.all(data.map(load));
    const state = stateOf(data[0], plans), told = element('p', {className: 'readout'});
    let due = false;
    const draw = () => {
      due = false;
      views.forEach(each => each.draw());
      viewer.tell();
    };
    const viewer = {
      tell: () => (told.textContent = readout(plans, state.pointerMm ?? state.cursorMm)),
      redraw: () => due || (due = requestAnimationFrame(draw))};
    const paired = plans.length > 1;
    const views = paired
      ? plans.map(plan => view(plans, plan, () => state.plane, state, viewer))
      : PLANES.map(plane => view(plans, plans[0], () => plane, state, viewer));
    const [above, below] = controls(state, viewer, paired);
    const grid = element('div', {className: paired ? 'views two' : 'views'}, ...views.map(({figure}) => figure));
    parent.replaceChildren(element('div', {className: 'dose-viewer'}, ...above, grid, told, ...below, help(plans[0])));
    draw();
    new ResizeObserver(viewer.redraw).observe(grid);
  };
})();
