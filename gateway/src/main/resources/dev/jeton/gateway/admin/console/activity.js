// Live charts and the latest events.
import { card, element, grantLink, repeat, table, time, words } from './dom.js';

function svg(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function chart(title, className, counts) {
  const peak = Math.max(...counts);
  const summary = `${counts.reduce((sum, count) => sum + count).toLocaleString()} in 2 minutes, at most ${peak.toLocaleString()} a second`;
  const top = Math.max(peak, 4);
  const bars = counts.map((count, second) => svg('rect', { x: second, width: 0.8, y: top - count, height: count }));
  return card([`${title} `, element('span', {}, summary)],
    svg('svg', { 'class': className, 'viewBox': `0 0 ${counts.length} ${top}`, 'preserveAspectRatio': 'none', 'role': 'img', 'aria-label': summary }, ...bars),
    element('div', { className: 'axis' }, ['2 min ago', '1 min ago', 'now'].map((label) => element('span', {}, label))));
}

export async function activity({ main, admin, signal }) {
  const charts = element('div', { className: 'charts' });
  const list = element('section', {});
  main.append(charts, list);
  await repeat(signal, async () => {
    const recent = await admin('activity');
    charts.replaceChildren(chart('Issued', 'issued', recent.issued), chart('Revoked', 'revoked', recent.revoked));
    // The list holds still for whoever is about to follow a link in it.
    if (!list.querySelector('a:hover, a:focus')) {
      list.replaceChildren(element('h2', {}, 'Latest events'), table(recent.events, {
        Time: (event) => time(event.time),
        Event: (event) => words(event.changes ? `client ${event.changes.join(', ')}` : event.type),
        Client: (event) => event.clientId,
        Subject: (event) => event.subject,
        Grant: (event) => grantLink(event.grantId),
        Reason: (event) => words(event.reason),
        By: (event) => event.actor,
      }, 'Nothing has happened in this realm in the last two minutes.'));
    }
  });
}
