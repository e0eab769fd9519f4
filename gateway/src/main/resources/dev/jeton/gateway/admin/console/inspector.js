// Says of a pasted token what it is and why it is or is not active, and of an error id why its request was refused.
import { card, code, element, facts, grantLink, handler, jsonBlock, time, verdict, words } from './dom.js';
import { adminOf } from './session.js';

export async function inspector({ main, realms }) {
  const text = element('textarea', { ariaLabel: 'Token', rows: 4, required: true, spellcheck: false, autocomplete: 'off' });
  const result = element('section', { ariaLive: 'polite' });
  const inspect = async () => {
    result.replaceChildren();
    const found = await adminOf(realms.value)('inspections', { token: text.value });
    // So that the link to its grant leads into the token's own realm.
    realms.value = found.realm ?? realms.value;
    result.append(element('h2', {}, verdict(found.active, found.active ? 'Active' : 'Not active')), element('p', {}, found.explanation));
    if (found.token) {
      result.append(facts({
        Realm: found.realm,
        Kind: `${words(found.token.kind)}, ${found.token.storage}`,
        Id: code(found.token.auditTrackingId),
        Grant: grantLink(found.grantId),
        Expires: time(found.token.expires),
      }));
    }
    if (found.claims) {
      result.append(jsonBlock(found.claims));
    }
  };
  main.append(card('Inspect a token', element('form', { onsubmit: handler(inspect) }, text, element('button', { className: 'primary' }, 'Inspect'))), result);
  main.append(...refusals(realms));
}

function refusals(realms) {
  const id = element('input', { ariaLabel: 'Error id', placeholder: 'The error_id of an answer', required: true, spellcheck: false, autocomplete: 'off' });
  const result = element('section', { ariaLive: 'polite' });
  const explain = async () => {
    result.replaceChildren();
    // People paste the whole answer, or the line of a page.
    const pasted = id.value.match(/[0-9a-f]{32}/i)?.[0] ?? 'none';
    const found = await adminOf(realms.value)(`refusals/${pasted}`);
    result.append(element('p', {}, found.explanation), facts({ Reason: code(found.reason), Realm: found.realm ?? 'none', Time: time(found.time) }));
  };
  return [card('Explain an error', element('form', { onsubmit: handler(explain) }, id, element('button', {}, 'Explain'))), result];
}
