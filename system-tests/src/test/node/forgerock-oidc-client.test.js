// ForgeRock's OIDC client in Chromium, on a page of another origin. ClientsTest runs it.
/* global client, sdk */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch, open } from './browser.js';
import { refresh, serveApp } from './forgerock-app.js';
import { discoveryUrl, isActive, isSignedIn, logIn, STORAGES } from './jeton.js';
import { APP, CROSS_SITE_APP } from './site.js';

// The client does not throw. This is what it answers when all went well.
const REVOKED = { revokeResponse: null, deleteResponse: null };
const LOGGED_OUT = { sessionResponse: null, ...REVOKED };

const browser = await launch();
after(() => browser.close());
await serveApp('@forgerock/oidc-client');

/** Gives the current page `window.client`. */
function createClient(page, config) {
  return page.evaluate(async (config) => {
    // By default a frame gets 3 s, which a busy machine can miss.
    const patience = (request, action, next) => {
      request.timeout = 20_000;
      next();
    };
    window.client = await sdk.oidc({ config, requestMiddleware: [patience] });
  }, config);
}

/** Tries in a frame, finds nobody signed in, and signs in by redirect. */
async function signIn(origin, realm, options) {
  const config = {
    clientId: 'spa',
    redirectUri: `${origin}/callback`,
    scope: 'openid profile email',
    serverConfig: { wellknown: discoveryUrl(realm) },
    ...options,
  };
  const page = await open(browser);
  await page.goto(origin);
  await createClient(page, config);
  assert.equal((await page.evaluate(() => client.authorize.background())).error, 'login_required');

  await page.goto(await page.evaluate(() => client.authorize.url()));
  await logIn(page);
  await page.waitForURL(`${origin}/callback?*`);
  await createClient(page, config);
  const tokens = await page.evaluate((query) => client.token.exchange(query.code, query.state),
    Object.fromEntries(new URL(page.url()).searchParams));
  assert.equal((await page.evaluate(() => client.user.info())).email, 'alice@example.com');
  return { page, tokens };
}

const tryToRenew = (page) => page.evaluate(() => client.token.get({ forceRenew: true, backgroundRenew: true }));

async function renew(page) {
  const tokens = await tryToRenew(page);
  assert.ok(tokens.accessToken, JSON.stringify(tokens));
  // The client answers first. Then it revokes the old token, and stores the new one.
  await page.waitForFunction((token) => Object.values(localStorage).some((item) => item.includes(token)), tokens.accessToken);
  return tokens;
}

async function assertLogsOut(page, realm, tokens) {
  assert.deepEqual(await page.evaluate(() => client.user.logout()), LOGGED_OUT);
  assert.equal(await isActive(realm, tokens.accessToken), false);
  assert.equal(await isSignedIn(page.context(), realm, `${APP}/callback`), false);
}

for (const realm of STORAGES) {
  test(`${realm}: sign-in, userinfo, renewal, revocation and logout`, async () => {
    const { page, tokens } = await signIn(APP, realm);

    const silent = await renew(page);
    assert.deepEqual([await isActive(realm, tokens.accessToken), await isActive(realm, silent.accessToken)], [false, true]);
    assert.equal(await isActive(realm, (await refresh(page, realm, silent.refreshToken)).accessToken), true);

    assert.deepEqual(await page.evaluate(() => client.token.revoke()), REVOKED);
    assert.equal(await isActive(realm, silent.accessToken), false);

    await assertLogsOut(page, realm, await renew(page));
  });

  test(`${realm}: on another site, where a frame gets no cookie, renewal is by refresh token`, async () => {
    const { page, tokens } = await signIn(CROSS_SITE_APP, realm);

    assert.equal((await tryToRenew(page)).error, 'login_required');
    assert.equal(await isActive(realm, (await refresh(page, realm, tokens.refreshToken)).accessToken), true);

    await assertLogsOut(page, realm, tokens);
  });
}

test('the session check says whether the user is signed in', async () => {
  const { page } = await signIn(APP, 'server');
  assert.equal((await page.evaluate(() => client.user.session())).error, undefined);

  await page.context().clearCookies();

  assert.equal((await page.evaluate(() => client.user.session())).error, 'login_required');
});

test('with pushed requests', async () => {
  const { page } = await signIn(APP, 'server', { par: true });

  assert.equal(await isActive('server', (await renew(page)).accessToken), true);
});

test('with a signOutRedirectUri', async () => {
  const { page, tokens } = await signIn(APP, 'server', { signOutRedirectUri: `${APP}/bye` });

  await assertLogsOut(page, 'server', tokens);
});
