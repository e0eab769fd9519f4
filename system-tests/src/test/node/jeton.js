// The server under test, as an API, a hand-written app and a user see it.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';

export const { REALMS, SECRET } = process.env;
export const PASSWORD = decodeURIComponent(process.env.PASSWORD);

/** A realm with server-side tokens, and one with client-side tokens. */
export const STORAGES = ['server', 'signed'];

const VERIFIER = randomBytes(32).toString('base64url');

export const discoveryUrl = (realm) => `${REALMS}/${realm}/.well-known/openid-configuration`;

async function post(realm, route, form) {
  const response = await fetch(`${REALMS}/${realm}/${route}`, { method: 'POST', body: new URLSearchParams(form) });
  assert.equal(response.status, 200, await response.clone().text());
  return response.json();
}

export async function isActive(realm, token, type = 'access_token') {
  return (await post(realm, 'introspect', { client_id: 'api', client_secret: SECRET, token, token_type_hint: type })).active;
}

/** A public client's request for a code. */
export function authorizeUrl(realm, client, callback, parameters) {
  return `${REALMS}/${realm}/authorize?${new URLSearchParams({
    response_type: 'code',
    client_id: client,
    redirect_uri: callback,
    scope: 'openid email',
    code_challenge: createHash('sha256').update(VERIFIER).digest('base64url'),
    code_challenge_method: 'S256',
    ...parameters,
  })}`;
}

/** The tokens for the code that such a request has led to. */
export function redeem(realm, client, callback, code) {
  return post(realm, 'access_token', {
    grant_type: 'authorization_code', client_id: client, redirect_uri: callback, code, code_verifier: VERIFIER,
  });
}

export async function fillLogin(page, user = 'alice', password = PASSWORD) {
  await page.getByLabel('Username').fill(user);
  await page.getByLabel('Password').fill(password);
}

export async function logIn(page, user, password) {
  await fillLogin(page, user, password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

/** Whether a visit to the realm gets a code without a login. It uses a tab of its own. */
export async function isSignedIn(profile, realm, callback) {
  const page = await profile.newPage();
  await page.goto(authorizeUrl(realm, 'spa', callback, { prompt: 'none' }));
  const answer = new URL(page.url()).searchParams;
  await page.close();
  assert.ok(answer.has('code') || answer.get('error') === 'login_required', `The answer is ${answer}`);
  return answer.has('code');
}
