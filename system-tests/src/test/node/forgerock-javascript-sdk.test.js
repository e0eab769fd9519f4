// ForgeRock's JavaScript SDK in Chromium, on a page of another origin. ClientsTest runs it.
/* global sdk */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launch, open } from './browser.js';
import { refresh, serveApp } from './forgerock-app.js';
import { discoveryUrl, isActive, isSignedIn, logIn, REALMS, STORAGES } from './jeton.js';
import { APP, CROSS_SITE_APP } from './site.js';

const browser = await launch();
after(() => browser.close());
await serveApp('@forgerock/javascript-sdk');

// Longer than the tests wait, so that the SDK cannot reach its redirect by giving up on its frame.
const timeout = 60_000;

/** The app in one tab. It finds Jeton by AM's paths, or with `discover` by the discovery document. */
class App {
  static async open(origin, realm, { discover } = {}) {
    const page = await open(browser);
    await page.goto(origin);
    const server = discover
      ? { serverConfig: { wellknown: discoveryUrl(realm), timeout } }
      : { serverConfig: { baseUrl: new URL(REALMS).origin, timeout }, realmPath: realm };
    const config = { clientId: 'spa', redirectUri: `${origin}/callback`, scope: 'openid profile email', ...server };
    return Object.assign(new App(), { page, config, realm });
  }

  /** Runs a function in the current page, with the SDK configured. */
  async run(action, argument) {
    await this.page.evaluate((config) => sdk.Config[config.realmPath ? 'set' : 'setAsync'](config), this.config);
    return this.page.evaluate(action, argument);
  }

  /** Asks for tokens where the SDK's frame can get none, so that it sends the whole page to Jeton and back. */
  async getTokensByRedirect(atJeton, error = 'login_required') {
    const before = this.page.url();
    const silent = this.page.waitForRequest((request) => new URL(request.url()).searchParams.get('error') === error);
    const returned = this.page.waitForURL((url) => url.searchParams.has('code') && url.href !== before);
    await this.run(() => void sdk.TokenManager.getTokens({ login: 'redirect', forceRenew: true }));
    await Promise.all([silent, atJeton?.(this.page), returned]);
    return this.run(() => sdk.TokenManager.getTokens({ query: Object.fromEntries(new URLSearchParams(location.search)) }));
  }

  user() {
    return this.run(() => sdk.UserManager.getCurrentUser());
  }

  isSignedIn() {
    return isSignedIn(this.page.context(), this.realm, this.config.redirectUri);
  }
}

for (const realm of STORAGES) {
  test(`${realm}: sign-in, userinfo, renewal, revocation and logout`, async () => {
    const app = await App.open(APP, realm);

    const first = await app.getTokensByRedirect(logIn);
    assert.equal((await app.user()).email, 'alice@example.com');

    const silent = await app.run(() => sdk.TokenManager.getTokens({ forceRenew: true }));
    assert.deepEqual([await isActive(realm, first.accessToken), await isActive(realm, silent.accessToken)], [false, true]);

    const refreshed = await refresh(app.page, realm, silent.refreshToken);
    await app.run((tokens) => sdk.TokenStorage.set(tokens), refreshed);
    assert.equal((await app.user()).name, 'Alice Example');

    await app.run(() => sdk.OAuth2Client.revokeToken());
    await assert.rejects(app.user(), /received 401/);

    const last = await app.run(() => sdk.TokenManager.getTokens({ forceRenew: true }));
    await app.run(() => sdk.FRUser.logout());
    assert.deepEqual([await isActive(realm, last.accessToken), await app.isSignedIn()], [false, false]);
  });

  test(`${realm}: on another site, where a frame gets no cookie, renewal is by redirect`, async () => {
    const app = await App.open(CROSS_SITE_APP, realm, { discover: true });
    const first = await app.getTokensByRedirect(logIn);

    const renewed = await app.getTokensByRedirect();
    assert.equal(await isActive(realm, first.accessToken), false);
    assert.equal((await app.user()).email, 'alice@example.com');

    await app.run(() => sdk.FRUser.logout());
    assert.deepEqual([await isActive(realm, renewed.accessToken), await app.isSignedIn()], [false, false]);
  });
}

test('logout by redirect returns to the app', async () => {
  const app = await App.open(APP, 'server');
  await app.getTokensByRedirect(logIn);

  await app.run((logoutRedirectUri) => void sdk.FRUser.logout({ logoutRedirectUri }), `${APP}/bye`);

  await app.page.waitForURL(`${APP}/bye`);
  assert.equal(await app.isSignedIn(), false);
});

test('a client that needs consent falls back to a redirect for it', async () => {
  const app = await App.open(APP, 'server');
  await app.getTokensByRedirect(logIn);
  await app.run(() => sdk.TokenManager.deleteTokens());
  app.config.clientId = 'partner';

  await app.getTokensByRedirect((page) => page.getByRole('button', { name: 'Allow' }).click(), 'consent_required');

  assert.equal((await app.user()).email, 'alice@example.com');
});
