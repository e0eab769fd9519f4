// The web server of an app.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after } from 'node:test';

/** The origin that the clients list. It is another origin than Jeton's, on the same site. */
export const APP = `http://127.0.0.1:${process.env.APP_PORT}`;
/** The same server under a name that makes it another site. The clients list it too. */
export const CROSS_SITE_APP = `http://localhost:${process.env.APP_PORT}`;

/** Serves on loopback until the suite or test ends, and returns the origin. Port 0 is any free one. */
export async function serve(port, listener, scope = { after }) {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  scope.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export function sendPage(response, body) {
  response.setHeader('Content-Type', 'text/html; charset=utf-8').end(`<!DOCTYPE html><title>App</title><body>${body}`);
}
