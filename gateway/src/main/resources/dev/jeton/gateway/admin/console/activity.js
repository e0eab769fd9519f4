// Live charts and the latest events.
import { byMinute, bySecond } from './charts.js';
import { card, element, go, grantLink, handler, repeat, table, time, words } from './dom.js';

const TYPES = ['issued', 'redeemed', 'use_withdrawn', 'token_revoked', 'grant_revoked', 'cut_off', 'client_changed'];

function filterForm(query) {
  const type = element('select', { name: 'type', ariaLabel: 'Event type' },
    element('option', { value: '' }, 'any event'), TYPES.map((value) => element('option', { value }, words(value))));
  type.value = query.get('type') ?? '';
  const text = (name, label) => element('input', { name, ariaLabel: label, placeholder: label, value: query.get(name) ?? '', spellcheck: false });
  const apply = async () => go(`#activity?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`);
  const form = element('form', { onsubmit: handler(apply) }, type, text('clientId', 'Client'), text('subject', 'Subject'), element('button', {}, 'Filter'));
  return form;
}

export async function activity({ main, admin, query, signal }) {
  const charts = element('div', { className: 'charts' });
  const list = element('div', {});
  main.append(charts, card('Latest events', filterForm(query), list));
  await repeat(signal, async () => {
    const [recent, traffic] = await Promise.all([admin(`activity?${query}`), admin('traffic')]);
    charts.replaceChildren(bySecond('Issued', 'issued', recent.issued), bySecond('Revoked', 'revoked', recent.revoked), ...byMinute(traffic.minutes));
    // The list holds still for whoever is about to follow a link in it.
    if (!list.querySelector('a:hover, a:focus')) {
      list.replaceChildren(table(recent.events, {
        Time: (event) => time(event.time),
        Event: (event) => words(event.changes ? `client ${event.changes.join(', ')}` : event.type),
        Tokens: (event) => words(event.tokens?.map((token) => token.kind).join(', ')),
        Client: (event) => event.clientId,
        Subject: (event) => event.subject,
        Grant: (event) => grantLink(event.grantId),
        Reason: (event) => words(event.reason),
        By: (event) => event.actor,
      }, String(query) ? 'No recent event matches.' : 'Nothing has happened in this realm in the last two minutes.'));
    }
  });
}
