// The official MCP client, which knows only its server's URL. GuidesTest runs it against the guide's nginx, sidecar and Jeton.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { Client, StreamableHTTPClientTransport, UnauthorizedError } from '@modelcontextprotocol/client';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { launch, open, screenshot } from './browser.js';
import { logIn } from './jeton.js';

const { MCP_URL, MCP_PORT, CONSOLE, DOCUMENT, USER_PASSWORD, ADMIN_PASSWORD } = process.env;

// It has no code for OAuth.
const server = createServer(async (request, response) => {
  const tools = new McpServer({ name: 'greeter', version: '1' });
  tools.registerTool('greet', {}, () => ({ content: [{ type: 'text', text: `Hello, ${request.headers['x-auth-user']}` }] }));
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  await tools.connect(transport);
  await transport.handleRequest(request, response);
}).listen(MCP_PORT, '127.0.0.1');
const app = createServer((request, response) => response.end('back at the app')).listen(0, '127.0.0.1');
await once(app, 'listening');
const callback = `http://127.0.0.1:${app.address().port}/callback`;
const browser = await launch();
after(() => Promise.all([browser.close(), app.close(), server.close().closeAllConnections()]));

/** What an app gives the SDK: a memory, and a way to open a browser. */
function newProvider(clientMetadataUrl) {
  const kept = {};
  return {
    kept,
    clientMetadataUrl,
    redirectUrl: callback,
    clientMetadata: {
      client_name: 'Assistant',
      redirect_uris: [callback],
      grant_types: ['authorization_code', 'refresh_token'],
      token_endpoint_auth_method: 'none',
    },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => { kept.client = client; },
    tokens: () => kept.tokens,
    saveTokens: (tokens) => { kept.tokens = tokens; },
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => { kept.verifier = verifier; },
    discoveryState: () => kept.discovery,
    saveDiscoveryState: (discovery) => { kept.discovery = discovery; },
    invalidateCredentials: (what) => { delete kept[what]; },
    redirectToAuthorization: (url) => { kept.signInAt = url.href; },
  };
}

async function connect(authProvider, pictureName) {
  const transport = () => new StreamableHTTPClientTransport(new URL(MCP_URL), { authProvider });
  const first = transport();
  await assert.rejects(new Client({ name: 'assistant', version: '1' }).connect(first), UnauthorizedError);

  const page = await open(browser, { viewport: { width: 360, height: 640 } });
  await page.goto(authProvider.kept.signInAt);
  await logIn(page, 'alice', USER_PASSWORD);
  await page.getByText(/your access goes to 127\.0\.0\.1/).waitFor();
  await screenshot(page, pictureName);
  await page.getByRole('button', { name: 'Allow' }).click();
  await page.waitForURL(`${callback}?*`);
  await first.finishAuth(new URL(page.url()).searchParams);

  const client = new Client({ name: 'assistant', version: '1' });
  await client.connect(transport());
  return client;
}

async function revokeInConsole(clientId) {
  const page = await open(browser);
  await page.goto(`${CONSOLE}/#grants?${new URLSearchParams({ clientId })}`);
  await logIn(page, 'admin', ADMIN_PASSWORD);
  await page.locator('a[href*="grantId="]').first().click();
  await page.getByRole('button', { name: 'Revoke this grant' }).click();
  await page.getByRole('button', { name: 'Revoke', exact: true }).click();
  await page.getByRole('row', { name: /grant revoked/ }).waitFor();
}

/** The sidecar hears of a JWT's revocation within a moment. */
async function awaitRefusal(token) {
  for (let tries = 0; (await fetch(MCP_URL, { method: 'POST', headers: { Authorization: `Bearer ${token}` } })).status !== 401; tries++) {
    assert.ok(tries < 200, 'The sidecar still takes the token');
    await setTimeout(100);
  }
}

for (const [way, document] of Object.entries({ document: DOCUMENT, registration: undefined })) {
  test(`by ${way}: it calls a tool until its grant is revoked`, async (t) => {
    const provider = newProvider(document);
    const client = await connect(provider, `consent-${way}`);
    t.after(() => client.close());
    const clientId = provider.kept.client.client_id;

    assert.equal(clientId === DOCUMENT, way === 'document');
    assert.equal((await client.callTool({ name: 'greet' })).content[0].text, 'Hello, alice');

    await revokeInConsole(clientId);
    await awaitRefusal(provider.kept.tokens.access_token);
    await assert.rejects(client.callTool({ name: 'greet' }), UnauthorizedError);
  });
}
