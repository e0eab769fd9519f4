// Signs in, and shows the view that the URL's fragment names.
import { activity } from './activity.js';
import { clients } from './clients.js';
import { deliveries } from './deliveries.js';
import { keys, nodes } from './deployment.js';
import { card, element, handler, notify, plain } from './dom.js';
import { grants } from './grants.js';
import { inspector } from './inspector.js';
import { preview } from './preview.js';
import { adminOf, isSignedIn, movedHome, resume, settings, signIn, signOut } from './session.js';

const views = new Map(Object.entries({ activity, grants, clients, deliveries, preview, inspector, keys, nodes }));
const account = document.querySelector('#account');
let leaving = new AbortController();

function show(realms) {
  const [name, query] = location.hash.slice(1).split('?');
  const current = views.has(name) ? name : 'activity';
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.hash === `#${current}` ? 'page' : null;
  }
  leaving.abort();
  leaving = new AbortController();
  notify(null);
  // A new element, so that a slow answer for the previous view has nowhere to land.
  const main = element('main', {});
  document.querySelector('main').replaceWith(main);
  views.get(current)({ main, realms, admin: adminOf(realms.value), query: new URLSearchParams(query), signal: leaving.signal }).catch(notify);
}

function offerSignIn() {
  const buttons = settings.realms.map((realm) => element('button', { onclick: handler(() => signIn(realm)) }, realm));
  document.querySelector('main').replaceChildren(buttons.length > 0
    ? card('Sign in to a realm', element('div', { className: 'actions' }, buttons))
    : card('No realm has administrators', 'Name some under administrators in the configuration.'));
}

async function start() {
  const home = await resume();
  if (!home) {
    return settings.realms.length === 1 ? signIn(settings.realms[0]) : offerSignIn();
  }
  account.append(element('button', { onclick: handler(signOut) }, 'Sign out'));
  const caller = await adminOf(home)('');
  const realms = element('select', {}, caller.realms.map((realm) => element('option', {}, realm)));
  realms.value = caller.realms.find((realm) => realm === sessionStorage.getItem('jeton-realm')) ?? caller.realms[0];
  realms.onchange = () => {
    sessionStorage.setItem('jeton-realm', realms.value);
    show(realms);
  };
  account.prepend(element('label', {}, 'Realm ', realms), element('span', {}, `${plain(caller.actor)} in region ${caller.region}`));
  document.querySelector('nav').hidden = false;
  addEventListener('hashchange', () => show(realms));
  return show(realms);
}

if (!movedHome()) {
  start().catch((problem) => {
    notify(problem);
    if (!isSignedIn()) {
      offerSignIn();
    }
  });
}
