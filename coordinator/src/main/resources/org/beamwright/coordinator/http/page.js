// The service's page. Whatever comes from the service goes in as text, never as markup.
import {drawSearch} from './chart.js';

const REFRESH_MS = 1000;
const MAX_ROWS = 200;
const MAX_WAITING = 20;
const SOURCES = {HTTP: 'HTTP', KAFKA: 'Kafka', FOLDER: 'Watched folder', ORTHANC: 'Orthanc'};

const byId = id => document.getElementById(id);
const selectedId = () => /^#[0-9a-f]{16}$/.test(location.hash) ? location.hash.slice(1) : '';
const hasEnded = job => job.finishedAt !== '';
const nameOf = job => job.label || job.id;
const sentence = text => text.charAt(0).toUpperCase() + text.slice(1);
const cell = (...children) => element('td', {}, ...children);
const badge = word => element('span', {className: `state ${word.toLowerCase()}`}, word.toLowerCase());
let service;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Leaves alone the children that have not changed, so that focus, selections and clicks survive a refresh.
function fill(parent, children) {
  children.forEach((child, n) => {
    const old = parent.children[n];
    if (!old) parent.append(child);
    else if (old.isEqualNode(child)) return;
    else if (old.tagName === 'TR' && old.className === child.className) fill(old, [...child.children]);
    else old.replaceWith(child);
  });
  [...parent.children].slice(children.length).forEach(extra => extra.remove());
}

async function call(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error('the service does not answer');
  });
  const body = await response.json().catch(() => ({}));
  if (response.ok) return body;
  throw Object.assign(new Error(body.error ?? `the service answered ${response.status}`), {status: response.status});
}

function duration(job) {
  const seconds = Math.max(0, Math.round((new Date(job.finishedAt || Date.now()) - new Date(job.submittedAt)) / 1000));
  return seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

function progressOf(job) {
  if (job.state === 'FAILED') return [job.reason.length > 70 ? `${job.reason.slice(0, 70)}…` : job.reason];
  if (job.outdated) return [element('span', {className: 'error'}, 'Outdated by later files')];
  if (job.state === 'DONE') return [job.criteriaTotal ? `${job.criteriaMet} of ${job.criteriaTotal} criteria met` : ''];
  const bar = job.state === 'RUNNING' && job.budget ? [element('progress', {max: job.budget, value: job.evaluations})] : [];
  return [...bar, sentence(job.stage)];
}

function showJobs(jobs) {
  const newestFirst = [...jobs].reverse().sort((a, b) => hasEnded(a) - hasEnded(b));
  fill(byId('jobs'), newestFirst.slice(0, MAX_ROWS).map(job => element('tr', {className: job.id === selectedId() ? 'selected' : ''},
    cell(element('a', {href: `#${job.id}`}, nameOf(job))),
    cell(badge(job.state)),
    cell(...progressOf(job)),
    element('td', {className: 'wide muted'}, SOURCES[job.source]),
    element('td', {className: 'wide muted'}, new Date(job.submittedAt).toLocaleString([], {dateStyle: 'medium', timeStyle: 'short'})))));
  const count = state => jobs.filter(job => job.state === state).length;
  byId('job-counts').textContent = `${count('RUNNING')} running, ${count('QUEUED')} queued`;
  byId('jobs-note').textContent = (jobs.length === 0 ? 'No jobs yet. ' : jobs.length > MAX_ROWS ? `Showing ${MAX_ROWS} of ${jobs.length}. ` : '')
    + `A case and its plan are deleted ${service.keepDays} days after the job ends.`;
}

function showJob(job) {
  byId('job').hidden = !job;
  if (!job) return;
  byId('job-name').textContent = nameOf(job);
  fill(byId('job-state'), [badge(job.state)]);
  byId('job-origin').textContent = `Job ${job.id} · ${SOURCES[job.source]} · ${job.origin}`;
  byId('job-error').textContent = job.outdated ? 'More of this case arrived after it was planned. The plan does not reflect it.' : job.reason;
  byId('cancel').hidden = hasEnded(job);
  Object.assign(byId('report'), {hidden: !job.files.includes('report.html'), href: `api/jobs/${job.id}/files/report.html`});
  Object.assign(byId('download'), {hidden: job.files.length === 0, href: `api/jobs/${job.id}/plan.zip`});
  const facts = {
    'Criteria met': job.criteriaTotal && `${job.criteriaMet} of ${job.criteriaTotal}`,
    'Beam sets': job.budget && (hasEnded(job) ? `${job.evaluations}` : `${job.evaluations} of ${job.budget}`),
    'Best objective': job.bestObjective?.toPrecision(4),
    'Time': duration(job),
    'Resumed': job.runs > 1 && `${job.runs - 1}×`,
    'Stage': sentence(job.stage)};
  fill(byId('job-facts'), Object.entries(facts).filter(([, value]) => value)
    .map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));
  drawSearch(byId('chart'), job.trace, hasEnded(job) ? 0 : Math.min(job.budget, 2 * job.trace.length + 10));
}

function showWorkers(workers) {
  byId('no-workers').hidden = workers.length > 0;
  fill(byId('workers'), workers.map(worker => element('tr', {},
    cell(worker.name, ' ', worker.draining ? badge('draining') : ''),
    cell(`${worker.busy}/${worker.threads}`),
    element('td', {className: 'number'}, worker.tasksDone),
    element('td', {className: 'number'}, `${Math.round(worker.cacheBytes / 2 ** 20)} MB`))));
}

function showIntakes(intakes) {
  fill(byId('intakes'), intakes.map(intake => element('li', {},
    `${SOURCES[intake.source]} `, badge(intake.trouble ? 'down' : 'up'),
    element('p', {className: 'error'}, ...(intake.trouble ? [intake.trouble] : [])),
    ...intake.waiting.slice(0, MAX_WAITING).map(item => element('p', {className: 'muted'}, `${item.origin}: ${item.reason}`)),
    intake.waiting.length > MAX_WAITING ? `and ${intake.waiting.length - MAX_WAITING} more` : '')));
}

function showTrouble(text) {
  Object.assign(byId('trouble'), {hidden: !text, textContent: sentence(text)});
}

function showSignIn(needed) {
  byId('sign-in').hidden = !needed;
  document.querySelector('main').hidden = needed;
}

function showChosenInputs() {
  const show = (label, shown) => {
    label.hidden = !shown;
    label.querySelector('input').disabled = !shown;
  };
  document.querySelectorAll('[data-case]').forEach(label => show(label, label.dataset.case === byId('case-kind').value));
  show(byId('protocol-upload'), byId('protocol').value === '');
}

function setUpForm() {
  byId('protocol').append(...service.protocols.map(name => new Option(name)), new Option('From a file…', ''));
  if (!service.casePaths) byId('case-kind').querySelector('[value=path]').remove();
  showChosenInputs();
}

async function refresh() {
  try {
    service = await call('service');
    if (byId('protocol').length === 0) setUpForm();
    showSignIn(false);
    showTrouble(service.trouble);
    showIntakes(service.intakes);
    showWorkers((await call('workers')).workers);
    const {jobs} = await call('jobs');
    showJobs(jobs);
    const id = selectedId();
    const job = jobs.some(listed => listed.id === id) ? await call(`jobs/${id}`) : null;
    if (id === selectedId()) showJob(job);
  } catch (error) {
    if (error.status === 401) showSignIn(true);
    showTrouble(error.status === 401 ? '' : error.message);
  }
}

function submission() {
  const request = {map: byId('map').value.split('\n').filter(line => line.trim())};
  for (const [name, value] of new FormData(byId('submit'))) {
    if (value !== '') request[name] = byId('submit').elements[name].type === 'checkbox' ? true : value;
  }
  const files = [...byId(`case-${byId('case-kind').value}`)?.files ?? []];
  if (files.reduce((sum, file) => sum + file.size, 0) > service.maxCaseBytes) {
    throw new Error(`the case is over the limit of ${service.maxCaseBytes / 2 ** 20} MB`);
  }
  const body = new FormData();
  body.append('request', JSON.stringify(request));
  if (!request.protocol) body.append('protocol', byId('protocol-file').files[0]);
  files.forEach(file => body.append('case', file, file.webkitRelativePath || file.name));
  return body;
}

// Runs what a button asks for, once at a time, and shows a refusal beside it.
function action(button, errorId, work) {
  return async event => {
    event.preventDefault();
    button.disabled = true;
    byId(errorId).textContent = '';
    try {
      await work();
      await refresh();
    } catch (error) {
      byId(errorId).textContent = sentence(error.message);
    }
    button.disabled = false;
  };
}

byId('submit').addEventListener('change', showChosenInputs);
byId('submit').addEventListener('submit', action(byId('plan'), 'submit-error', async () => {
  location.hash = (await call('jobs', {method: 'POST', body: submission()})).id;
}));
byId('cancel').addEventListener('click', action(byId('cancel'), 'job-error', () => call(`jobs/${selectedId()}/cancel`, {method: 'POST'})));
byId('sign-in').addEventListener('submit', action(byId('sign-in').querySelector('button'), 'sign-in-error', async () => {
  await call('session', {method: 'POST', headers: {Authorization: `Bearer ${byId('token').value.trim()}`}}).catch(error => {
    throw error.status === 401 ? new Error('that is not the token') : error;
  });
  byId('token').value = '';
}));
addEventListener('hashchange', refresh);

for (;;) {
  if (!document.hidden || !service) await refresh();
  await new Promise(resolve => setTimeout(resolve, REFRESH_MS));
}
