// The form that plans an ended job's case again, with other ROIs, limits or options.
import {action, byId, call, cell, element, fieldsOf, optionFields, post, sentence, small} from './dom.js';

const form = byId('replan');
let editing = null;

export function closeReplanUnless(id) {
  if (editing?.id === id) return;
  editing = null;
  form.hidden = true;
}

// As the planner compares names.
const keyOf = name => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function numberInput(label, value, set) {
  return element('input', {type: 'number', step: 'any', min: 0, required: true, value, ariaLabel: label, oninput: event => {
    set(event.target.valueAsNumber);
    editing.protocolChanged = true;
  }});
}

function limitInputs(structure, limits, prefix) {
  return limits.map((text, n, all) => {
    const [, measure, limit, unit] = /^(.*[<>]=?) *([\d.]+)(.*)$/.exec(text) ?? [];
    if (!measure) return element('span', {className: 'limit'}, prefix + text);
    return element('label', {className: 'limit'}, prefix + measure,
      numberInput(`${structure.name} ${prefix}${measure}`, limit, value => (all[n] = `${measure} ${value}${unit}`)), unit);
  });
}

function penaltyInputs(structure) {
  return (structure.penalties ?? []).map(penalty => {
    const [side] = Object.keys(penalty);
    return element('label', {className: 'limit'}, `penalty ${side}`,
      numberInput(`${structure.name} penalty ${side}`, penalty[side], value => (penalty[side] = value)), 'Gy, weight',
      numberInput(`${structure.name} weight ${side}`, penalty.weight, value => (penalty.weight = value)));
  });
}

function unchosenText({from, optional}, alike) {
  if (from) return `Made from ${from.of.map(part => [part].flat().join(' or ')).join(', ')}`;
  if (alike.length) return `By name: ${alike.join(' or ')}`;
  return optional ? 'None of this name; left out' : 'None of this name; choose';
}

function roiChoice(structure, {request, rois, namedAlike}) {
  const alike = namedAlike[structure.name] ?? [];
  const pair = request.map.find(each => keyOf(each.slice(each.lastIndexOf('=') + 1)) === keyOf(structure.name));
  const typed = pair?.slice(0, pair.lastIndexOf('=')).trim();
  const mapped = typed && (rois.find(roi => roi === typed) ?? rois.find(roi => keyOf(roi) === keyOf(typed)));
  const select = element('select', {ariaLabel: `ROI of ${structure.name}`},
    new Option(unchosenText(structure, alike), ''),
    ...rois.map(roi => new Option(roi, roi, false, roi === mapped)));
  select.dataset.structure = structure.name;
  select.onchange = () => select.classList.toggle('unmatched', !select.value && !alike.length && !structure.optional && !structure.from);
  select.onchange();
  return select;
}

async function load(builtIn) {
  const {id} = editing;
  const setup = await call(`jobs/${id}/setup?${new URLSearchParams({protocol: builtIn})}`);
  if (editing?.id !== id) return null;
  editing = {id, builtIn, protocol: setup.protocol, protocolChanged: false, caseRead: !setup.trouble};
  byId('structures').replaceChildren(...setup.protocol.structures.map(structure => element('tr', {},
    cell(structure.name, small(structure.role === 'target' ? `target, ${structure.prescription} Gy` : structure.role)),
    cell(roiChoice(structure, setup)),
    cell(...limitInputs(structure, structure.constraints ?? [], 'constraint '), ...limitInputs(structure, structure.criteria, ''),
      ...penaltyInputs(structure)))));
  byId('penalties-note').hidden = !setup.protocol.structures.some(structure => structure.penalties?.length);
  byId('replan-error').textContent = sentence(setup.trouble);
  return setup;
}

export async function openReplan(job, service) {
  editing = {id: job.id};
  const setup = await load('');
  if (!setup) return;
  byId('replan-protocol').replaceChildren(new Option(`As before: ${job.protocol}`, ''), ...service.protocols.map(name => new Option(name)));
  byId('replan-options').replaceChildren(optionFields(setup.request));
  form.hidden = false;
}

function changes() {
  const chosen = [...byId('structures').querySelectorAll('select')].filter(select => select.value);
  return {
    ...fieldsOf(form),
    ...(editing.caseRead ? {map: chosen.map(select => `${select.value}=${select.dataset.structure}`)} : {}),
    // JSON is YAML too.
    ...(editing.protocolChanged
      ? {protocolYaml: JSON.stringify({...editing.protocol, name: editing.protocol.name.replace(/( \(changed\))?$/, ' (changed)')}, null, 1)}
      : editing.builtIn ? {protocol: editing.builtIn} : {})};
}

byId('replan-protocol').addEventListener('change', action(byId('replan-submit'), 'replan-error', () => load(byId('replan-protocol').value)));
byId('replan-close').addEventListener('click', () => closeReplanUnless(''));
form.addEventListener('submit', action(byId('replan-submit'), 'replan-error', async () => {
  location.hash = (await post(`jobs/${editing.id}/retry`, changes())).id;
}));
