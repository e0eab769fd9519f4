// Grant search, a grant's history, and revocation.
import { card, clientLink, code, confirmed, element, facts, go, grantLink, handler, plain, table, time, verdict, words } from './dom.js';

const KINDS = { subject: 'User', clientId: 'Client', grantId: 'Grant id' };
const status = (grant) => verdict(grant.status === 'active', grant.status);

export function revoker(admin, label, target) {
  const revoke = async () => {
    if (await confirmed(`${label}?`, 'The tokens stop working at once, and this cannot be undone.')) {
      await admin('revocations', target);
      go();
    }
  };
  return element('button', { type: 'button', className: 'danger', onclick: handler(revoke) }, label);
}

function searchForm(kind, name) {
  const kinds = element('select', { ariaLabel: 'Search by' }, Object.entries(KINDS).map(([value, label]) => element('option', { value }, label)));
  kinds.value = kind ?? 'subject';
  const text = element('input', { ariaLabel: 'Name or id', required: true, value: name ?? '', spellcheck: false });
  const search = async () => go(`#grants?${new URLSearchParams({ [kinds.value]: text.value })}`);
  return element('form', { onsubmit: handler(search) }, kinds, text, element('button', { className: 'primary' }, 'Search'));
}

async function list(admin, kind, name) {
  const found = [];
  const section = element('section', {});
  const load = async (more) => {
    const page = await admin(`grants?${new URLSearchParams({ [kind]: name, ...more })}`);
    found.push(...page.grants);
    section.replaceChildren(
      element('h2', {}, `Grants of ${plain(name)}`),
      table(found, {
        Grant: (grant) => grantLink(grant.grantId),
        Status: status,
        Client: (grant) => grant.clientId,
        Subject: (grant) => grant.subject,
        Began: (grant) => words(grant.began),
        Scopes: (grant) => grant.scopes.join(' '),
        Created: (grant) => time(grant.created),
        Expires: (grant) => time(grant.expires),
      }, 'There are none.'),
      element('div', { className: 'actions' },
        page.cursor && element('button', { onclick: handler(() => load({ cursor: page.cursor })) }, 'More'),
        found.length > 0 ? revoker(admin, `Revoke all of ${plain(name)}`, { [kind]: name }) : null));
  };
  await load({});
  return [section];
}

async function applications(admin, user) {
  const route = `users/${encodeURIComponent(user)}/applications`;
  const end = (app) => async () => {
    if (await confirmed(`End the access of ${plain(app.clientId)}?`, 'Its tokens for this user stop working at once, and it has to ask for consent again.', 'End')) {
      await admin(`${route}/${encodeURIComponent(app.clientId)}`, undefined, { method: 'DELETE' });
      go();
    }
  };
  return card('Apps with access', table((await admin(route)).applications, {
    Client: (app) => clientLink(app.clientId),
    Scopes: (app) => app.scopes.join(' '),
    Grants: (app) => app.grants,
    Consent: (app) => (app.consent ? 'given' : null),
    Since: (app) => time(app.since),
    Action: (app) => element('button', { type: 'button', className: 'danger', onclick: handler(end(app)) }, 'End access'),
  }, 'There are none.'));
}

async function detail(admin, id) {
  const grant = await admin(`grants/${encodeURIComponent(id.trim())}`);
  const token = (each) => element('div', {}, `${words(each.kind)} `, code(each.auditTrackingId));
  return [
    card(['Grant ', code(grant.grantId)],
      facts({
        Status: status(grant),
        Client: grant.clientId,
        Subject: grant.subject,
        Scopes: grant.scopes.join(' '),
        Created: time(grant.created),
        Expires: time(grant.expires),
      }),
      grant.status === 'active' ? revoker(admin, 'Revoke this grant', { grantId: grant.grantId }) : null),
    card('History', table(grant.history, {
      Time: (event) => time(event.time),
      Event: (event) => words(event.type),
      Tokens: (event) => event.tokens && element('div', {}, event.tokens.map(token)),
      Reason: (event) => words(event.reason),
      By: (event) => event.actor,
      Region: (event) => event.region,
    }, 'It has not arrived in this region yet.')),
  ];
}

export async function grants({ main, admin, query, realms }) {
  const kind = Object.keys(KINDS).find((name) => query.has(name));
  main.append(card('Find grants', searchForm(kind, query.get(kind))));
  if (kind) {
    main.append(...await (kind === 'grantId' ? detail(admin, query.get(kind)) : list(admin, kind, query.get(kind))));
    if (kind === 'subject') {
      main.append(await applications(admin, query.get(kind)));
    }
  } else {
    main.append(card('The whole realm', revoker(admin, `Revoke every token and login of ${realms.value}`, { all: true })));
  }
}
