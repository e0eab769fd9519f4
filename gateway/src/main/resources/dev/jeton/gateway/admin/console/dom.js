// Builds the page from nodes. No text is ever parsed as markup, which the content security policy enforces too.

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child != null));
  return node;
}

/** Spells out characters that would hide or reorder what follows them. */
export function plain(text) {
  return String(text).replace(/[\p{Cc}\p{Cf}]/gu, (found) => `\\u${found.codePointAt(0).toString(16).padStart(4, '0')}`);
}

function cell(value) {
  return value instanceof Node ? value : plain(value ?? '–');
}

export function card(title, ...children) {
  return element('section', {}, element('h2', {}, title), ...children);
}

/** Takes, for each heading, a function from a row to its cell. */
export function table(rows, columns, ifEmpty) {
  if (rows.length === 0) {
    return element('p', { className: 'quiet' }, ifEmpty);
  }
  const line = (row) => element('tr', {}, Object.values(columns).map((column) => element('td', {}, cell(column(row)))));
  return element('table', {},
    element('thead', {}, element('tr', {}, Object.keys(columns).map((heading) => element('th', { scope: 'col' }, heading)))),
    element('tbody', {}, rows.map(line)));
}

export function facts(values) {
  return element('dl', {}, Object.entries(values).flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, cell(value))]));
}

export function verdict(good, text) {
  return element('span', { className: good ? 'good' : 'bad' }, text);
}

export function code(text) {
  return element('code', {}, plain(text));
}

export function grantLink(id) {
  return id && element('a', { href: `#grants?grantId=${encodeURIComponent(id)}` }, code(id));
}

export function clientLink(id) {
  return id && element('a', { href: `#clients?${new URLSearchParams({ id })}` }, plain(id));
}

/** Shows the view that the URL names, again if it is the same. */
export function go(hash = location.hash) {
  if (hash !== location.hash) {
    history.pushState(null, '', hash);
  }
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export function time(iso) {
  return iso === 'never' ? iso : new Date(iso).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'medium' });
}

export function words(name) {
  return name?.replaceAll('_', ' ');
}

export function notify(problem) {
  const notice = Object.assign(document.querySelector('#notice'), { textContent: problem?.message ?? '', hidden: !problem });
  // The button that was pressed may be far below it.
  notice.scrollIntoView({ block: 'nearest' });
}

/** An event handler that shows its failure. */
export function handler(action) {
  return (event) => {
    event.preventDefault();
    notify(null);
    action().catch(notify);
  };
}

/** Asks before a step that cannot be undone. `consequence` is a text, or nodes. */
export function confirmed(question, consequence, step = 'Revoke') {
  const dialog = document.querySelector('dialog');
  const answer = (label, className) => element('button', { className, onclick: () => dialog.close(label) }, label);
  dialog.replaceChildren(
    element('h2', { id: 'question' }, question),
    element('p', {}, consequence),
    element('div', { className: 'actions' }, answer('Cancel', ''), answer(step, 'danger')));
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === step), { once: true }));
}

/** Runs a step now and then every second, until the view is left. */
export async function repeat(signal, step) {
  let failed = false;
  while (!signal.aborted) {
    if (!document.hidden) {
      const problem = await step().then(() => null, (error) => error);
      if (problem || failed) {
        notify(problem);
      }
      failed = Boolean(problem);
    }
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

export const field = (label, control, hint) => element('label', {}, label, control, hint && element('small', {}, hint));

export const jsonBlock = (value) => element('pre', {}, JSON.stringify(value, null, 2).split('\n').map(plain).join('\n'));

/** The JSON object that was typed into the field `label`. Nothing counts as an empty one. */
export function parseObject(text, label, example) {
  try {
    const parsed = JSON.parse(text.trim() || '{}');
    if (parsed?.constructor === Object) {
      return parsed;
    }
  } catch {
    // Said below.
  }
  throw new Error(`${label} must be a JSON object, such as ${example}.`);
}
