// openid-client as the app, oidc-provider as the upstream provider, and Chromium as the user. InteropTest runs it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import Provider from 'oidc-provider';
import * as oidc from 'openid-client';
import { launch, open, screenshot } from './browser.js';

const { REALMS, SECRET, UPSTREAM } = process.env;
const PASSWORD = decodeURIComponent(process.env.PASSWORD);
const PHONE = { viewport: { width: 360, height: 640 }, javaScriptEnabled: false };

const browser = await launch();
const app = createServer((request, response) => response.end('back at the app')).listen(0, '127.0.0.1');
await once(app, 'listening');
const callback = `http://127.0.0.1:${app.address().port}/cb`;
after(() => Promise.all([browser.close(), app.close()]));

function discover(realm, client, secret) {
  return oidc.discovery(new URL(`${REALMS}/${realm}`), client, secret, secret ? undefined : oidc.None(), {
    execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks],
  });
}

async function logIn(page, password = PASSWORD) {
  await page.getByLabel('Username').fill('alice');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

async function codeFlow(config, page, walk, { parameters, options, pushed } = {}) {
  const checks = { pkceCodeVerifier: oidc.randomPKCECodeVerifier(), expectedNonce: oidc.randomNonce(), expectedState: oidc.randomState() };
  const build = pushed ? oidc.buildAuthorizationUrlWithPAR : oidc.buildAuthorizationUrl;
  const url = await build(config, {
    redirect_uri: callback,
    scope: 'openid profile email read',
    nonce: checks.expectedNonce,
    state: checks.expectedState,
    code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: 'S256',
    ...parameters,
  }, options);
  await page.goto(url.href);
  const returned = page.waitForRequest((request) => request.url().startsWith(callback));
  await walk();
  const request = await returned;
  const answer = new Request(request.url(), { method: request.method(), headers: request.headers(), body: request.postData() });
  return oidc.authorizationCodeGrant(config, answer, checks, undefined, options);
}

for (const realm of ['server', 'signed', 'encrypted']) {
  test(`${realm}: code flow on a phone without JavaScript, then logout`, async () => {
    const config = await discover(realm, 'partner', SECRET);
    const page = await open(browser, PHONE);
    const tokens = await codeFlow(config, page, async () => {
      await logIn(page, 'wrong');
      await page.getByRole('alert').waitFor();
      await screenshot(page, 'login');
      await logIn(page);
      await page.getByText('See your email address').waitFor();
      await screenshot(page, 'consent');
      await page.getByRole('button', { name: 'Allow' }).click();
    }, { parameters: { prompt: 'consent' } });

    const refreshed = await oidc.refreshTokenGrant(config, tokens.refresh_token);
    assert.equal((await oidc.fetchUserInfo(config, refreshed.access_token, tokens.claims().sub)).email, 'alice@example.com');
    await page.goto(oidc.buildEndSessionUrl(config, { id_token_hint: tokens.id_token }).href);
    await page.getByRole('heading', { name: 'You are signed out' }).waitFor();
  });

  test(`${realm}: DPoP with a pushed request and form_post`, async () => {
    const config = await discover(realm, 'spa');
    const options = { DPoP: oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair()) };
    const page = await open(browser);
    const tokens = await codeFlow(config, page, () => logIn(page), { parameters: { response_mode: 'form_post' }, options, pushed: true });

    const refreshed = await oidc.refreshTokenGrant(config, tokens.refresh_token, undefined, options);
    assert.equal(refreshed.token_type, 'dpop');
    assert.equal((await oidc.fetchUserInfo(config, refreshed.access_token, tokens.claims().sub, options)).name, 'Alice <Example>');
    await assert.rejects(oidc.fetchUserInfo(config, refreshed.access_token, tokens.claims().sub), { status: 401 });
  });

  test(`${realm}: device flow`, async () => {
    const config = await discover(realm, 'spa');
    const started = await oidc.initiateDeviceAuthorization(config, { scope: 'openid' });
    const page = await open(browser, { ...PHONE, colorScheme: 'dark' });
    await page.goto(started.verification_uri);
    await logIn(page);
    await page.getByLabel('The code that your device shows').fill(started.user_code.toLowerCase());
    await screenshot(page, 'device-code');
    await page.getByRole('button', { name: 'Continue' }).click();
    await page.getByText(started.user_code).waitFor();
    await screenshot(page, 'device-approval');
    await page.getByRole('button', { name: 'Allow' }).click();
    await page.getByRole('heading', { name: 'Device connected' }).waitFor();

    const tokens = await oidc.pollDeviceAuthorizationGrant(config, { ...started, interval: 1 });
    assert.equal(tokens.claims().sub, '(usr!alice)');
  });
}

for (const realm of ['open-server', 'open-signed']) {
  test(`${realm}: a client registers, signs a user in, updates itself and deletes itself`, async () => {
    const config = await oidc.dynamicClientRegistration(new URL(`${REALMS}/${realm}`), {
      client_name: 'Notes', redirect_uris: [callback], grant_types: ['authorization_code', 'refresh_token'], id_token_signed_response_alg: 'ES256',
    }, undefined, { execute: [oidc.allowInsecureRequests] });
    const { registration_access_token: token, registration_client_uri: uri, client_id: id } = config.clientMetadata();
    // openid-client has no call of its own for RFC 7592.
    const manage = (method, metadata) => oidc.fetchProtectedResource(
      config, token, new URL(uri), method, JSON.stringify(metadata), new Headers({ 'Content-Type': 'application/json' }));
    const page = await open(browser, PHONE);
    const tokens = await codeFlow(config, page, async () => {
      await logIn(page);
      await page.getByRole('button', { name: 'Allow' }).click();
    });

    const renamed = { client_id: id, client_name: 'Notes 2', redirect_uris: [callback], grant_types: ['authorization_code', 'refresh_token'] };
    assert.equal((await manage('PUT', renamed)).status, 200);
    assert.equal((await (await manage('GET')).json()).client_name, 'Notes 2');
    const refreshed = await oidc.refreshTokenGrant(config, tokens.refresh_token);

    assert.equal((await manage('DELETE')).status, 204);
    await assert.rejects(oidc.refreshTokenGrant(config, refreshed.refresh_token), { status: 401 });
    await assert.rejects(oidc.fetchUserInfo(config, refreshed.access_token, tokens.claims().sub), { status: 401 });
  });
}

test('a user of oidc-provider signs in', async (t) => {
  const provider = new Provider(UPSTREAM, {
    clients: [{ client_id: 'jeton', client_secret: SECRET, redirect_uris: [`${REALMS}/company/login/callback`] }],
    claims: { email: ['email'] },
    features: { devInteractions: { enabled: false } },
    findAccount: (context, sub) => ({ accountId: sub, claims: () => ({ sub, email: 'u42@corp.example' }) }),
  });
  const server = createServer(async (request, response) => {
    if (!request.url.startsWith('/interaction/')) {
      return provider.callback()(request, response);
    }
    const grant = new provider.Grant({ accountId: 'u42', clientId: 'jeton' });
    grant.addOIDCScope('openid email profile');
    return provider.interactionFinished(request, response, { login: { accountId: 'u42' }, consent: { grantId: await grant.save() } });
  }).listen(new URL(UPSTREAM).port, '127.0.0.1');
  t.after(() => server.close().closeAllConnections());
  const config = await discover('company', 'web', SECRET);
  const page = await open(browser, PHONE);

  const tokens = await codeFlow(config, page, async () => {
    await screenshot(page, 'login-upstream');
    await page.getByRole('button', { name: 'Continue with Example Corp' }).click();
  });

  assert.equal((await oidc.fetchUserInfo(config, tokens.access_token, '(usr!upstream:u42)')).email, 'u42@corp.example');
});

test('a wrong redirect URI ends on an error page', async () => {
  const page = await open(browser, PHONE);
  await page.goto(`${REALMS}/server/authorize?response_type=code&client_id=web&redirect_uri=${callback}/other`);
  await page.getByText('is not registered').waitFor();
  await screenshot(page, 'error');
});
