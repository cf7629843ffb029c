// The service's page: signs in, shows the workers and the intakes, and keeps every part up to date.
import {SOURCES, action, badge, byId, call, cell, element, fill, sentence} from './dom.js';
import {showJob} from './job.js';
import {setUpForm} from './submit.js';
import {showWorklist} from './worklist.js';

const REFRESH_MS = 2000;
const MAX_WAITING = 20;
let service;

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
    ...intake.waiting.slice(0, MAX_WAITING).map(item => element('p', {className: 'muted'}, `${item.patient || item.origin}: ${item.reason}`)),
    intake.waiting.length > MAX_WAITING ? `and ${intake.waiting.length - MAX_WAITING} more` : '')));
}

function showTrouble(text) {
  Object.assign(byId('trouble'), {hidden: !text, textContent: sentence(text)});
}

function showSignIn(needed) {
  byId('sign-in').hidden = !needed;
  document.querySelector('main').hidden = needed;
}

async function refresh() {
  try {
    const [described] = await Promise.all([call('service'), showWorklist()]);
    service = described;
    setUpForm(service);
    showSignIn(false);
    Object.assign(byId('sign-out'), {hidden: !service.user, textContent: `Sign out ${service.user}`});
    showTrouble(service.trouble);
    showIntakes(service.intakes);
    byId('jobs-note').textContent = `A case and its plan are deleted ${service.keepDays} days after the job ends.`;
    await Promise.all([showJob(service), call('workers').then(({workers}) => showWorkers(workers))]);
  } catch (error) {
    if (error.status === 401) showSignIn(true);
    showTrouble(error.status === 401 ? '' : error.message);
  }
}

byId('sign-in').addEventListener('submit', action(byId('sign-in').querySelector('button'), 'sign-in-error', async () => {
  await call('session', {method: 'POST', headers: {Authorization: `Bearer ${byId('token').value.trim()}`}}).catch(error => {
    throw error.status === 401 ? new Error('that is not the token') : error;
  });
  byId('token').value = '';
}));
byId('sign-out').addEventListener('click', () => call('session', {method: 'DELETE'}).finally(() => location.replace(location.pathname)));
addEventListener('refresh', refresh);
addEventListener('hashchange', refresh);

for (;;) {
  if (!document.hidden || !service) await refresh();
  await new Promise(resolve => setTimeout(resolve, REFRESH_MS));
}
