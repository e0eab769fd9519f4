// Signs in with the authorization code flow and PKCE, as any app would. The token lasts as long as the tab.

export const settings = await (await fetch('settings.json')).json();

const home = `${settings.publicUrl}/console/`;
const oauth = (realm, route) => `${settings.publicUrl}/oauth2/realms/root/realms/${realm}/${route}`;
const recall = (name) => JSON.parse(sessionStorage.getItem(`jeton-${name}`));
const keep = (name, value) => sessionStorage.setItem(`jeton-${name}`, JSON.stringify(value));
const base64url = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
const random = () => base64url(crypto.getRandomValues(new Uint8Array(32)));

async function answerOf(response) {
  const body = await response.json();
  if (!response.ok) {
    throw Object.assign(new Error(body.error_description), { status: response.status });
  }
  return body;
}

function post(realm, route, form) {
  return fetch(oauth(realm, route), { method: 'POST', body: new URLSearchParams({ client_id: settings.clientId, ...form }) }).then(answerOf);
}

/** Issuers, cookies and the redirect all belong to publicUrl, so the console moves there first. */
export function movedHome() {
  const away = new URL(home).origin !== location.origin;
  if (away) {
    location.replace(home + location.hash);
  }
  return away;
}

export async function signIn(realm) {
  if (!crypto.subtle) {
    throw new Error('The console needs HTTPS, unless it is on loopback.');
  }
  const attempt = { realm, state: random(), verifier: random(), view: location.hash };
  keep('attempt', attempt);
  location.assign(`${oauth(realm, 'authorize')}?${new URLSearchParams({
    response_type: 'code',
    client_id: settings.clientId,
    redirect_uri: home,
    scope: 'openid jeton-admin',
    state: attempt.state,
    code_challenge: base64url(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(attempt.verifier))),
    code_challenge_method: 'S256',
  })}`);
}

/** Finishes a sign-in that is under way. Returns the realm signed in to, if any. */
export async function resume() {
  const returned = new URLSearchParams(location.search);
  const attempt = recall('attempt');
  if (attempt && returned.get('state') === attempt.state) {
    keep('attempt', null);
    history.replaceState(null, '', location.pathname + attempt.view);
    if (returned.has('error')) {
      throw new Error(returned.get('error_description') ?? returned.get('error'));
    }
    const tokens = await post(attempt.realm, 'access_token', {
      grant_type: 'authorization_code', code: returned.get('code'), redirect_uri: home, code_verifier: attempt.verifier,
    });
    keep('session', { realm: attempt.realm, token: tokens.access_token, idToken: tokens.id_token });
  }
  return recall('session')?.realm;
}

export function isSignedIn() {
  return Boolean(recall('session'));
}

export async function signOut() {
  const session = recall('session');
  await post(session.realm, 'token/revoke', { token: session.token });
  keep('session', null);
  location.assign(`${oauth(session.realm, 'connect/endSession')}?${new URLSearchParams({ id_token_hint: session.idToken })}`);
}

const etags = new WeakMap();

/**
 * A function that calls one realm's admin API: with a body it posts, and otherwise it gets, unless it is given a method.
 * With `unlessChanged`, an earlier answer, the call fails if what that showed has changed since.
 */
export function adminOf(realm) {
  return async (route, body, { method = body ? 'POST' : 'GET', unlessChanged } = {}) => {
    const condition = unlessChanged ? { 'If-Match': etags.get(unlessChanged) } : {};
    const response = await fetch(`${settings.publicUrl}/admin/v1/realms/${realm}/${route}`, {
      method,
      headers: { 'Authorization': `Bearer ${recall('session')?.token}`, 'Content-Type': 'application/json', ...condition },
      body: JSON.stringify(body),
    });
    if (response.status === 401) {
      keep('session', null);
      location.reload();
    }
    const answer = response.status === 204 ? {} : await answerOf(response);
    etags.set(answer, response.headers.get('ETag'));
    return answer;
  };
}
