// A Shared Signals receiver that is written with jose, and the pages that end an app's access. ThirdPartyReceiversTest runs it.
import assert from 'node:assert/strict';
import { EventEmitter, on } from 'node:events';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { launch, open, screenshot } from './browser.js';
import { isActive, logIn, PASSWORD, REALMS, SECRET } from './jeton.js';
import { serve } from './site.js';

const SESSION_REVOKED = 'https://schemas.openid.net/secevent/caep/event-type/session-revoked';
const { origin } = new URL(REALMS);

const browser = await launch();
after(() => browser.close());

async function tokenOf(realm, client, form, secret = SECRET) {
  const body = new URLSearchParams({ grant_type: 'client_credentials', client_id: client, client_secret: secret, ...form });
  return (await (await fetch(`${REALMS}/${realm}/access_token`, { method: 'POST', body })).json()).access_token;
}

async function post(url, token, json) {
  const headers = { 'Authorization': `Bearer ${token}`, 'Content-Type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(json) });
  assert.ok(response.ok, await response.clone().text());
  return response.status === 204 ? null : response.json();
}

const admin = async (route, json) => post(`${origin}/admin/v1/realms/doomed/${route}`, await tokenOf('root', 'ops'), json);

/** Creates a client and its stream, from the transmitter's metadata alone. */
async function receiver(clientId, delivery) {
  const issuer = `${REALMS}/doomed`;
  const metadata = await (await fetch(`${origin}/.well-known/ssf-configuration${new URL(issuer).pathname}`)).json();
  assert.equal(metadata.issuer, issuer);
  const { secret } = await admin('clients', { clientId, grantTypes: ['client_credentials'], scopes: ['ssf.manage'] });
  const token = await tokenOf('doomed', clientId, { scope: 'ssf.manage' }, secret);
  const stream = await post(metadata.configuration_endpoint, token, { events_requested: [SESSION_REVOKED], delivery });
  const keys = createRemoteJWKSet(new URL(metadata.jwks_uri));
  const verify = async (set) => {
    const { payload } = await jwtVerify(set, keys, { issuer, audience: stream.aud, typ: 'secevent+jwt', requiredClaims: ['jti', 'iat', 'txn', 'sub_id'] });
    assert.deepEqual([payload.sub, payload.exp], [undefined, undefined]);
    return payload;
  };
  return { token, stream, verify };
}

async function assertRevocationOf(user, sets, verify) {
  await admin('revocations', { subject: user });
  for await (const set of sets) {
    const event = await verify(set);
    if (event.sub_id.sub === `(usr!${user})`) {
      assert.equal(event.events[SESSION_REVOKED].initiating_entity, 'admin');
      return;
    }
  }
}

test('a pushed event is verified', { timeout: 60_000 }, async () => {
  const arrivals = new EventEmitter();
  const posts = on(arrivals, 'post');
  const url = await serve(0, async (request, response) => {
    arrivals.emit('post', request.headers, await text(request));
    response.writeHead(202).end();
  });
  const { verify } = await receiver('jose-push', { method: 'urn:ietf:rfc:8935', endpoint_url: url, authorization_header: 'Bearer mine' });
  async function* pushed() {
    for await (const [headers, set] of posts) {
      assert.deepEqual([headers['content-type'], headers.authorization], ['application/secevent+jwt', 'Bearer mine']);
      yield set;
    }
  }
  await assertRevocationOf('carol', pushed(), verify);
});

test('a polled event is verified, and the console shows it as waiting', { timeout: 90_000 }, async () => {
  const { token, stream, verify } = await receiver('jose-poll');
  async function* polled() {
    for (let ack = []; ;) {
      const { sets } = await post(stream.delivery.endpoint_url, token, { ack });
      ack = Object.keys(sets);
      yield* Object.values(sets);
    }
  }
  await assertRevocationOf('dave', polled(), verify);

  const page = await openConsole('Deliveries');
  await page.getByRole('row', { name: /jose-poll Shared Signals, by poll enabled [1-9]/ }).waitFor();
  await screenshot(page, 'console-deliveries');
});

async function openConsole(view) {
  const page = await open(browser, { viewport: { width: 1200, height: 800 } });
  page.on('pageerror', (error) => assert.fail(error));
  await page.goto(`${origin}/console`);
  await logIn(page, 'boss');
  await page.getByLabel('Realm').selectOption('doomed');
  await page.getByRole('link', { name: view }).click();
  return page;
}

test('a user ends one app at account, and an administrator another at the console', async () => {
  const form = { grant_type: 'password', username: 'erin', password: PASSWORD, scope: 'openid read' };
  const tokens = [await tokenOf('doomed', 'partner', form), await tokenOf('doomed', 'app', form)];
  const states = () => Promise.all(tokens.map((token) => isActive('doomed', token)));

  const page = await open(browser, { viewport: { width: 420, height: 820 } });
  await page.goto(`${REALMS}/doomed/account`);
  await logIn(page, 'erin');
  await page.getByRole('heading', { name: 'Apps with access' }).waitFor();
  await screenshot(page, 'account');
  await page.getByRole('button', { name: 'End access: Partner <b>& Co' }).click();
  await page.getByRole('status').waitFor();
  assert.deepEqual(await states(), [false, true]);

  const console = await openConsole('Grants');
  await console.getByLabel('Name or id').fill('erin');
  await console.getByRole('button', { name: 'Search' }).click();
  await console.getByRole('button', { name: 'End access' }).click();
  await screenshot(console, 'console-applications');
  await console.getByRole('button', { name: 'End', exact: true }).click();
  await console.getByText('There are none.').waitFor();
  assert.deepEqual(await states(), [false, false]);
});
