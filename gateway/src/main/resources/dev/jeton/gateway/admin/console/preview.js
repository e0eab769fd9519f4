// Shows the token that a user and a client would get.
import { card, element, facts, field, handler, jsonBlock, parseObject, verdict } from './dom.js';

const wordsIn = (control) => control.value.split(/\s+/).filter(Boolean);

function outcome(found) {
  return [
    element('h2', {}, verdict(!found.refused, found.refused ? 'It would be refused' : 'It would be issued')),
    ...[found.refused, found.warning].filter(Boolean).map((text) => element('p', {}, text)),
    facts({ 'Access token': `${found.storage}, ${found.bytes} bytes` }),
    jsonBlock(found.accessToken),
    ...found.idToken ? [element('h2', {}, 'ID token'), jsonBlock(found.idToken)] : [],
    ...Object.keys(found.leftOut).length > 0 ? [element('h2', {}, 'Left out'), jsonBlock(found.leftOut)] : [],
  ];
}

export async function preview({ main, admin, query }) {
  const text = (more) => element('input', { spellcheck: false, ...more });
  const [client, user, scopes, resources] = [text({ value: query.get('clientId') ?? '', required: true }), text({ ariaLabel: 'User' }), text(), text()];
  const [claims, workload] = [text(), text()];
  const result = element('section', { ariaLive: 'polite' });
  const show = async () => {
    result.replaceChildren();
    result.append(...outcome(await admin('previews', {
      clientId: client.value.trim(),
      user: user.value.trim(),
      scopes: wordsIn(scopes),
      resources: wordsIn(resources),
      claims: claims.value.trim() ? parseObject(claims.value, 'Claims', '{"groups": ["staff"]}') : undefined,
      workload: parseObject(workload.value, 'Workload', '{"ref": "refs/heads/main"}'),
    })));
    result.scrollIntoView({ block: 'nearest' });
  };
  main.append(card('Preview a token', element('form', { className: 'fields', onsubmit: handler(show) },
    field('Client id', client),
    field('User', user, 'Leave it empty for the client\'s own token'),
    field('Scopes', scopes, 'With spaces between. Default: the client\'s defaultScopes'),
    field('Resources', resources),
    field('Claims', claims, 'The user\'s, as JSON, in place of looking them up. An upstream provider\'s user needs them'),
    field('Workload', workload, 'The claims of its platform\'s token, as JSON'),
    element('div', { className: 'actions' }, element('button', { className: 'primary' }, 'Preview')))), result);
}
