// The form that creates or edits a client. The common keys have fields, and all others go in as JSON.
import { element, field, handler, parseObject } from './dom.js';

const GRANT_TYPES = ['authorization_code', 'refresh_token', 'client_credentials', 'device_code', 'ciba', 'password', 'token_exchange', 'jwt_bearer'];
const LISTS = {
  scopes: ['Scopes', 'What it may ask for, with spaces between'],
  redirectUris: ['Redirect URIs', 'One on each line'],
  postLogoutRedirectUris: ['Redirect URIs after a logout', 'One on each line'],
  allowedOrigins: ['Allowed origins', 'Those whose scripts may read its answers, one on each line'],
};
const WITH_FIELDS = ['clientId', 'name', 'public', 'grantTypes', 'skipConsent', ...Object.keys(LISTS)];
const NOT_SETTINGS = ['source', 'disabled', 'hasSecret', 'secret', 'created', 'updated', 'updatedBy', 'expires', 'metadata', 'problem',
  'warnings', 'previousSecretExpires', 'previousSecretLastUsed'];

export function settingsOf(client) {
  return Object.fromEntries(Object.entries(client).filter(([key]) => !NOT_SETTINGS.includes(key)));
}

const tick = (label, box) => element('label', { className: 'tick' }, box, ` ${label}`);
const checkbox = (checked, more) => element('input', { type: 'checkbox', checked: Boolean(checked), ...more });

/** `client` is empty for a new one. `save` gets what the admin API takes. */
export function clientForm(client, save) {
  const isNew = !client.clientId;
  const id = element('input', { value: client.clientId ?? '', required: true, disabled: !isNew, spellcheck: false });
  const name = element('input', { value: client.name ?? '' });
  const isPublic = checkbox(client.public, { disabled: !isNew });
  const skipConsent = checkbox(client.skipConsent);
  // A grant type that is stored in another spelling gets a box of its own, so that saving keeps it.
  const grants = [...new Set([...GRANT_TYPES, ...client.grantTypes ?? []])].map((value) => checkbox(client.grantTypes?.includes(value), { value }));
  const lists = Object.keys(LISTS).map((key) => [key, key === 'scopes'
    ? element('input', { value: client.scopes?.join(' ') ?? '', spellcheck: false })
    : element('textarea', { value: client[key]?.join('\n') ?? '', rows: 2, spellcheck: false })]);
  const rest = Object.entries(settingsOf(client)).filter(([key]) => !WITH_FIELDS.includes(key));
  const others = element('textarea', { value: rest.length > 0 ? JSON.stringify(Object.fromEntries(rest), null, 2) : '', rows: 5, spellcheck: false });

  const submit = async () => save({
    ...parseObject(others.value, 'Other settings', '{"accessTokenLifetime": "15m"}'),
    clientId: id.value.trim(),
    name: name.value || undefined,
    public: isPublic.checked,
    skipConsent: skipConsent.checked,
    grantTypes: grants.filter((box) => box.checked).map((box) => box.value),
    ...Object.fromEntries(lists.map(([key, control]) => [key, control.value.split(/\s+/).filter(Boolean)])),
  });
  return element('form', { className: 'fields', onsubmit: handler(submit) },
    field('Client id', id),
    field('Name', name, 'What users are shown'),
    tick('Public: an app in a browser or on a phone, which can keep no secret', isPublic),
    element('fieldset', {}, element('legend', {}, 'Grant types'), grants.map((box) => tick(box.value, box))),
    lists.map(([key, control]) => field(LISTS[key][0], control, LISTS[key][1])),
    tick('Do not ask users for consent', skipConsent),
    field('Other settings', others, 'Any other key of a client in the configuration, as JSON'),
    element('div', { className: 'actions' }, element('button', { className: 'primary' }, isNew ? 'Create' : 'Save')));
}
