// Lists, creates and changes clients.
import { clientForm, settingsOf } from './client-form.js';
import { card, clientLink, code, confirmed, element, facts, go, handler, jsonBlock, plain, table, time, verdict } from './dom.js';
import { revoker } from './grants.js';

const SOURCES = { file: 'the configuration', admin: 'an administrator', registration: 'itself' };
const OVERLAPS = { '1d': 'for a day', '1h': 'for an hour', '7d': 'for a week', '0s': 'no longer, since it has leaked' };
const routeOf = (id) => `clients/${encodeURIComponent(id)}`;
const hashOf = (query) => `#clients?${new URLSearchParams(query)}`;
const button = (label, action, className = '') => element('button', { type: 'button', className, onclick: handler(async () => action()) }, label);

// A new secret waits here for its client's page, which shows it once.
let withNewSecret = null;

function showSaved(client) {
  withNewSecret = client.secret ? client : null;
  go(hashOf({ id: client.clientId }));
}

function status(client) {
  return client.problem ? verdict(false, 'not valid') : verdict(!client.disabled, client.disabled ? 'disabled' : 'enabled');
}

async function list(admin, search) {
  const text = element('input', { ariaLabel: 'Id or name', value: search, spellcheck: false });
  const form = element('form', { onsubmit: handler(async () => go(hashOf({ search: text.value }))) },
    text, element('button', { className: 'primary' }, 'Search'), button('New client', () => go(hashOf({ new: '' }))));
  const found = [];
  const section = element('section', {});
  const load = async (more) => {
    const page = await admin(`clients?${new URLSearchParams({ search, ...more })}`);
    found.push(...page.clients);
    section.replaceChildren(
      table(found, {
        'Client': (client) => clientLink(client.clientId),
        'Name': (client) => client.name,
        'Status': status,
        'Made by': (client) => SOURCES[client.source],
        'Grant types': (client) => client.grantTypes?.join(' '),
        'Scopes': (client) => client.scopes?.join(' '),
      }, 'There are none.'),
      element('div', { className: 'actions' }, page.cursor && button('More', () => load({ cursor: page.cursor }))));
  };
  await load({});
  return [card('Find clients', form), section];
}

function secretFacts(client) {
  if (!client.previousSecretExpires && !client.previousSecretLastUsed) {
    return {};
  }
  return {
    'Previous secret works until': client.previousSecretExpires ? time(client.previousSecretExpires) : 'it has expired',
    'Previous secret last used': client.previousSecretLastUsed ? time(client.previousSecretLastUsed) : 'not since it was replaced',
  };
}

function changes(admin, client) {
  const route = routeOf(client.clientId);
  const name = plain(client.clientId);
  const rotate = async () => {
    const overlap = element('select', { ariaLabel: 'The old secret works' }, Object.entries(OVERLAPS).map(([value, label]) => element('option', { value }, label)));
    if (await confirmed(`Give ${name} a new secret?`, ['The old one works ', overlap], 'Rotate')) {
      showSaved(await admin(`${route}/secrets`, { previousValidFor: overlap.value }, { unlessChanged: client }));
    }
  };
  const remove = async () => {
    if (await confirmed(`Delete ${name}?`, 'Its tokens are revoked, and this cannot be undone. To stop it for a while, disable it.', 'Delete')) {
      await admin(route, undefined, { method: 'DELETE', unlessChanged: client });
      go('#clients');
    }
  };
  const toggle = async () => showSaved(await admin(route, { disabled: !client.disabled }, { method: 'PATCH' }));
  return [
    client.source === 'admin' ? button('Edit', () => go(hashOf({ id: client.clientId, edit: '' }))) : null,
    client.hasSecret ? button('Rotate secret', rotate) : null,
    button(client.disabled ? 'Enable' : 'Disable', toggle),
    button('Delete client', remove, 'danger'),
  ];
}

function detail(admin, client) {
  const secret = withNewSecret?.clientId === client.clientId ? withNewSecret.secret : null;
  withNewSecret = null;
  const links = Object.entries({ grants: 'Its grants', preview: 'Preview a token' })
    .map(([view, label]) => element('a', { href: `#${view}?${new URLSearchParams({ clientId: client.clientId })}` }, label));
  return [
    secret && card('Copy the secret now. It is not shown again', element('code', { className: 'secret' }, secret)),
    card(['Client ', code(client.clientId)],
      facts({
        'Name': client.name,
        'Status': status(client),
        ...client.problem && { Problem: client.problem },
        ...client.warnings && { Warnings: client.warnings.join(' ') },
        'Made by': SOURCES[client.source],
        ...client.created && { Created: time(client.created), Changed: [time(client.updated), client.updatedBy].filter(Boolean).join(' by ') },
        ...client.expires && { 'Expires unless used': time(client.expires) },
        ...secretFacts(client),
      }),
      element('div', { className: 'actions' },
        client.source === 'file' ? null : changes(admin, client), revoker(admin, 'Revoke its tokens', { clientId: client.clientId }), links)),
    card('Settings', jsonBlock(client.metadata ?? settingsOf(client))),
  ].filter(Boolean);
}

export async function clients({ main, admin, query }) {
  if (query.has('new')) {
    main.append(card('New client', clientForm({}, async (client) => showSaved(await admin('clients', client)))));
  } else if (query.has('id')) {
    const client = await admin(routeOf(query.get('id')));
    const save = async (edited) => showSaved(await admin(routeOf(client.clientId), edited, { method: 'PUT', unlessChanged: client }));
    main.append(...query.has('edit') ? [card(['Edit ', code(client.clientId)], clientForm(client, save))] : detail(admin, client));
  } else {
    main.append(...await list(admin, query.get('search') ?? ''));
  }
}
