// The form that submits a case: uploaded, named by its path, or picked from Orthanc.
import {action, byId, call, element, fieldsOf, optionFields, post, small} from './dom.js';

let maxCaseBytes;

function showChosenInputs() {
  const show = (part, shown) => {
    part.hidden = !shown;
    part.querySelector('input').disabled = !shown;
  };
  document.querySelectorAll('[data-case]').forEach(part => show(part, part.dataset.case === byId('case-kind').value));
  show(byId('protocol-upload'), byId('protocol').value === '');
}

export function setUpForm(service) {
  if (maxCaseBytes) return;
  maxCaseBytes = service.maxCaseBytes;
  byId('protocol').append(...service.protocols.map(name => new Option(name)), new Option('From a file…', ''));
  if (!service.casePaths) byId('case-kind').querySelector('[value=path]').remove();
  if (!service.orthanc) byId('case-kind').querySelector('[value=orthanc]').remove();
  byId('submit-options').append(optionFields());
  showChosenInputs();
}

const searchOrthanc = action(byId('orthanc-find'), 'submit-error', async () => {
  const {structureSets, limit} = await call(`orthanc/structure-sets?${new URLSearchParams({search: byId('orthanc-search').value})}`);
  const choices = structureSets.map(set => element('label', {className: 'choice'},
    element('input', {type: 'radio', value: set.id, onchange: event => {
      byId('orthanc-found').querySelectorAll('input').forEach(other => (other.checked = other === event.target));
    }}),
    element('span', {}, `${set.patientName} (${set.patientId})`, small([set.studyDate, set.study, set.label].filter(Boolean).join(' · ')))));
  const note = choices.length === 0 ? 'Orthanc has no structure set of such a patient.' : choices.length === limit ? `Only ${limit} are shown; type more of the name.` : '';
  byId('orthanc-found').replaceChildren(...choices, small(note));
});

// Editors on Windows often save UTF-16, which a byte order mark gives away.
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder({255: 'utf-16le', 254: 'utf-16be'}[bytes[0]] ?? 'utf-8').decode(bytes);
}

async function submit() {
  const request = {...fieldsOf(byId('submit')), map: byId('map').value.split('\n').filter(line => line.trim())};
  const protocolFile = request.protocol ? null : byId('protocol-file').files[0];
  if (byId('case-kind').value === 'orthanc') {
    const picked = byId('orthanc-found').querySelector(':checked');
    if (!picked) throw new Error('pick a study first');
    return post(`orthanc/structure-sets/${picked.value}/plan`, {...request, protocolYaml: protocolFile && await textOf(protocolFile)});
  }
  const files = [...byId(`case-${byId('case-kind').value}`)?.files ?? []];
  if (files.reduce((sum, file) => sum + file.size, 0) > maxCaseBytes) {
    throw new Error(`the case is over the limit of ${maxCaseBytes / 2 ** 20} MB`);
  }
  const body = new FormData();
  body.append('request', JSON.stringify(request));
  if (protocolFile) body.append('protocol', protocolFile);
  files.forEach(file => body.append('case', file, file.webkitRelativePath || file.name));
  return call('jobs', {method: 'POST', body});
}

byId('submit').addEventListener('change', showChosenInputs);
byId('submit').addEventListener('submit', action(byId('plan'), 'submit-error', async () => (location.hash = (await submit()).id)));
byId('case-kind').addEventListener('change', event => event.target.value === 'orthanc' && searchOrthanc(event));
byId('orthanc-find').addEventListener('click', searchOrthanc);
byId('orthanc-search').addEventListener('keydown', event => event.key === 'Enter' && searchOrthanc(event));
